"""The usual entrant. A survey finds its cheapest depth, and a sprint of as much work tests that."""

import math
from collections.abc import Iterable

from classify.planning.constants import (
    CEILING,
    DOUBT,
    ENTRY_FEE,
    FIRST_BUDGET,
    FIRST_PAUSE,
    GROWTH,
    HOPELESS,
    MOST_FOR_RIVALS,
    SAMPLES,
)
from classify.planning.entrant import Entrant, Standings, route_of
from classify.planning.forecast import Forecast, Run
from classify.planning.probing import Metered
from classify.planning.sprints import sprint
from classify.planning.survey import Survey
from classify.search import tuning
from classify.search.jobs import UNLIMITED_WORK
from classify.search.plan import NEVER, Plan
from classify.search.strategies import is_metered
from classify.search.strategies.interface import Candidate


class TreeEntrant(Entrant):
    def __init__(self, candidate: Candidate, rank: int) -> None:
        """Its `rank` is the number of those that have entered before it."""
        super().__init__()
        self.candidate, self.survey = candidate, Survey(candidate)
        self._rank, self._is_first = rank, not rank
        self._budget = int(min(FIRST_BUDGET + tuning.PATH_PER_LITERAL * candidate.size, ENTRY_FEE))
        self._under_way: Metered[list[Forecast]] | None = None
        self._survey_work = 0.0  # of the last one, or of that under way
        self._floor = 0.0  # of its work, where the last survey gave up on every depth
        self._to_sprint: Plan | None = None
        self._sprint_work = 0.0

    @property
    def price(self) -> float:
        if any(own.is_exact for own in self.forecasts):
            return math.inf
        if self._to_sprint:
            return self._sprint_work
        if self._under_way:
            return self._survey_work
        return max(GROWTH * (self._survey_work - self.survey.kept_work), self._budget)

    @property
    def is_ready(self) -> bool:
        return not self._under_way or self.has_forecast or self.price > GROWTH * MOST_FOR_RIVALS

    @property
    def has_forecast(self) -> bool:
        return any(own.doubt < math.inf for own in self.samples)

    def record(self, plan: Plan, run: Run) -> None:
        super().record(plan, run)
        is_same = self._to_sprint and route_of(self._to_sprint) == route_of(plan)
        if is_same and run.work >= self._sprint_work:  # the real run has done as much
            self._to_sprint = None

    def may_lead(self, forecast: Forecast) -> bool:
        """Among many blind samples some are always far too low, so one must have stood a run."""
        if self._is_first or forecast.doubt <= DOUBT:
            return True
        run = self.runs.get(route_of(forecast.plan), Run())
        return run.work >= FIRST_PAUSE and not forecast.is_refuted

    def handicap(self, standings: Standings) -> float:
        own = standings.best.get(self)
        if standings.is_blind and any(run.found for run in self.runs.values()):
            return GROWTH**-2
        if own and standings.cost_of(self) < standings.cost and not own.is_refuted:
            return 1 / GROWTH  # it needs only a longer run to lead
        if not self._is_first and standings.is_blind:  # little is known but the order of the list
            return self._rank / 2 * self._behind(standings)
        if not self._is_first:
            return 2 * self._behind(standings)
        return self._behind(standings) / (1 if own and not standings.is_blind else GROWTH)

    def _behind(self, standings: Standings) -> float:
        """Its runs may have met only jobs with no class, and so may its sample. So classes count by
        the kinder of the two, and at their square root. A sample seldom says too much work."""
        own, cost = standings.best.get(self), standings.cost
        pace = min((run.work / (run.found + 1) for run in self.runs.values()), default=0)
        by_runs = math.sqrt(pace / standings.pace)
        if not own:
            return max(by_runs, self._floor / cost, 1)
        by_sample = math.sqrt(standings.cost_of(self) / own.doubt / cost)
        by_classes = min(by_runs, by_sample, own.work * own.doubt / cost)
        return max(by_classes, own.work / cost, own.remoteness(self.price) / 2, 1)

    def take_turn(self, standings: Standings) -> None:
        if self._to_sprint:
            self._sprint(self._to_sprint, standings.limit)
        else:
            self._survey(standings)
        self.samples = self.samples or self._guesses()
        if not (best := self.best(standings.classes)):
            return
        self._sprint_work = max(min(self._survey_work, FIRST_PAUSE), self._survey_work / GROWTH)
        if self is standings.leader and best.doubt < math.inf and best.work < FIRST_PAUSE:
            self._sprint_work = max(self._sprint_work, 2 * best.work)  # so that it may finish
        has_run = self.runs.get(route_of(best.plan), Run()).work
        if self._under_way:  # the first entrant's survey is the likelier to pay
            has_run *= GROWTH**2 if self._is_first else 2
        is_due = self._sprint_work > max(has_run, ENTRY_FEE / GROWTH) and is_metered(best.plan)
        self._to_sprint = best.plan if is_due and self._prepare(best.plan) else None

    def _guesses(self) -> list[Forecast]:
        """With no sample: to take every step. That counts once its run has found classes."""
        plan = self.candidate.plan_to_the_end(0)
        return [Forecast(plan, ENTRY_FEE, 0, math.inf)] if self._prepare(plan) else []

    def _prepare(self, plan: Plan) -> bool:
        """Its last step, if it has one that it can take."""
        return plan.depth == NEVER or self.candidate.can_finish(plan.depth, UNLIMITED_WORK)

    def _survey(self, standings: Standings) -> None:
        """Pauses it, if it takes far more than its price."""
        survey, before = self.survey, self.survey.sampler.spent
        is_free = self is standings.leader and not self.has_forecast  # every race needs one
        end = before + 2 * max(self.price, ENTRY_FEE)
        survey.ceiling = min(CEILING * standings.to_beat(self), HOPELESS)
        if not self._under_way:
            best = self.best(standings.classes)
            self._under_way = survey.forecasts(self._budget, best.plan.depth if best else -1)
        try:
            while next(self._under_way) < end:
                continue
        except StopIteration as result:
            self._under_way = None
            self._take_in(result.value)
            # Where even single paths have cost more than the budget, it catches up with them.
            self._budget = max(GROWTH * self._budget, int(survey.work / max(survey.steps, 1)))
        self._survey_work = survey.work
        self.spent += 0 if is_free else survey.sampler.spent - before

    def _take_in(self, samples: list[Forecast]) -> None:
        """A sample is trusted as far as it agrees with the one before."""
        earlier = {own.plan.depth: own for own in self.samples if own.doubt < math.inf}
        is_blind = samples and all(own.doubt > 1 and not own.classes for own in samples)
        if is_blind and 2 * _levels_of(samples) < _levels_of(earlier.values()):
            return  # its paths have died out by chance
        self._floor = min(self.survey.ceiling, self.survey.floor)
        self.samples = []
        for own in samples:
            before = earlier[own.plan.depth].work if own.plan.depth in earlier else 0
            low, high = sorted([own.work, before])
            change = 1 if own.is_exact else high / max(low, high / DOUBT)
            self.samples.append(own._replace(doubt=own.doubt * change, change=change))
        if not samples:
            self.samples = [
                own._replace(work=max(own.work, self._floor)) for own in earlier.values()
            ]

    def _sprint(self, plan: Plan, limit: int | None) -> None:
        """From the last level that is known whole, whose nodes are in a random order."""
        candidate, engine = self.candidate, self.candidate.engine
        levels = (own for number, own in self.survey.levels.items() if number <= plan.depth)
        *_, last = (own for own in levels if own.is_whole and own.population)
        tree = engine.translated(candidate.build_trial(plan))
        starts = [node for node, _ in last.population]
        # The first branch of a step is no fair sample of it, so a few nodes are cut into slices.
        can_slice = len(starts) < SAMPLES and candidate.strategy.can_slice(plan, starts[0].level)
        slices = SAMPLES**2 if can_slice else 1
        run = sprint(tree, engine, starts, slices, self._sprint_work + 1, limit)
        self.spent += run.work
        if run.is_over:
            above = plan.levels[: starts[0].level - candidate.strategy.first_level]
            run = run._replace(work=run.work + sum(level.work for level in above))
        self.record(plan, run)


def _levels_of(samples: Iterable[Forecast]) -> int:
    return max((len(own.plan.levels) for own in samples), default=0)
