"""Samples one candidate level after level, for a forecast of each depth that its seeds may have."""

import math
from dataclasses import replace
from typing import NamedTuple

from classify.planning.constants import CLEAR_GAIN, DOUBT, GROWTH, HOPELESS
from classify.planning.forecast import Forecast
from classify.planning.probing import Effort, Level, Metered, Sampler, Step
from classify.search import tuning
from classify.search.plan import LevelCost, Plan
from classify.search.strategies.interface import Candidate


class _Stage(NamedTuple):
    """A level, and what it takes to get there."""

    number: int
    level: Level
    costs: tuple[LevelCost, ...] = ()
    kernels: tuple[str, ...] = ()
    classes: float = 0  # found on the way

    @property
    def work(self) -> float:
        return sum(cost.work for cost in self.costs)

    def after(self, step: Step) -> "_Stage":
        return _Stage(
            self.number + 1,
            Level(step.children, step.is_exact),
            (*self.costs, LevelCost(self.level.nodes, step.work)),
            (*self.kernels, step.kernel),
            self.classes + step.classes,
        )

    def described(self, plan: Plan) -> Plan:
        kernels = (*self.kernels, *plan.grow_kernels[len(self.kernels) :])
        return replace(plan, levels=self.costs, grow_kernels=kernels)


class Survey:
    """A step that was taken whole is kept for the next budget."""

    def __init__(self, candidate: Candidate) -> None:
        self.candidate, self.sampler = candidate, Sampler()
        self.ceiling = HOPELESS  # it leaves alone the depths that cost more
        self.levels: dict[int, Level] = {}  # by their numbers, as last sampled
        # With the last budget: the steps sampled, and the least that a depth given up had come to.
        self.steps, self.floor = 0, math.inf
        self.kept_work = 0.0  # on the steps that need not be taken again
        self._budget, self._start = 0, 0.0
        self._per_call, self._per_completion = tuning.backend_costs(candidate.template.backend)
        self._exact: dict[tuple[int, bool], Step] = {}

    @property
    def work(self) -> float:
        """With the last budget."""
        return self.sampler.spent - self._start

    def forecasts(self, budget: int, likeliest: int = -1) -> Metered[list[Forecast]]:
        """With this budget for each level. The likeliest depth is tried first."""
        self._budget, self._start, self.steps, self.floor = budget, self.sampler.spent, 0, math.inf
        self.kept_work = 0
        stages, finished = yield from self._descend(likeliest)
        ends = [] if stages[-1].level.population else [self._died_out(stages.pop())]
        found = [] if self._per_call else ends  # with no seeds, it would leave the backend out
        least, rises = min((_feared(own) for own in found), default=math.inf), 0
        # Towards the root the cost falls while there are fewer seeds, and then soars.
        for stage in reversed(stages):
            slack = tuning.BACKEND_SLACK if self._per_call else 0
            tolerated = min(GROWTH * least + slack, self._ceiling_beside(finished))
            can_gain = self._per_call or stage.work < 0.9 * least
            if stage.number in finished:
                own = finished[stage.number]
            elif rises < 2 and can_gain and self._can_finish(stage):
                own = yield from self._finish(stage, CLEAR_GAIN * tolerated)
            else:
                continue
            found += [own] if own else []
            least, rises = min(least, _feared(own)), 0 if _feared(own) <= tolerated else rises + 1
        # The levels that are known whole have cost little, and only an object speaks against them.
        known = max(stage.number for stage in stages if stage.level.is_whole)
        return [own for own in found if own.doubt == 1 or own.plan.depth >= known] or ends

    def _descend(self, likeliest: int) -> Metered[tuple[list[_Stage], dict[int, Forecast | None]]]:
        """The levels, until reaching them costs more than to finish from one before; and those
        finishes, by their depths."""
        root = self.candidate.root()
        stages = [_Stage(root.level, Level([(root, 1.0)], is_whole=True))]
        finished: dict[int, Forecast | None] = {}
        while True:
            stage = stages[-1]
            self.levels[stage.number] = stage.level
            if not stage.level.population or not self.candidate.can_grow(stage.number):
                return stages, finished
            room = self._ceiling_beside(finished) - stage.work
            step = yield from self._cheapest_step(stage, room, finishes=False)
            is_last_whole = stage.level.is_whole and not step.is_exact
            if (is_last_whole or stage.number == likeliest) and self._can_finish(stage):
                enough = self._ceiling_beside(finished)
                finished[stage.number] = yield from self._finish(stage, enough)
            if step.gave_up or stage.work + step.work > self._ceiling_beside(finished):
                self.floor = min(self.floor, stage.work + step.work)
                return stages, finished
            stages.append(stage.after(step))

    def _ceiling_beside(self, finished: dict[int, Forecast | None]) -> float:
        sighted = (CLEAR_GAIN * _feared(own) for own in finished.values() if own and own.doubt == 1)
        return min([self.ceiling, *sighted])

    def _can_finish(self, stage: _Stage) -> bool:
        return self.candidate.can_finish(stage.number, self._budget // tuning.WORK_PER_SEED)

    def _died_out(self, stage: _Stage) -> Forecast:
        plan = stage.described(self.candidate.plan_to_the_end(stage.number))
        is_exact = stage.level.is_whole
        doubt = 1 if is_exact or stage.classes else DOUBT
        return Forecast(plan, plan.work, stage.classes, doubt, is_exact)

    def _finish(self, stage: _Stage, enough: float) -> Metered[Forecast | None]:
        step = yield from self._cheapest_step(stage, enough, finishes=True)
        if step.gave_up:
            self.floor = min(self.floor, stage.work + step.work)
            return None
        outside = self._per_call * step.listings + self._per_completion * step.completions
        plan = stage.described(self.candidate.plan(stage.number))
        costs = (*plan.levels, LevelCost(stage.level.nodes, step.work + outside))
        plan = replace(plan, levels=costs, finish_kernel=step.kernel)
        # Paths that all end in conflicts say little of what lies below those that would not.
        missed = DOUBT * step.work if step.has_paths and not step.completions else 0
        classes = stage.classes + step.classes
        doubt, is_exact = 1 + missed / plan.work, step.is_exact and not outside
        return Forecast(plan, plan.work, classes, doubt, is_exact, objects=step.completions)

    def _cheapest_step(self, stage: _Stage, enough: float, *, finishes: bool) -> Metered[Step]:
        candidate, key, budget = self.candidate, (stage.number, finishes), self._budget
        if stage.level.is_whole and key in self._exact:
            return self._exact[key]
        kernels = candidate.finish_kernels if finishes else candidate.grow_kernels
        # Samples of steps under a large group mislead, and a whole step is paid for only once.
        best, patience = None, budget if finishes else GROWTH**2 * budget
        for kernel in kernels(stage.number):
            effort = Effort(budget, patience, enough)
            prober = candidate.prober(kernel, finishes=finishes)
            step = yield from self.sampler.step(prober, kernel, stage.level, effort)
            self.steps += 1
            if best is None or (not step.gave_up and (best.gave_up or step.work < enough)):
                best = step
            if not best.gave_up:
                enough = best.work / CLEAR_GAIN  # a later kernel prunes less, so samples flatter it
                if best.work < budget:
                    break
        assert best
        if best.is_exact and not best.gave_up:
            self._exact[key] = best
            self.kept_work += best.work
        return best


def _feared(forecast: Forecast | None) -> float:
    return forecast.work * forecast.doubt if forecast else math.inf
