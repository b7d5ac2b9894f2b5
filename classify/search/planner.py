"""Chooses a plan by short random probes, spending a small share of what the best one would cost."""

import contextlib
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain

from classify.backends.registry import NATIVE
from classify.search.backend_trial import plan_for_sat
from classify.search.engine import Engine
from classify.search.plan import Plan, Request
from classify.search.strategies import candidates
from classify.search.strategies.elements import ByElements
from classify.search.strategies.interface import Candidate
from classify.search.survey import Option, OutOfAllowance, Survey

_FIRST_BUDGET = 100_000  # for one level of one candidate; a unit is about a nanosecond
_MAX_PLANNING = 1e10
_MAX_BUDGET = 200_000_000
_PLANNING_SHARE = 0.06
_NOT_WORTH_PLANNING = 1e7
# What an outside solver is charged for each call and for each completion.
_SOLVER_COSTS = {"sat": (2e5, 1.5e5), "cpsat": (3e6, 5e5)}


def choose_plan(engine: Engine, request: Request) -> Plan:
    if not request.seed or request.method == "orderly":
        return choose_among(engine, request, candidates(engine, request))
    plan = ByElements().seeded_plan(engine, request, request.seed)
    if len(plan.ladders) > 1 or plan.ladders[0].anchor < 0:
        return plan
    hinted = ByElements().anchored(engine, request, plan.ladders[0].anchor)
    hinted.is_sure = True
    return choose_among(engine, request, [hinted])


def choose_among(engine: Engine, request: Request, eligible: Iterable[Candidate]) -> Plan:
    backend = request.first_backend
    costs = (0.0, 0.0) if backend == NATIVE else _SOLVER_COSTS.get(backend, _SOLVER_COSTS["sat"])
    survey, eligible = Survey(*costs), iter(eligible)
    first = next(eligible, None) or ByElements().unseeded(engine, request)
    candidate, options = _race(
        survey, chain([first], eligible), min(request.allowance, _MAX_PLANNING)
    )
    if backend != NATIVE:  # a plan with no seeds would leave the solver out
        options = [option for option in options if option.seeds] or options
    best = min(options, key=survey.cost_of)
    if backend != NATIVE:
        # Leave the solver as much as is nearly free: it may see what the probes cannot.
        return next(
            option for option in options if survey.cost_of(option) <= 2 * survey.cost_of(best) + 5e8
        ).plan
    if request.backend == "auto":
        return plan_for_sat(engine, candidate, options, best) or best.plan
    return best.plan


@dataclass
class _Entrant:
    survey: Survey
    candidate: Candidate
    budget: int
    options: list[Option] = field(default_factory=list)
    surveys: int = 0
    fruitless: int = 0
    spent: int = 0  # on its last survey

    @property
    def best(self) -> Option | None:
        return min(self.options, key=self.survey.cost_of, default=None)

    @property
    def cost(self) -> float:
        return self.survey.cost_of(self.best) if self.best else math.inf

    @property
    def work(self) -> float:
        """Without the doubt that its cost may carry."""
        return self.best.plan.work if self.best else math.inf

    def refine(self, ceiling: float) -> None:
        survey = self.survey
        before = survey.spent
        self.budget, self.surveys = min(4 * self.budget, _MAX_BUDGET), self.surveys + 1
        near = min(ceiling, 4 * self.cost)
        options = survey.options(self.candidate, self.budget, near)
        if not options and near < ceiling:
            options = survey.options(self.candidate, self.budget, ceiling)
        self.options = options
        self.fruitless += not options
        self.spent = survey.spent - before

    def is_trusted(self) -> bool:
        """Small samples mostly fall short, so an estimate counts only if a budget near enough to
        it has failed to refute it."""
        if self.best is None or self.best.is_exact:
            return self.best is not None
        wanted = (
            0.001 * self.work
            if self.candidate.is_sure
            else max(0.004 * self.work, min(self.cost, 2e7))
        )
        if self.surveys > 1 and self.best.classes and self.survey.spent > self.cost:
            return True  # more planning would cost more than the search
        last = self.best.plan.levels[-1]
        if last.nodes < 5 and self.budget < min(last.work, 2e7 if self.best.completions else 1e8):
            return False
        return self.budget * max(len(self.best.plan.levels), 4) >= min(wanted, _MAX_PLANNING / 50)


def _race(
    survey: Survey, eligible: Iterable[Candidate], allowance: float
) -> tuple[Candidate, list[Option]]:
    entrants: list[_Entrant] = []
    survey.allowance = 3 * _MAX_PLANNING  # until there is any plan at all
    with contextlib.suppress(OutOfAllowance):
        for entrant, ceiling in _surveys(survey, eligible, entrants):
            entrant.refine(ceiling)
            if entrant.options:
                survey.allowance = allowance
    leader = min(entrants, key=lambda entrant: entrant.cost)
    return leader.candidate, leader.options or [
        Option(leader.candidate.plan_to_the_end(0), 0, 0, [], False)
    ]


def _surveys(
    survey: Survey, eligible: Iterable[Candidate], entrants: list[_Entrant]
) -> Iterator[tuple[_Entrant, float]]:
    """Whom to survey next, and above what cost not to look: every candidate once, then the leader
    until it is trusted, and its rivals while that is cheap beside it."""
    for candidate in eligible:
        # On a large model, even one path is beyond a small budget.
        size = 0 if candidate.strategy.first_level else candidate.engine.model.size
        budget = _FIRST_BUDGET + 25 * size
        cheap = max(_NOT_WORTH_PLANNING, 150 * budget)
        entrants.append(entrant := _Entrant(survey, candidate, budget // 4))
        yield entrant, 10 * min(other.cost for other in entrants)
        while (candidate.is_sure or entrant.cost < cheap) and not entrant.is_trusted():
            yield entrant, math.inf
        is_outspent = entrant.best and entrant.best.classes and 2 * survey.spent > entrant.cost
        if candidate.is_sure or entrant.cost < cheap or is_outspent:
            break
    while True:
        leader, *others = sorted(entrants, key=lambda entrant: (entrant.cost, entrant.spent))
        room = min(_PLANNING_SHARE * leader.work, _MAX_PLANNING / 2) - survey.spent
        if leader.best and not leader.best.is_exact and not leader.best.classes:
            room = max(room, 3 * leader.spent)  # it may have missed the whole search
        rivals = [
            other
            for other in others
            if not (other.best and other.best.is_exact)
            and (other.best is None or other.cost < 1000 * leader.cost or other.budget < 1e6)
            and 4 * other.spent < room
            and other.surveys <= leader.surveys + 1
            and other.fruitless < 3
        ]
        if (
            rivals
            and (rival := min(rivals, key=lambda other: other.spent)).spent < 2 * leader.spent
        ):
            yield rival, 10 * leader.cost
        elif not leader.is_trusted():
            yield leader, min((10 * other.cost for other in others), default=math.inf)
        else:
            return
