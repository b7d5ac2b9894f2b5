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
def progress_bar(enabled: bool = True) -> Iterator[Callable[[Progress], None]]:
    started = time.monotonic()
    first: tuple[float, int] | None = None  # when the jobs began, and how many were done before
    bar: Any = None

    def report(progress: Progress) -> None:
        nonlocal first, bar
        now = time.monotonic()
        first = first or (now, progress.jobs_done)
        if not enabled or now < started + _QUIET_SECONDS or not sys.stderr.isatty():
            return
        if bar is None:
            bar = _start_bar()
        text = f"{progress.classes} classes"
        if (done := progress.jobs_done - first[1]) > 0:
            left = (now - first[0]) / done * (progress.jobs - progress.jobs_done)
            text += f", about {duration(round(left))} remaining"
        bar.update(
            bar.task_ids[0], completed=progress.jobs_done, total=progress.jobs, description=text
        )

    try:
        yield report
    finally:
        if bar is not None:
            bar.stop()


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
