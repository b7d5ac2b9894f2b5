"""Chooses a plan: gathers the entrants that the request allows, and lets them race."""

from typing import NamedTuple

from classify import activity
from classify.backends.registry import NATIVE
from classify.errors import ClassifyError
from classify.planning.backends import SatEntrant, plan_for_named_backend
from classify.planning.learning import LearningEntrant
from classify.planning.race import Race
from classify.planning.trees import TreeEntrant
from classify.problem.garbage import collector_paused
from classify.search.engine import Engine
from classify.search.plan import Plan, Request
from classify.search.strategies import STRATEGIES, Entry, candidates, entries, worth_sampling
from classify.search.strategies.elements import ByElements
from classify.switches import check_is_on


class Choice(NamedTuple):
    """A plan, with the race that it has won if that may review its run."""

    plan: Plan
    race: Race | None = None


def choose_plan(engine: Engine, request: Request) -> Plan:
    return choose(engine, request).plan


@collector_paused()
def choose(engine: Engine, request: Request, *, is_final: bool = True) -> Choice:
    """Unless it `is_final`, another plan may take the run over, and the race can be shorter."""
    activity.note(phase=activity.PLANNING, search=None, guess=None, is_doubted=False)
    if engine.problem.is_of_codes:
        from classify.planning.codes import plan_for_codes

        return Choice(plan_for_codes(engine, request))
    if request.method == "orderly":
        check_is_on("orderly", engine.without, "--method orderly")
    if not request.seed or request.method == "orderly":
        field = entries(engine, request, worth_sampling(engine, request))
        race = Race(engine, field, request)
        return winner_of(race, LearningEntrant(engine, request, race.trees), is_final=is_final)
    strategy = ByElements()
    check_is_on(strategy.name, engine.without, "the hint 'seed'")
    plan = strategy.seeded_plan(engine, request, request.seed)
    if len(plan.sequences) > 1 or plan.sequences[0].anchor < 0:
        return Choice(plan)  # the hint leaves nothing to choose
    hinted = strategy.anchored(engine, request, plan.sequences[0].anchor)
    return winner_of(Race(engine, [Entry(float, iter([hinted]))], request), is_final=is_final)


def winner_of(race: Race, learning: LearningEntrant | None = None, *, is_final: bool) -> Choice:
    is_named = race.request.first_backend != NATIVE
    race.solvers += [learning] if learning else []
    race.solvers += [SatEntrant(race.trees, learning)] if race.request.backend == "auto" else []
    standings = race.run(is_final=is_final or is_named)
    if standings is None:
        return Choice(_unraced_plan(race.engine, race.request))
    leader, forecast = standings.leader, standings.forecast
    if forecast is None:
        return Choice(race.trees[0].candidate.plan_to_the_end(0))
    if is_named and isinstance(leader, TreeEntrant):
        return Choice(plan_for_named_backend(leader, forecast, standings.classes))
    return Choice(race.start(leader, forecast), None if is_named else race)


def _unraced_plan(engine: Engine, request: Request) -> Plan:
    """Where the race has no entrant. Only `--without` can leave no strategy that fits."""
    if ByElements.name not in engine.without:
        return ByElements().unseeded(engine, request).plan_to_the_end(0)
    if candidate := next(candidates(engine, request), None):
        return candidate.plan_to_the_end(0)
    off = ", ".join(s.name for s in STRATEGIES if s.name in engine.without)
    raise ClassifyError(
        f"--without leaves no strategy that fits this search, as it switches off {off}; "
        "the strategy 'elements' fits any spec"
    )
