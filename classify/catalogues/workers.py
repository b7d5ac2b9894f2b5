"""Maps over a stream of tasks on several cores, in order and with few tasks held at once."""

import contextlib
import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from typing import Any, TypeVar

from classify.errors import RunError
from classify.search.threads import threads_that_fit

Task = TypeVar("Task")
Result = TypeVar("Result")

_SECONDS_ALONE = 0.2  # less work than this does not repay starting processes
_inherited: Callable[[Any], Any]


def in_order(
    pool: Executor | None, work: Callable[[Task], Result], tasks: Iterable[Task], ahead: int
) -> Iterator[Result]:
    if pool is None:
        yield from map(work, tasks)
        return
    pending: deque[Future[Result]] = deque()
    for task in tasks:
        pending.append(pool.submit(work, task))
        if len(pending) > ahead:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()


@contextlib.contextmanager
def thread_pool(threads: int, stop: Callable[[], None]) -> Iterator[Executor | None]:
    """None where one thread is all there is. `stop` must make the tasks under way end soon."""
    pool = _started_threads(threads_that_fit(threads))
    try:
        yield pool
    finally:
        stop()
        if pool:
            pool.shutdown(cancel_futures=True)


def _started_threads(threads: int) -> Executor | None:
    """All are started at once, so that a limit on threads shows now and not half-way."""
    while threads > 1:
        pool, all_started = ThreadPoolExecutor(threads), threading.Event()
        try:
            for _ in range(threads):
                pool.submit(all_started.wait)
            return pool
        except RuntimeError:
            threads //= 4
        finally:
            all_started.set()
        pool.shutdown(cancel_futures=True)
    return None


def in_processes(
    work: Callable[[Task], Result], tasks: Iterable[Task], processes: int
) -> Generator[Result, None, None]:
    """For work that holds the interpreter's lock. The processes inherit `work` by forking."""
    tasks, deadline = iter(tasks), time.monotonic() + _SECONDS_ALONE
    for task in tasks:
        yield work(task)
        if processes > 1 and time.monotonic() > deadline:
            break
    else:
        return
    with _process_pool(work, processes) as pool:
        yield from in_order(pool, _run_inherited if pool else work, tasks, 2 * processes)


@contextlib.contextmanager
def _process_pool(work: Callable[[Any], Any], processes: int) -> Iterator[Executor | None]:
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    others = set(multiprocessing.active_children())
    pool = None
    try:
        try:
            pool = ProcessPoolExecutor(
                processes, multiprocessing.get_context("fork"), _adopt, (work,)
            )
            pool.submit(int).result()
        except (OSError, RuntimeError):  # no more processes, threads or semaphores are to be had
            pool = None
        yield pool
    except BrokenExecutor:
        raise RunError("a worker process died, perhaps for lack of memory; try -j 1") from None
    finally:
        for process in set(multiprocessing.active_children()) - others:
            process.kill()
        if pool:
            pool.shutdown(wait=False, cancel_futures=True)


def _adopt(work: Callable[[Any], Any]) -> None:
    global _inherited
    _inherited = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    import multiprocessing

    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)


def _run_inherited(task: Any) -> Any:
    return _inherited(task)
