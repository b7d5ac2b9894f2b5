"""Estimates what each depth of seeds on one route would cost, by sampling level after level."""

import math
import random
from dataclasses import dataclass, replace

from classify import _core
from classify.search.plan import LevelCost, Plan
from classify.search.routes import Route

Population = list[tuple[_core.Node, float]]
_PER_NODE = 400  # the core's units for handling a node, whatever its step
_PER_PROBE = 15_000  # and for asking about one from Python
_MAX_POPULATION = 2000


@dataclass(frozen=True)
class Option:
    plan: Plan
    cost: float
    completions: float
    seeds: Population
    is_exact: bool


@dataclass
class _Step:
    work: float = 0
    completions: float = 0
    listings: float = 0
    is_exact: bool = True
    gave_up: bool = False


class Survey:
    """Deterministic: it counts work, not seconds, and seeds its own generator."""

    def __init__(self, per_listing: float = 0, per_completion: float = 0) -> None:
        self.spent = 0
        self.random = random.Random(1)
        self.per_listing, self.per_completion = per_listing, per_completion

    def options(self, route: Route, budget: int, ceiling: float) -> list[Option]:
        """Stops at the depth where growing alone costs more than the ceiling."""
        population: Population = [(route.root(), 1.0)]
        level, is_exact = route.template.first_level, True
        levels: list[LevelCost] = []
        grown = 0.0
        found: list[Option] = []
        grow_kernel = None
        while population:
            nodes = sum(weight for _, weight in population)
            if route.can_finish(level, budget // 300):
                kernel, step, _ = self._cheapest(route, level, population, budget, finish=True)
                if not step.gave_up:
                    outside = (
                        self.per_listing * step.listings + self.per_completion * step.completions
                    )
                    last = LevelCost(nodes, step.work + outside)
                    plan = replace(route.plan(level), levels=(*levels, last), finish_kernel=kernel)
                    plan = replace(plan, grow_kernel=grow_kernel or plan.grow_kernel)
                    exact = is_exact and step.is_exact
                    found.append(Option(plan, plan.work, step.completions, population, exact))
                    ceiling = min(ceiling, plan.work)
            if grown >= ceiling or not route.can_grow(level):
                return found
            grow_kernel, step, population = self._cheapest(route, level, population, budget, False)
            levels.append(LevelCost(nodes, step.work))
            grown += step.work
            is_exact &= step.is_exact
            level += 1
            if step.gave_up or grown > ceiling:
                return found
        if is_exact or not self.per_listing:
            plan = replace(route.plan_to_the_end(level), levels=tuple(levels))
            plan = replace(plan, grow_kernel=grow_kernel or plan.grow_kernel)
            # A sample that dies out has missed whatever lies deeper.
            cost = grown if is_exact else 4 * grown
            found.append(Option(plan, cost + 1e3 * self.per_listing, 0, [], is_exact))
        return found

    def _cheapest(
        self, route: Route, level: int, population: Population, budget: int, finish: bool
    ) -> tuple[str, _Step, Population]:
        trials = [
            (kernel, *self.step(route.prober(finish, kernel), population, budget))
            for kernel in route.kernels(level, finish)
        ]
        return min(trials, key=lambda trial: math.inf if trial[1].gave_up else trial[1].work)

    def step(
        self, prober: _core.Prober, population: Population, budget: int
    ) -> tuple[_Step, Population]:
        """Probes nodes until the budget is spent, and scales up to the whole level."""
        step, children = _Step(), []  # type: _Step, Population
        spent, covered, cut = 0, 0.0, 0.0
        keep = min(_MAX_POPULATION, 8 + budget // _PER_PROBE)
        for number, (node, weight) in enumerate(population):
            # With no child yet, the level gets longer to show one.
            if spent > (2 if children or step.completions else 6) * budget:
                step.is_exact = False
                break
            allowed = budget if number == 0 or not cut else budget // 4
            probe = prober.probe(node, allowed, cut / 4, keep, self.random.getrandbits(63))
            spent += probe.spent + _PER_PROBE
            if probe.gave_up:
                step.gave_up = True
                break
            cut = probe.cut if probe.cut < 1e100 else 0
            covered += weight
            step.work += weight * (probe.work + _PER_NODE)
            step.completions += weight * probe.completions
            step.listings += weight * probe.listings
            sample = probe.nodes
            step.is_exact &= probe.is_exact and len(sample) == probe.children
            children += [(child, weight * share) for child, share in sample]
        self.spent += spent
        scale = sum(weight for _, weight in population) / (covered or 1)
        step.work, step.completions = step.work * scale, step.completions * scale
        step.listings *= scale
        step.is_exact &= len(children) <= keep
        children = [(child, weight * scale) for child, weight in children]
        return step, resample(children, keep, self.random)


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
