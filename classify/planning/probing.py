"""Estimates the step from one level of a search, by probing its nodes within a budget."""

import math
import random
from collections.abc import Generator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from classify import _core
from classify.planning.constants import DRAWS, GROWTH, POPULATION, SAMPLES
from classify.search.tuning import NODE_COST, PROBE_COST

Population = list[tuple[_core.Node, float]]  # each node with the number that it stands for
_MAX_CUT = 1e30  # the core's own means a single path


T = TypeVar("T")
Metered = Generator[float, None, T]  # it yields the work so far, and so can be paused


class Level(NamedTuple):
    population: Population
    is_whole: bool

    @property
    def nodes(self) -> float:
        return sum(weight for _, weight in self.population)


class Effort(NamedTuple):
    """For the step from one level."""

    budget: int
    patience: int  # its budget for as long as it is exact
    enough: float  # it is given up once it seems to cost more


@dataclass
class Step:
    """From all the nodes of a level."""

    kernel: str
    is_exact: bool
    work: float = 0
    classes: float = 0
    completions: float = 0
    listings: float = 0
    has_paths: bool = False  # some node's step was too long to take whole
    gave_up: bool = False
    children: Population = field(default_factory=list)
    # Drawn from all that was listed, so that they die out only where the search does.
    drawn: Population = field(default_factory=list)

    @property
    def has_yield(self) -> bool:
        return bool(self.children or self.drawn or self.completions)

    def thin(self, size: int, generator: random.Random) -> None:
        self.is_exact &= max(len(self.children), len(self.drawn)) <= size
        self.children = resample(self.children, size, generator)
        self.drawn = resample(self.drawn, size, generator)

    def add(self, probe: _core.Probe, weight: float, outran: float) -> None:
        # An attempt that was cut off is taken to have been half done at most.
        self.work += weight * (max(probe.work, 2 * probe.outran, 2 * outran) + NODE_COST)
        self.classes += weight * probe.classes
        self.completions += weight * probe.completions
        self.listings += weight * probe.listings
        children = probe.nodes
        self.has_paths |= not probe.is_exact
        self.gave_up |= probe.gave_up
        self.is_exact &= probe.is_exact and len(children) == probe.children
        self.children += [(child, weight * part) for child, part in children]
        self.drawn += [(child, weight * part) for child, part in probe.listed]

    def scale(self, factor: float) -> None:
        self.work *= factor
        self.classes *= factor
        self.completions *= factor
        self.listings *= factor
        self.children = [(child, weight * factor) for child, weight in self.children]


class Sampler:
    """Deterministic: it counts work, not seconds, and seeds its own generator."""

    def __init__(self) -> None:
        self.spent = 0.0
        self._random = random.Random(1)

    def step(
        self, prober: _core.Prober, kernel: str, level: Level, effort: Effort
    ) -> Metered[Step]:
        step, start, budget = Step(kernel, level.is_whole), self.spent, effort.budget
        keep, latest = _population_size(budget), start + GROWTH**2 * budget
        covered, samples, cut = 0.0, 0, 0.0
        for node, weight in level.population:
            whole = effort.patience if step.is_exact else budget
            allowed = whole if step.has_yield else max(whole, 2 * budget)  # none says little
            if self.spent > (start + allowed if samples >= SAMPLES else max(latest, start + whole)):
                step.is_exact = False
                break
            own = effort._replace(patience=whole, enough=effort.enough / weight)
            probes, outran = yield from self._probes(prober, node, level, own, cut, latest)
            cut = min(probes[0].cut, _MAX_CUT)
            covered += weight
            samples += len(probes) if cut else 2  # a whole step tells more than a path
            for probe in probes:
                step.add(probe, weight / len(probes), outran)
            if level.is_whole and not cut:  # the core draws nothing from such a step
                step.drawn += [(child, weight * part) for child, part in probes[0].nodes]
            if step.gave_up or step.work > effort.enough:
                step.gave_up = True
                return step
            if len(step.drawn) + len(step.children) > 2 * GROWTH * keep:  # to bound the memory
                step.thin(keep, self._random)
        step.children, step.drawn = step.drawn or step.children, []
        step.scale(level.nodes / covered)
        step.thin(keep, self._random)
        return step

    def _probes(
        self,
        prober: _core.Prober,
        node: _core.Node,
        level: Level,
        effort: Effort,
        last_cut: float,
        latest: float,
    ) -> Metered[tuple[list[_core.Probe], float]]:
        """The node's whole step; or else what hangs below some paths, with the work that the whole
        step has outrun. A path is followed about as far as for the last node."""
        nodes, keep, outran = len(level.population), _population_size(effort.budget), 0.0

        def probe(budget: int, cut: float, enough: float, seed: int) -> Metered[_core.Probe]:
            prober.survey(max(DRAWS // nodes, 2), level.is_whole, enough)
            result = prober.probe(node, budget, cut, keep, seed)
            self.spent += result.spent + PROBE_COST
            yield self.spent
            return result

        if last_cut <= 2 * GROWTH:
            whole = yield from probe(effort.patience, 0, 0, self._random.getrandbits(63))
            if not whole.gave_up or whole.work > effort.enough:
                return [whole], 0
            outran = whole.work
        paths: list[_core.Probe] = []
        budget, cut = effort.budget // SAMPLES, max(last_cut / GROWTH, 2 * GROWTH)
        while not paths or (len(paths) * nodes < SAMPLES and self.spent <= latest):
            seed = self._random.getrandbits(63)
            path = yield from probe(budget, cut, effort.enough, seed)
            while (
                path.gave_up
                and max(path.work, path.outran) <= effort.enough
                and path.spent <= GROWTH**2 * effort.budget
            ):
                budget = max(GROWTH * budget, path.spent // GROWTH**2)
                path = yield from probe(budget, math.inf, effort.enough, seed)
            paths.append(path)
            cut = min(paths[0].cut, _MAX_CUT)
            if path.gave_up:
                break
        return paths, outran


def _population_size(budget: int) -> int:
    return min(SAMPLES**2 + budget // PROBE_COST, POPULATION)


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
