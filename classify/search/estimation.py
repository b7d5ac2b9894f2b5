"""Estimates of a whole search from random parts of it (Knuth 1975; McKay 1998, section 7)."""

import math
import random
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, field

from classify import _core
from classify.search.engine import Engine
from classify.search.jobs import ProberPool, prober_pool
from classify.search.plan import Plan, strategy_of
from classify.search.survey import Population, resample

WIDTHS = {"paths": 1, "levels": 24}  # how many nodes of each level one sample follows
_BUDGET = 1_000_000  # for one step of a sample
_EXACT_SHARE = 0.3
_MAX_EXACT_NODES = 150_000
_MAX_DRAWN = 1000


@dataclass(frozen=True)
class Interval:
    """With 95% confidence. A bound is None where the sample cannot give one."""

    estimate: float | None
    low: float | None
    high: float | None


@dataclass(frozen=True)
class Estimate:
    classes: Interval
    cpu_seconds: Interval
    statistics: dict[str, Interval]  # of the means over the classes
    samples: int
    exact: bool
    drawn: list[list[int]] = field(repr=False)


@dataclass
class _Sums:
    statistics: list[float]
    classes: float = 0
    work: float = 0
    spent: float = 0
    drawn: list[int] | None = None

    def add(self, probe: _core.Probe, weight: float) -> None:
        self.classes += weight * probe.classes
        self.work += weight * probe.work
        self.spent += probe.spent
        self.statistics = [a + weight * b for a, b in zip(self.statistics, probe.statistic_sums)]
        self.drawn = probe.drawn if probe.drawn is not None else self.drawn


def estimate_search(
    engine: Engine,
    plan: Plan,
    seconds: float,
    samples: int | None,
    seed: int,
    sampler: str,
    workers: int,
) -> Estimate:
    """With `samples`, takes exactly that many from the root, whatever the time."""
    names = [statistic.name for statistic in engine.problem.statistics]
    strategy = strategy_of(engine, plan, trial=True)
    started, cpu_started = time.monotonic(), time.process_time()
    top, nodes = _Sums([0.0] * len(names)), strategy.roots()
    drawn: list[list[int]] = []
    ended = threading.Event()
    with prober_pool(engine, strategy, workers, describe=True) as pool:
        if samples is None:
            nodes = _exact_levels(pool, plan, nodes, top, drawn, _EXACT_SHARE * seconds * 1e9)

        def lane(prober: _core.Prober, first: int) -> list[_Sums]:
            taken: list[_Sums] = []
            for number in range(first, samples or 1 << 62, pool.size):
                late = samples is None and time.monotonic() > started + seconds and taken
                if late or ended.is_set():
                    break
                generator = random.Random(f"{seed} {number}")
                taken.append(_sample(prober, plan, nodes, WIDTHS[sampler], len(names), generator))
                if len(taken) > _MAX_DRAWN:
                    taken[-1].drawn = None
            return taken

        try:
            lanes = list(pool.map(lane, range(pool.size))) if nodes else []
        finally:
            ended.set()
    taken = [sums for lane_sums in lanes for sums in lane_sums]
    spent = top.spent + sum(sums.spent for sums in taken)
    pace = (time.process_time() - cpu_started) / max(spent, 1)
    counts = [top.classes + sums.classes for sums in taken]
    drawn += [sums.drawn for sums in taken if sums.drawn is not None]
    if not nodes:
        means = [total / top.classes if top.classes else None for total in top.statistics]
        statistics = {name: _exactly(mean) for name, mean in zip(names, means)}
        return Estimate(
            _exactly(top.classes), _exactly(top.work * pace), statistics, 0, True, drawn
        )
    statistics = {
        name: _ratio([top.statistics[i] + sums.statistics[i] for sums in taken], counts)
        for i, name in enumerate(names)
    }
    classes = _mean(counts, top.classes)
    if not any(sums.classes for sums in taken):  # finding none does not show that there are none
        classes = Interval(top.classes, top.classes, None)
    cpu = _mean([(top.work + sums.work) * pace for sums in taken], 0)
    return Estimate(classes, cpu, statistics, len(taken), False, drawn)


def _exact_levels(
    pool: ProberPool,
    plan: Plan,
    nodes: list[_core.Node],
    top: _Sums,
    drawn: list[list[int]],
    allowance: float,
) -> list[_core.Node]:
    """Lists the cheap levels in full, so that they add no variance."""
    for number, cost in enumerate(plan.levels):
        following = plan.levels[number + 1].nodes if number + 1 < len(plan.levels) else 0
        if not nodes or cost.work > allowance or following > _MAX_EXACT_NODES:
            break
        budget = int(min(allowance, 20 * allowance / len(nodes)) + _BUDGET)
        probes: list[_core.Probe] = []
        children: list[_core.Node] = []
        for probe in pool.whole_steps(nodes, budget, _MAX_EXACT_NODES):
            allowance -= probe.spent
            children += [child for child, _ in probe.nodes]
            if not probe.is_exact or allowance < 0 or len(children) >= _MAX_EXACT_NODES:
                top.spent += sum(p.spent for p in probes) + probe.spent
                return nodes
            probes.append(probe)
        for probe in probes:
            top.add(probe, 1)
        drawn += [probe.drawn for probe in probes[:_MAX_DRAWN] if probe.drawn is not None]
        nodes = children
    return nodes


def _sample(
    prober: _core.Prober,
    plan: Plan,
    nodes: Sequence[_core.Node],
    width: int,
    statistics: int,
    generator: random.Random,
) -> _Sums:
    """One unbiased estimate of every sum over the subtrees of the nodes."""
    sums = _Sums([0.0] * statistics)
    starts = generator.sample(nodes, min(width, len(nodes)))
    population: Population = [(node, len(nodes) / len(starts)) for node in starts]
    while population:
        children: Population = []
        for node, weight in population:
            cost = plan.levels[node.level - plan.first_level :][:1]
            cut = cost[0].work / cost[0].nodes / _BUDGET if cost else 0
            probe = prober.probe(
                node, _BUDGET, cut if cut > 8 else 0, width, generator.getrandbits(63)
            )
            sums.add(probe, weight)
            children += [(child, weight * share) for child, share in probe.nodes]
        population = resample(children, width, generator)
    return sums


def _exactly(value: float | None) -> Interval:
    return Interval(value, value, value)


def _mean(values: Sequence[float], floor: float = -math.inf) -> Interval:
    """Student's interval with Hall's correction for skewness, of which there is plenty."""
    count = len(values)
    mean = math.fsum(values) / count
    if count < 3:
        return Interval(mean, None, None)
    deviation = math.sqrt(math.fsum((value - mean) ** 2 for value in values) / (count - 1))
    if deviation == 0:
        return _exactly(mean)
    skew = math.fsum(((value - mean) / deviation) ** 3 for value in values) / count
    shift = skew / (6 * math.sqrt(count))
    quantile = 1.96 + 2.37 / (count - 1) + 4.5 / (count - 1) ** 2

    def bound(t: float) -> float:
        corrected = (
            (math.cbrt(1 + 6 * shift * (t - shift)) - 1) / (2 * shift) if abs(shift) > 1e-9 else t
        )
        return mean - corrected * deviation / math.sqrt(count)

    return Interval(mean, max(bound(quantile), floor), bound(-quantile))


def _ratio(totals: Sequence[float], counts: Sequence[float]) -> Interval:
    """A mean over the classes: a ratio of two estimates, so consistent but not unbiased."""
    if not any(counts):
        return _exactly(None)
    ratio, scale = math.fsum(totals) / math.fsum(counts), math.fsum(counts) / len(counts)
    return _mean([ratio + (total - ratio * count) / scale for total, count in zip(totals, counts)])
