"""Chooses a plan by short random probes, spending a small share of what the best one would cost."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from classify.backends.registry import NATIVE
from classify.search.backend_trial import plan_for_sat
from classify.search.engine import Engine
from classify.search.plan import NEVER, Plan, Rungs
from classify.search.routes import (
    LadderRoute,
    Route,
    anchor_orbits,
    anchored_route,
    routes,
    seeded_plan,
)
from classify.search.survey import Option, Survey

_FIRST_BUDGET = 100_000  # for one level of one route; a unit is about a nanosecond
_MAX_PLANNING = 6e9
_PLANNING_SHARE = 0.06
_NOT_WORTH_PLANNING = 2e7
# What an outside solver is charged for each call and for each completion.
_SOLVER_COSTS = {"sat": (2e5, 1.5e5), "cpsat": (3e6, 5e5)}


@dataclass(frozen=True)
class Request:
    method: str = "augmentation"
    backend: str = "auto"
    seed: str | None = None
    grow: str | None = None
    verify: bool = False
    elements_only: bool = False  # so that a seed decides a fixed set of atoms


def choose_plan(engine: Engine, request: Request) -> Plan:
    backend = NATIVE if request.backend == "auto" else request.backend
    template = Plan(request.method, backend, "elements", NEVER)
    costs = (0.0, 0.0) if backend == NATIVE else _SOLVER_COSTS.get(backend, _SOLVER_COSTS["sat"])
    survey = Survey(*costs)
    if request.seed and request.method != "orderly":
        plan = seeded_plan(engine, template, request.seed)
        if len(plan.ladders) > 1 or plan.ladders[0].anchor < 0:
            return plan
        candidates: Iterable[Route] = [
            anchored_route(engine, template, anchor_orbits(engine, request.seed)[0][0])
        ]
    else:
        # The relation kernel skips solutions that a double count needs, and is itself a solver.
        general_only = request.verify or backend != NATIVE or request.method != "augmentation"
        candidates = routes(engine, template, request.grow, general_only)
        if request.elements_only:
            ladders = [route for route in candidates if route.template.growth == "elements"]
            candidates = ladders or [LadderRoute(engine, template, Rungs(), [])]
    route, options = _race(survey, candidates)
    best = min(options, key=lambda option: option.cost)
    if backend != NATIVE:
        # Leave the solver as much as is nearly free: it may see what the probes cannot.
        return next(option for option in options if option.cost <= 2 * best.cost + 5e8).plan
    if request.backend == "auto":
        return plan_for_sat(engine, route, options, best) or best.plan
    return best.plan


def _race(survey: Survey, candidates: Iterable[Route]) -> tuple[Route, list[Option]]:
    """Surveys the routes with ever larger budgets, dropping those that are far behind."""
    budget = _FIRST_BUDGET
    while True:
        spent_before = survey.spent
        results: list[tuple[float, Route, list[Option]]] = []
        best = math.inf
        for route in candidates:
            options = survey.options(route, budget, 3 * best)
            cost = min((option.cost for option in options), default=math.inf)
            results.append((cost, route, options))
            best = min(best, cost)
            is_sure = route.template.growth == "relation" or any(
                option.is_exact and option.cost == cost for option in options
            )
            if cost < _NOT_WORTH_PLANNING and is_sure:
                return route, options
        results.sort(key=lambda result: result[0])
        _, winner, options = results[0]
        round_cost = survey.spent - spent_before
        is_exact = any(option.is_exact and option.cost == best for option in options)
        affordable = min(_PLANNING_SHARE * best, _MAX_PLANNING)
        if best < math.inf and (
            survey.spent + 3 * round_cost > max(affordable, 0 if is_exact else 3e7)
        ):
            return winner, options
        if best == math.inf and survey.spent > 4 * _MAX_PLANNING:
            plan = winner.plan_to_the_end(0)
            return winner, [Option(plan, 0, 0, [], False)]
        margin = 1e4 if budget == _FIRST_BUDGET else 100
        candidates = [route for cost, route, _ in results if not margin * best < cost < math.inf]
        budget *= 4
