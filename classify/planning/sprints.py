"""A short real run of a plan, with no output, and on one thread so that all machines agree."""

import contextlib
import random
from collections.abc import Sequence

from classify import _core
from classify.errors import RunError
from classify.planning.forecast import Run
from classify.search.engine import Engine
from classify.search.plan import NEVER

_POLL_SECONDS = 0.1


def sprint(
    tree: _core.Strategy,
    engine: Engine,
    starts: Sequence[_core.Node],
    slices: int,
    budget: float,
    limit: int | None,
) -> Run:
    """From these nodes, until the budget is spent or so many classes are found."""
    wishes = _core.Wishes()
    wishes.count_only, wishes.allowance, wishes.limit = True, int(budget), limit or 0
    wishes.verify = engine.verify  # a double count leaves out much of the pruning
    order = random.Random(1).sample(range(slices), slices)
    jobs = [_core.Job(node, number, slices, NEVER) for node in starts for number in order]
    try:
        runner = _core.Runner(tree, engine.goal, wishes, jobs, 1, None, None)
    except RuntimeError as error:
        raise RunError(str(error)) from None
    with contextlib.closing(runner):
        found: list[int] = []  # by job
        while not runner.is_done():
            found += [event.tally.classes for event in runner.poll(_POLL_SECONDS) if event.tally]
            if runner.is_paused():
                return Run(
                    runner.work_done(), sum(found) + runner.unreported(), len(found), len(jobs)
                )
        return Run(runner.work_done(), sum(found), len(jobs), len(jobs))
