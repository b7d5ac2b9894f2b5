"""The further searches with which --verify compares a finished run."""

import os
from collections.abc import Callable
from dataclasses import replace
from typing import Protocol

from classify import activity
from classify.errors import SpecError
from classify.runs.options import Options
from classify.runs.summary import Summary
from classify.search.engine import Engine
from classify.switches import Without, switched_off

# The passes that both searches of --verify rest on, and that its third search does without.
_REWRITINGS = switched_off("slots,relations,all-different,pigeonholes,implied-sums")


class Search(Protocol):
    def run(self) -> Summary: ...


def compared(
    summary: Summary, engine: Engine, options: Options, search_with: Callable[[Options], Search]
) -> Summary:
    """With what the same command finds without --verify, which allows it every shortcut. A
    rewriting that both of those rest on is checked by a third search, which does without."""

    def search(folder: str, check: str, without: Without = frozenset()) -> Search:
        activity.note(phase=activity.GROUNDING, search=None, is_doubted=False, check=check)
        return search_with(_unverified(options, folder, without))

    summary = replace(summary, fast=search("fast", "second search").run().totals)
    is_rewritten = not _REWRITINGS.isdisjoint(engine.rewriting.applied)
    if not is_rewritten and engine.problem.has_declared_atoms:
        return summary
    try:
        as_stated = search("as-stated", "third search", _REWRITINGS)
    except SpecError as refusal:
        warning = (
            "--verify took on trust how the subsets are held, since it cannot list them: "
            f"{refusal.cause}"
        )
        return replace(summary, warnings=(*summary.warnings, warning))
    return replace(summary, as_stated=as_stated.run().totals)


def _unverified(options: Options, folder: str, without: Without) -> Options:
    return replace(
        options,
        verify=False,
        limit=None,
        format=None,
        keep=None,
        fault="none",
        aim=None,
        explains_zero=False,
        without=options.without | without,
        run_dir=options.run_dir and os.path.join(options.run_dir, folder),
    )
