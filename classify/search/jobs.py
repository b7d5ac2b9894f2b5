"""Cuts a plan's search into jobs: subtrees whose numbers depend on nothing but the plan,
unless one thread runs them all and stores none."""

import itertools
import queue
import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

from classify import _core
from classify.search import tuning
from classify.search.engine import Engine
from classify.search.plan import NEVER, Plan
from classify.search.strategies import strategy_of
from classify.search.threads import ThreadPool

UNLIMITED_WORK = 1 << 61
_MIN_JOBS, _MAX_JOBS = 100, 20_000
_WORK_PER_JOB = 1e7
_MAX_FRONTIER = 120_000
_MOST_SLICES_IF_SHORT = 8
T = TypeVar("T")
R = TypeVar("R")


class Job(NamedTuple):
    sequence: int
    level: int
    atoms: tuple[int, ...]
    slice: int = 0
    slices: int = 1
    last_level: int = NEVER

    def native(self) -> _core.Job:
        node = _core.Node(self.sequence, self.level, self.atoms)
        return _core.Job(node, self.slice, self.slices, self.last_level)


class ProberPool:
    """Probers on threads, for which the main thread only waits. A single one runs there."""

    def __init__(self, probers: Sequence[_core.Prober], threads: ThreadPool) -> None:
        self.size = len(probers)
        self._threads = threads
        self._idle: queue.SimpleQueue[_core.Prober] = queue.SimpleQueue()
        for prober in probers:
            self._idle.put(prober)

    def whole_steps(
        self, nodes: Sequence[_core.Node], budget: int, keep: int
    ) -> Iterator[_core.Probe]:
        def step(prober: _core.Prober, node: _core.Node) -> _core.Probe:
            prober.survey(0, True, 0)  # beyond the budget it gives up, and takes no sample
            return prober.probe(node, budget, 0, keep, 0)

        return self.map(step, nodes)

    def map(self, function: Callable[[_core.Prober, T], R], items: Sequence[T]) -> Iterator[R]:
        def on_batch(batch: Sequence[T]) -> list[R]:
            prober = self._idle.get()
            try:
                return [function(prober, item) for item in batch]
            finally:
                self._idle.put(prober)

        size = 1 + len(items) // (64 * self.size)
        batches = [items[i : i + size] for i in range(0, len(items), size)]
        for results in (self._threads.map if self.size > 1 else map)(on_batch, batches):
            yield from results


@contextmanager
def prober_pool(
    engine: Engine, strategy: _core.Strategy, workers: int, *, describe: bool = False
) -> Iterator[ProberPool]:
    threads = ThreadPool(min(workers, 16))
    probers: list[_core.Prober] = []
    try:
        probers += (_core.Prober(strategy, engine.goal, describe) for _ in range(threads.size))
        yield ProberPool(probers, threads)
    finally:
        for prober in probers:
            prober.stop()
        threads.close()


def children_of(
    pool: ProberPool,
    nodes: Sequence[_core.Node],
    most: int,
    *,
    passes_objects: bool = False,
    budget: int = UNLIMITED_WORK,
) -> list[_core.Node] | None:
    """The whole next level, in a fixed order. None if it has more than `most` nodes, if it outlasts
    the budget, or if the step finishes an object that nothing else would report."""
    children: list[_core.Node] = []
    for probe in pool.whole_steps(nodes, budget, most + 1):
        children += [child for child, _ in probe.nodes]
        budget -= probe.spent
        if budget < 0 or probe.gave_up:
            return None
        if len(children) > most or (probe.classes and not passes_objects):
            return None
    return children


def whole_search(strategy: _core.Strategy) -> list[Job]:
    return [Job(root.sequence, root.level, tuple(root.atoms)) for root in strategy.roots()]


def shuffled(jobs: Mapping[int, Job]) -> dict[int, Job]:
    """In a fixed random order, since the first subtrees of a search are seldom typical of it. The
    slices of one node stay together."""
    nodes = [list(own) for _, own in itertools.groupby(jobs, lambda number: jobs[number][:3])]
    random.Random(1).shuffle(nodes)
    return {number: jobs[number] for own in nodes for number in own}


def split_search(
    engine: Engine,
    plan: Plan,
    built: _core.Strategy,
    workers: int,
    *,
    verify: bool,
    most: float,
    is_alone: bool,
    is_divided: bool,
) -> list[Job]:
    """`most` bounds the work of listing the levels above the jobs. One thread that runs them all
    `is_alone`, and has no load to balance."""
    strategy = strategy_of(plan)
    wanted = int(min(max(plan.work / _WORK_PER_JOB, _MIN_JOBS), _MAX_JOBS))
    # Every part and every resumed run repeats the levels above the jobs, so they must be cheap.
    allowance = min(max(tuning.LISTING_SHARE * plan.work, tuning.LEAST_LISTING), most)
    with prober_pool(engine, built, workers) as pool:
        nodes, level = _frontier(pool, plan, built.roots(), wanted, allowance, is_divided)
    slices = 1
    if strategy.can_slice(plan, level):
        slices = max(1, wanted // max(len(nodes), 1))
    if is_alone:  # slices repeat work, and one thread needs only enough jobs to show its progress
        slices = min(slices, max(_MIN_JOBS // max(len(nodes), 1), 1))
    if plan.work < _MIN_JOBS * _WORK_PER_JOB:
        slices = min(slices, _MOST_SLICES_IF_SHORT)
    elif level == plan.depth and nodes and not is_alone:
        slices = max(slices, min(strategy.least_slices, _MAX_JOBS // len(nodes)))
    jobs = [
        Job(node.sequence, node.level, tuple(node.atoms), number, slices)
        for node in nodes
        for number in range(slices)
    ]
    # The levels above hold objects of their own, or a share of the double count.
    if level > strategy.first_level and (verify or strategy.has_objects_above_seeds):
        return [job._replace(last_level=level) for job in whole_search(built)] + jobs
    return jobs


def _frontier(
    pool: ProberPool,
    plan: Plan,
    roots: list[_core.Node],
    wanted: int,
    allowance: float,
    is_divided: bool,
) -> tuple[list[_core.Node], int]:
    """The nodes of the first level that has about as many as are wanted, or of the last that the
    allowance of work reaches; and that level."""
    strategy = strategy_of(plan)
    nodes, level = roots, strategy.first_level
    while 0 < len(nodes) < wanted / 2 and level < plan.depth:
        costs = plan.levels[level - strategy.first_level :]
        allowance -= costs[0].work if costs else 0
        is_too_wide = len(costs) > 1 and costs[1].nodes > _MAX_FRONTIER
        if allowance < 0 or is_too_wide:
            break
        # The forecast may be far too low. But what a level really costs depends on the threads,
        # and the jobs of a divided run must not.
        budget = (
            UNLIMITED_WORK
            if is_divided
            else int(tuning.OVERRUN * (costs[0].work if costs else 0) + tuning.OVERRUN_SLACK)
        )
        children = children_of(
            pool,
            nodes,
            _MAX_FRONTIER,
            passes_objects=strategy.has_objects_above_seeds,
            budget=budget,
        )
        if children is None:
            break
        nodes, level = children, level + 1
    return nodes, level
