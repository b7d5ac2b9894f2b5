"""Estimates what each depth of seeds on one candidate would cost, by sampling level after level."""

import math
import random
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from classify import _core
from classify.search.plan import LevelCost, Plan
from classify.search.strategies.interface import Candidate

Population = list[tuple[_core.Node, float]]
_PER_NODE = 400  # the core's units for handling a node, whatever its step
_PER_PROBE = 15_000  # and for asking about one from Python
_MAX_POPULATION = 2000
_FEWEST_SAMPLES = 5
_FEW_NODES, _ROOT_BUDGET, _TOP_BUDGET = 16, 1_000_000_000, 30_000_000
_HOPELESS = 1e40
_SMALL_GROUP = 10_000
_MAX_CORRECTION = 50


class Option(NamedTuple):
    plan: Plan
    cost: float
    completions: float
    seeds: Population
    is_exact: bool
    classes: float = 0


class _Stage(NamedTuple):
    """A sample of one level, and what it costs to get there."""

    level: int
    population: Population
    costs: tuple[LevelCost, ...]
    kernels: tuple[str, ...]
    is_exact: bool
    classes: float = 0  # found on the way

    @property
    def nodes(self) -> float:
        return sum(weight for _, weight in self.population)

    @property
    def work(self) -> float:
        return sum(cost.work for cost in self.costs)

    def described(self, plan: Plan) -> Plan:
        return replace(plan, levels=self.costs, grow_kernels=self.kernels)


@dataclass
class _Step:
    kernel: str
    work: float = 0
    classes: float = 0
    completions: float = 0
    listings: float = 0
    is_exact: bool = True
    is_sampled: bool = False  # within a node
    gave_up: bool = False
    children: Population = field(default_factory=list)

    def add(self, probe: _core.Probe, weight: float, floor: float) -> None:
        # A few paths through a lopsided tree mostly fall short of its size.
        doubt = 1 if probe.is_exact else 1.5
        self.is_sampled |= not probe.is_exact
        self.work += weight * (max(max(probe.work, 2 * probe.outran) * doubt, floor) + _PER_NODE)
        self.classes += weight * probe.classes
        self.completions += weight * probe.completions
        self.listings += weight * probe.listings
        sample = probe.nodes
        self.is_exact &= probe.is_exact and len(sample) == probe.children
        self.children += [(child, weight * part) for child, part in sample]


class OutOfAllowance(Exception):
    """Planning has cost all that it may."""


class Survey:
    """Deterministic: it counts work, not seconds, and seeds its own generator."""

    def __init__(self, per_listing: float = 0, per_completion: float = 0) -> None:
        self.spent = 0
        self.allowance = math.inf
        self.random = random.Random(1)
        self.per_listing, self.per_completion = per_listing, per_completion
        self.known_classes: float | None = None
        self.class_guesses: list[float] = []
        self._exact: dict[tuple[Candidate, int, bool], _Step] = {}

    def options(self, candidate: Candidate, budget: int, ceiling: float) -> list[Option]:
        """The depths that may cost less than the ceiling, shallowest first."""
        stages, early = self._grow(candidate, budget, ceiling)
        found: list[Option] = []
        ceiling = min([ceiling, *(3 * option.cost for option in early.values() if option.classes)])
        if not stages[-1].population:
            last = stages.pop()
            plan = last.described(candidate.plan_to_the_end(last.level))
            # A sample that dies out has missed whatever lies deeper.
            cost = plan.work * (1 if last.is_exact else 8) + 1e4 * self.per_listing
            found.append(Option(plan, cost, 0, [], last.is_exact, last.classes))
        # Towards the root the cost falls while there are fewer seeds, and then soars.
        rises = 0
        for stage in reversed(stages):
            least = min((option.cost for option in found), default=math.inf)
            tolerated = min(ceiling, 3 * least + 3e3 * self.per_listing)
            is_plain_listing = stage is stages[0] and candidate.engine.order <= _SMALL_GROUP
            if stage.level in early:
                found.append(early[stage.level])
                rises = 0 if early[stage.level].cost <= tolerated else rises + 1
                continue
            if (rises >= 2 and not is_plain_listing) or not candidate.can_finish(
                stage.level, budget // 100
            ):
                continue
            if found and not self.per_listing and least - stage.work < 0.1 * least:
                continue  # what lies deeper is cheap already
            option = self._finish(candidate, stage, budget, 3 * tolerated)
            rises = rises + 1 if option is None or option.cost > tolerated else 0
            found += [option] if option else []
        if candidate.lists_top_levels:
            listed = max(stage.level for stage in stages if stage.is_exact)
            found = [option for option in found if option.is_exact or option.plan.depth >= listed]
        for option in found:
            if option.is_exact:
                self.known_classes = option.classes
            elif option.classes:
                self.class_guesses.append(option.classes)
        return found[::-1]

    def cost_of(self, option: Option) -> float:
        """All candidates find the same classes, so a sample that saw too few missed some work."""
        guesses = sorted(self.class_guesses)
        classes = self.known_classes
        if classes is None:
            classes = guesses[len(guesses) // 2] if len(guesses) > 2 else 0
        if option.is_exact or 2 * option.classes >= classes:
            return option.cost
        return option.cost * min(classes / (2 * option.classes or 1), _MAX_CORRECTION)

    def _finish(
        self, candidate: Candidate, stage: _Stage, budget: int, enough: float
    ) -> Option | None:
        step = self._cheapest(candidate, stage, budget, True, enough)
        if step.gave_up:
            return None
        outside = self.per_listing * step.listings + self.per_completion * step.completions
        plan = stage.described(candidate.plan(stage.level))
        costs = (*plan.levels, LevelCost(stage.nodes, step.work + outside))
        plan = replace(plan, levels=costs, finish_kernel=step.kernel)
        is_exact, classes = stage.is_exact and step.is_exact, stage.classes + step.classes
        # Paths that all end in conflicts say little of what lies below the ones that would not.
        is_blind = not step.is_exact and not step.completions and step.is_sampled
        cost = plan.work + (candidate.blind_doubt * step.work if is_blind else 0)
        return Option(plan, cost, step.completions, stage.population, is_exact, classes)

    def _grow(
        self, candidate: Candidate, budget: int, ceiling: float
    ) -> tuple[list[_Stage], dict[int, Option]]:
        """The levels, until growing alone costs more than the ceiling or than finishing from the
        last level that is known whole; and that finish, by its level."""
        early: dict[int, Option] = {}
        stages = [_Stage(candidate.strategy.first_level, [(candidate.root(), 1.0)], (), (), True)]
        while (stage := stages[-1]).population and candidate.can_grow(stage.level):
            room = min(ceiling, _HOPELESS) - stage.work
            own = budget
            if candidate.lists_top_levels and stage.is_exact:
                own = max(budget, _ROOT_BUDGET if stage.nodes <= _FEW_NODES else _TOP_BUDGET)
            step = self._cheapest(candidate, stage, own, False, room)
            is_last_known = stage.is_exact and not step.is_exact and candidate.strategy.has_seeds
            if is_last_known and candidate.can_finish(stage.level, budget // 100):
                enough = min(ceiling, 300 * max(step.work, budget))
                if option := self._finish(candidate, stage, budget, enough):
                    early[stage.level] = option
                    ceiling = min(ceiling, 2 * option.cost) if option.classes else ceiling
            if step.gave_up or step.work > min(room, ceiling - stage.work):
                break
            costs = (*stage.costs, LevelCost(stage.nodes, step.work))
            kernels = (*stage.kernels, step.kernel)
            classes = stage.classes + step.classes
            stages.append(
                _Stage(stage.level + 1, step.children, costs, kernels, step.is_exact, classes)
            )
        return stages, early

    def _cheapest(
        self, candidate: Candidate, stage: _Stage, budget: int, finish: bool, enough: float
    ) -> _Step:
        key = candidate, stage.level, finish
        if stage.is_exact and key in self._exact:
            return self._exact[key]
        best = None
        for kernel in (candidate.finish_kernels if finish else candidate.grow_kernels)(stage.level):
            step = self._step(
                candidate.prober(kernel, finishes=finish), kernel, stage, budget, enough
            )
            # The second kernel prunes less, so its samples flatter it more.
            if best is None or (not step.gave_up and (best.gave_up or 2 * step.work < best.work)):
                best = step
            if not best.gave_up:
                enough = best.work / 2
                if best.work < budget:
                    break
        assert best
        if best.is_exact and not best.gave_up:
            self._exact[key] = best
        return best

    def _step(
        self, prober: _core.Prober, kernel: str, stage: _Stage, budget: int, enough: float
    ) -> _Step:
        """Probes nodes until the budget is spent, and scales up to the whole level.

        Gives up where the level seems to cost more than enough.
        """
        population = stage.population
        step = _Step(kernel, is_exact=stage.is_exact)
        listed: Population = []
        keep = min(_MAX_POPULATION, 24 + budget // _PER_PROBE)
        spent_before, covered, cut, samples = self.spent, 0.0, 0.0, 0
        for node, weight in population:
            # With nothing found yet, the level gets longer to show something.
            patience = 2 if listed or step.children or step.completions else 4
            if self.spent - spent_before > patience * budget and samples >= _FEWEST_SAMPLES:
                step.is_exact = False
                break
            prober.survey(max(2, 32 // len(population)), stage.is_exact, enough / weight)
            probes = [self._probe(prober, node, budget // 4 if cut else 2 * budget, cut / 4, keep)]
            cut = min(probes[0].cut, 1e30)
            while (
                cut and len(probes) * len(population) < _FEWEST_SAMPLES and not probes[-1].gave_up
            ):
                probes.append(self._probe(prober, node, budget // 4, cut, keep))
            covered += weight
            samples += len(probes) if cut else 2
            # A step that outran its budget though the paths call it small is badly lopsided.
            floor = 20 * budget if cut and max(probe.work for probe in probes) < budget else 0
            for probe in probes:
                step.add(probe, weight / len(probes), floor)
                drawn = probe.listed if cut or not stage.is_exact else probe.nodes
                listed += [(child, weight / len(probes) * part) for child, part in drawn]
            if len(listed) + len(step.children) > 6 * keep:
                step.is_exact = False
                listed = resample(listed, keep, self.random)
                step.children = resample(step.children, keep, self.random)
            if probes[-1].gave_up or step.work > enough:
                step.gave_up = True
                return step
        scale = stage.nodes / covered
        step.work, step.completions = step.work * scale, step.completions * scale
        step.listings, step.classes = step.listings * scale, step.classes * scale
        children = listed or step.children
        step.is_exact &= len(children) <= keep
        step.children = resample([(n, weight * scale) for n, weight in children], keep, self.random)
        return step

    def _probe(
        self, prober: _core.Prober, node: _core.Node, budget: int, cut: float, keep: int
    ) -> _core.Probe:
        if self.spent > self.allowance:
            raise OutOfAllowance
        probe = prober.probe(node, budget, cut if cut > 2 else 0, keep, self.random.getrandbits(63))
        self.spent += probe.spent + _PER_PROBE
        return probe


def resample(population: Population, size: int, generator: random.Random) -> Population:
    """At most `size` nodes in random order, each node keeping its weight in expectation."""
    generator.shuffle(population)
    if len(population) <= size:
        return population
    stride = sum(weight for _, weight in population) / size
    position = generator.random() * stride
    chosen = []
    for node, weight in population:
        hits = math.ceil((weight - position) / stride) if weight > position else 0
        position += hits * stride - weight
        if hits:
            chosen.append((node, hits * stride))
    return chosen
