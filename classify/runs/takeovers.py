"""A run that writes nothing pauses now and then, and another plan may take it over.

Each plan has a search of its own, from the start, so the classes of two are never added up.
"""

import contextlib
from collections.abc import Callable, Generator

from classify.errors import CheckError
from classify.planning.forecast import Run
from classify.planning.race import Race
from classify.runs.summary import Summary
from classify.search.plan import Plan

Search = Generator[Run, None, Summary]  # it yields at each pause


def with_takeovers(race: Race, plan: Plan, begin: Callable[[Plan], Search]) -> Summary:
    """Of the first search to end. One that has lost its place stays paused, and may win it back."""
    searches: dict[Plan, Search] = {}
    found = 0
    with contextlib.ExitStack() as stack:
        while True:
            if plan not in searches:
                searches[plan] = stack.enter_context(contextlib.closing(begin(plan)))
            try:
                run = next(searches[plan])
            except StopIteration as end:
                return _checked(end.value, found)
            found = max(found, run.found)
            plan = race.review(plan, run)


def to_the_end(search: Search) -> Summary:
    with contextlib.closing(search):
        try:
            while True:
                next(search)
        except StopIteration as end:
            summary: Summary = end.value
            return summary


def _checked(summary: Summary, found: int) -> Summary:
    if summary.complete and summary.classes < found:
        raise CheckError(
            f"a check failed: one search has found {found} classes, and another only "
            f"{summary.classes} in all"
        )
    return summary
