"""A progress bar on standard error, where that is a terminal and the run is not over at once."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

from classify.cli.display import duration
from classify.runs.classification import Progress

_QUIET_SECONDS = 0.4


@contextlib.contextmanager
def plain_bar(*, enabled: bool = True) -> Iterator[Callable[[float, float, str], None]]:
    """Its function takes how much is done, out of how much, and a text."""
    started = time.monotonic()
    bar: Any = None

    def show(done: float, total: float, text: str) -> None:
        nonlocal bar
        if not enabled or time.monotonic() < started + _QUIET_SECONDS or not sys.stderr.isatty():
            return
        if bar is None:
            bar = _start_bar()
        bar.update(bar.task_ids[0], completed=done, total=total, description=text)

    try:
        yield show
    finally:
        if bar is not None:
            bar.stop()


@contextlib.contextmanager
def progress_bar(enabled: bool = True) -> Iterator[Callable[[Progress], None]]:
    first: tuple[float, int] | None = None  # when the jobs began, and how many were done before

    def report(progress: Progress) -> None:
        nonlocal first
        now = time.monotonic()
        first = first or (now, progress.jobs_done)
        text = f"{progress.classes} classes"
        if (done := progress.jobs_done - first[1]) > 0:
            left = (now - first[0]) / done * (progress.jobs - progress.jobs_done)
            text += f", about {duration(round(left))} remaining"
        show(progress.jobs_done, progress.jobs, text)

    with plain_bar(enabled=enabled) as show:
        yield report


def _start_bar() -> Any:
    from rich import progress
    from rich.console import Console

    bar = progress.Progress(
        progress.BarColumn(24),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}"),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        refresh_per_second=4,
    )
    bar.add_task("", total=None)
    bar.start()
    return bar
