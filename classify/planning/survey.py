"""Estimates what each depth of seeds would cost one candidate, level after level."""

import math
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from classify.backends.registry import NATIVE
from classify.planning.probing import Level, Population, Sampler, Step
from classify.search import tuning
from classify.search.plan import LevelCost, Plan
from classify.search.strategies.interface import Candidate


class Option(NamedTuple):
    """A candidate with its depth and its kernels chosen."""

    plan: Plan
    cost: float  # the plan's work, and the doubt about it
    is_exact: bool
    classes: float
    completions: float
    seeds: Population

    @property
    def is_doubted(self) -> bool:
        return self.cost > self.plan.work

    @property
    def is_blind(self) -> bool:
        """A sample that puts the classes below one, or each at minutes of work, met a freak."""
        least = max(tuning.LEAST_CLASSES, self.plan.work / tuning.MAX_WORK_PER_CLASS)
        return not self.is_exact and self.classes < least

    @property
    def has_met_objects(self) -> bool:
        return self.completions >= max(1, self.plan.work / tuning.MAX_WORK_PER_CLASS)

    def outlasted(self, work: float) -> "Option":
        """Once a real run has shown that the search takes at least this."""
        plan = _with_more_work(self.plan, max(work - self.plan.work, 0))
        return self._replace(plan=plan, cost=max(self.cost, plan.work), is_exact=False)

    def pooled(self, earlier: "Option | None") -> "Option":
        """A few seeds may own most classes and most work. If an earlier sample of this depth met
        more of them, it counts too, for its share of the budgets."""
        if not earlier or self.is_exact or earlier.classes <= self.classes:
            return self

        def mean(ours: float, theirs: float) -> float:
            return ours + (theirs - ours) / tuning.BUDGET_GROWTH

        more = max(mean(self.plan.work, earlier.plan.work) - self.plan.work, 0)
        return self._replace(
            plan=_with_more_work(self.plan, more),
            cost=self.cost + more,
            classes=mean(self.classes, earlier.classes),
        )


def _with_more_work(plan: Plan, more: float) -> Plan:
    *above, last = plan.levels
    return replace(plan, levels=(*above, LevelCost(last.nodes, last.work + more)))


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
    """Of one candidate. A step that was taken for real and whole is kept for the next budget."""

    def __init__(self, candidate: Candidate, sampler: Sampler) -> None:
        self.candidate, self.sampler = candidate, sampler
        self.per_call, self.per_completion = _backend_costs(candidate.template.backend)
        # What the last survey had met where it gave up: on the way down, and at each depth.
        self._beyond = math.inf
        self._floors: dict[int, float] = {}
        self._outlasted: dict[int, int] = {}  # by level: the most patience that it has had
        self._exact: dict[tuple[int, bool], Step] = {}
        self._finished: dict[int, _Stage] = {}  # by depth, in the last survey
        self._can_sample: dict[int, bool] = {}  # by depth; not if one path has been too long

    @property
    def least_work(self) -> float:
        """Of any depth that the last survey gave up."""
        return min([self._beyond, *self._floors.values()])

    def revised(self, option: Option) -> Option:
        """An earlier option, after a survey that gave up on it."""
        plan, floor = option.plan, self._floors.get(option.plan.depth, self._beyond)
        if plan.levels and plan.work < floor < math.inf:
            plan = _with_more_work(plan, floor - plan.work)
        return option._replace(plan=plan, cost=max(option.cost, tuning.OUTRUN_DOUBT * floor))

    def options(self, budget: int, ceiling: float) -> list[Option]:
        """The depths that may cost less than the ceiling, shallowest first."""
        self._beyond, self._floors, self._finished = math.inf, {}, {}
        stages, early = self._descend(budget, ceiling)
        found: list[Option] = []
        if early and early.classes:
            ceiling = min(ceiling, tuning.DEPTH_TOLERANCE * early.cost)
        if not stages[-1].level.population:
            found.append(self._died_out(stages.pop()))
        # Towards the root the cost falls while there are fewer seeds, and then soars.
        rises = 0
        for stage in reversed(stages):
            least = min((option.cost for option in found), default=math.inf)
            tolerated = tuning.DEPTH_TOLERANCE * least + tuning.TOLERATED_CALLS * self.per_call
            tolerated = min(tolerated, ceiling)
            can_gain = self.per_call or least - stage.work >= tuning.LEAST_GAIN * least
            if early and stage.number == early.plan.depth:
                option: Option | None = early
            elif found and not self._can_sample.get(stage.number, True):
                option = None
            elif can_gain and rises < tuning.MOST_RISES and self._can_finish(stage, budget):
                option = self._finish(stage, budget, tuning.DEPTH_TOLERANCE * tolerated)
            else:
                continue
            rises = 0 if option and option.cost <= tolerated else rises + 1
            found += [option] if option else []
        # The levels that are known whole have cost little, and only a solution speaks against them.
        known = max(stage.number for stage in stages if stage.level.is_whole)
        return [o for o in found[::-1] if o.is_exact or o.completions or o.plan.depth >= known]

    def finished_again(self, option: Option, budget: int) -> Option | None:
        """An option of the last survey, with this budget for its last step alone."""
        stage = self._finished.get(option.plan.depth)
        return stage and self._finish(stage, budget, math.inf)

    def _descend(self, budget: int, ceiling: float) -> tuple[list[_Stage], Option | None]:
        """The levels, until reaching them costs more than the ceiling or than finishing from the
        last level that is known whole; and that finish."""
        candidate, early = self.candidate, None
        root = candidate.root()
        stages = [_Stage(root.level, Level([(root, 1.0)], is_whole=True))]
        while (stage := stages[-1]).level.population and candidate.can_grow(stage.number):
            room = min(ceiling, tuning.HOPELESS) - stage.work
            step = self._cheapest_step(stage, budget, room, finishes=False)
            is_last_whole = stage.level.is_whole and not step.is_exact
            is_hopeful = is_last_whole and self._can_sample.get(stage.number, True)
            if is_hopeful and self._can_finish(stage, budget):
                enough = min(ceiling, tuning.FINISH_PATIENCE * max(step.work, budget))
                early = self._finish(stage, budget, enough)
                if early and early.classes:
                    ceiling = min(ceiling, tuning.WHOLE_LEVEL_CEILING * early.cost)
            if step.gave_up or step.work > min(room, ceiling - stage.work):
                self._beyond = stage.work + step.work
                break
            stages.append(stage.after(step))
        return stages, early

    def _can_finish(self, stage: _Stage, budget: int) -> bool:
        return self.candidate.can_finish(stage.number, budget // tuning.WORK_PER_SEED)

    def _died_out(self, stage: _Stage) -> Option:
        plan = stage.described(self.candidate.plan_to_the_end(stage.number))
        is_exact = stage.level.is_whole
        cost = plan.work * (1 if is_exact or stage.classes else tuning.DEAD_SAMPLE_DOUBT)
        cost += tuning.DEAD_SAMPLE_CALLS * self.per_call
        return Option(plan, cost, is_exact, stage.classes, completions=0, seeds=[])

    def _finish(self, stage: _Stage, budget: int, enough: float) -> Option | None:
        step = self._cheapest_step(stage, budget, enough, finishes=True)
        if step.longest_path > tuning.LONGEST_PATH:
            self._can_sample.setdefault(stage.number, False)
        if step.gave_up:
            self._floors[stage.number] = stage.work + step.work
            return None
        self._finished[stage.number], self._can_sample[stage.number] = stage, True
        outside = self.per_call * step.listings + self.per_completion * step.completions
        plan = stage.described(self.candidate.plan(stage.number))
        costs = (*plan.levels, LevelCost(stage.level.nodes, step.work + outside))
        plan = replace(plan, levels=costs, finish_kernel=step.kernel)
        cost = plan.work
        if step.has_paths and not step.completions:
            # Paths that all end in conflicts say little of what lies below those that would not.
            cost += tuning.BLIND_DOUBT * step.work
        classes = stage.classes + step.classes
        return Option(plan, cost, step.is_exact, classes, step.completions, stage.level.population)

    def _patience(self, stage: _Stage, budget: int) -> int:
        """For taking the step from a whole level whole, unless that much has failed before."""
        patience = min(tuning.PATIENT_BUDGETS * budget, tuning.MAX_PATIENCE)
        if not stage.level.is_whole or self._outlasted.get(stage.number, 0) >= patience:
            return 0
        self._outlasted[stage.number] = patience
        return patience

    def _cheapest_step(self, stage: _Stage, budget: int, enough: float, *, finishes: bool) -> Step:
        candidate, key = self.candidate, (stage.number, finishes)
        if stage.level.is_whole and key in self._exact:
            return self._exact[key]
        kernels = candidate.finish_kernels if finishes else candidate.grow_kernels
        best, patience = None, 0 if finishes else self._patience(stage, budget)
        for kernel in kernels(stage.number):
            step = Step(kernel, budget, is_exact=stage.level.is_whole, patience=patience)
            probers = partial(candidate.prober, kernel, finishes=finishes)
            self.sampler.take(step, probers, stage.level, enough)
            if best is None or _is_better(step, best):
                best = step
            if not best.gave_up:
                enough = best.work / tuning.KERNEL_GAIN
                if best.work < budget:
                    break
        assert best
        if best.is_exact and not best.gave_up:
            self._exact[key] = best
        return best


def _backend_costs(backend: str) -> tuple[float, float]:
    if backend == NATIVE:
        return 0, 0
    return tuning.BACKEND_COSTS.get(backend, tuning.BACKEND_COSTS["sat"])


def _is_better(later: Step, earlier: Step) -> bool:
    if later.gave_up:
        return False
    return earlier.gave_up or tuning.KERNEL_GAIN * later.work < earlier.work


class ClassCount:
    """All candidates find the same classes, so a sample that saw too few missed some work."""

    def __init__(self, *, are_objects_classes: bool) -> None:
        """That is, unless a finished object may yet be refuted."""
        self._are_objects_classes = are_objects_classes
        self._known: float | None = None
        self._guesses: list[float] = []
        self._expected = 0.0
        self.least_sighted_work = math.inf  # of the options that saw a class

    @property
    def has_seen_any(self) -> bool:
        return self.least_sighted_work < math.inf

    def add(self, options: list[Option]) -> None:
        for option in options:
            # The parent test may have left all that a sample met to other seeds.
            has_met = self._are_objects_classes and option.has_met_objects
            if has_met or (option.classes and not option.is_blind):
                self.least_sighted_work = min(self.least_sighted_work, option.plan.work)
            if option.is_exact:
                self._known = option.classes
            elif option.classes:
                self._guesses.append(option.classes)
        if self._known is not None:
            self._expected = self._known
        elif len(self._guesses) >= tuning.FEWEST_CLASS_GUESSES:
            self._expected = sorted(self._guesses)[len(self._guesses) // 2]

    def cost_of(self, option: Option) -> float:
        seen = tuning.CLASS_TOLERANCE * option.classes
        if option.is_exact or seen >= self._expected:
            return option.cost
        return option.cost * min(self._expected / (seen or 1), tuning.MAX_MISSED_CLASSES)
