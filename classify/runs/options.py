"""What a user can ask of a run."""

import os
from dataclasses import dataclass, replace
from typing import NamedTuple

from classify.backends.registry import LATTICE, NATIVE, check_backend
from classify.compile.driver import Compiled, compile_spec
from classify.errors import ClassifyError, SpecError, suggestion
from classify.passes.compact_forms import compile_for_search
from classify.search.plan import Request
from classify.search.start import Start
from classify.spec.model import Spec
from classify.spec.reader import METHODS
from classify.switches import Declined, Without, check_is_on

UNLISTED_ORBITS = "unlisted-orbits", ""  # its key among the compact forms that declined
_CERTIFIED = ("augmentation", "auto"), ("augmentation", "sat")


class Aim(NamedTuple):
    """Of one search for the best objects. None stands below every score."""

    bound: int | None  # the objects that score less are not searched for
    score: int | None  # of the classes that are counted


@dataclass(frozen=True)
class Options:
    backend: str | None = None
    method: str | None = None
    workers: int | None = None
    count_only: bool = False
    verify: bool = False
    limit: int | None = None
    part: tuple[int, int] | None = None
    run_dir: str | None = None
    scheduler: str | None = None
    format: str | None = None  # of the catalogue, if one is written
    keep: str | None = None
    certificate: str | None = None  # its directory
    explains_zero: bool = True  # by the constraints that conflict
    without: Without = frozenset()
    fault: str = "none"  # made on purpose, by the tests of the checks
    aim: Aim | None = None  # set by a run that optimizes, for each of its searches
    start: Start | None = None  # set by a run with --from or --containing

    @property
    def threads(self) -> int:
        return self.workers or usable_cores()

    @property
    def is_divided(self) -> bool:
        """Whether other processes have to come to the same jobs."""
        return bool(self.part or self.run_dir or self.scheduler)

    @property
    def may_change_plan(self) -> bool:
        """During a run that writes nothing. No forecast covers the checks of --verify, or what
        a file adds."""
        return not (self.is_divided or self.certificate or self.verify or self.start)

    @property
    def keeps_members(self) -> bool:
        """Other methods and backends, and files, work on the members that the spec names."""
        is_usual = self.method == "augmentation" and self.backend in ("auto", NATIVE)
        return not is_usual or self.start is not None

    def request(self, spec: Spec) -> Request:
        return Request(
            self.method or "augmentation",
            self.backend or "auto",
            spec.hint("seed"),
            spec.hint("grow"),
            self.verify,
            limit=None if self.is_divided else self.limit,
        )


def compiled_for(spec: Spec, options: Options) -> Compiled:
    """--verify grounds every instance, and so checks the search that grounds one of each orbit."""
    without = options.without | {"quantifiers"} if options.verify else options.without
    try:
        return _on_orbits(spec, options)
    except Declined as declined:
        reason = str(declined)
    try:
        compiled = (compile_spec if options.keeps_members else compile_for_search)(spec, without)
    except SpecError as error:
        if not spec.automorphisms or "over the limit" not in error.cause:
            raise
        cause = f"{error.cause}. One member cannot stand for each orbit here, since {reason}"
        raise SpecError(cause, error.source) from None
    return compiled._replace(declined={**compiled.declined, UNLISTED_ORBITS: reason})


def _on_orbits(spec: Spec, options: Options) -> Compiled:
    if not spec.automorphisms:
        raise Declined("no automorphisms are prescribed")
    if spec.subspaces:
        raise Declined("the unknown is a subspace")
    if off := options.without & {UNLISTED_ORBITS[0], "kramer-mesner"}:
        raise Declined(f"'{min(off)}' is switched off")
    if options.verify or options.certificate or options.start or options.method == "orderly":
        raise Declined("--verify, --certificate, --from and --method orderly need all the members")
    from classify.passes.unlisted_orbits import compile_on_orbits

    return compile_on_orbits(spec)


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def settled(spec: Spec, options: Options) -> Options:
    """The options with the spec's hints filled in, once they are known to go together."""
    hinted = replace(spec, search={}) if options.certificate else spec
    backend = options.backend or hinted.hint("backend") or "auto"
    method = options.method or hinted.hint("method") or "augmentation"
    try:
        check_backend(backend)
    except ClassifyError as error:
        raise (
            error if options.backend else SpecError(str(error), spec.search["backend"])
        ) from None
    if method not in METHODS:
        hint = suggestion(method, METHODS) or f"; the methods are: {', '.join(METHODS)}"
        raise ClassifyError(f"there is no method '{method}'{hint}")
    is_divided = options.part or options.run_dir or options.scheduler
    refusals = [
        (
            options.workers is not None and not 0 < options.workers <= 4096,
            "-j must be from 1 to 4096",
        ),
        (
            options.limit is not None and not 0 < options.limit < 1 << 63,
            "--limit must be at least 1",
        ),
        (
            options.part and not 0 <= options.part[0] < options.part[1],
            "in --part I/N, I runs from 0 to N - 1",
        ),
        (
            method == "recorded" and is_divided,
            "--method recorded keeps one table in one process, so it cannot go with --part, "
            "--run-dir or --scheduler",
        ),
        (
            options.limit and (options.run_dir or options.scheduler),
            "--limit cannot go with --run-dir or --scheduler",
        ),
        (spec.table and options.count_only, "--table needs the tallies that --count leaves out"),
        (options.keep and not options.format, "--keep selects what is written, so it needs -o"),
        (
            spec.subspaces and (method != "augmentation" or backend not in ("auto", NATIVE)),
            "a subspace is classified by the core's own canonical augmentation, so it takes no "
            "other method or backend",
        ),
        (
            spec.subspaces and options.certificate,
            "a certificate is a proof about clauses on atoms, and a subspace has none, since its "
            "words are never all listed; --verify checks codes by double counts and mass formulas",
        ),
        (
            spec.subspaces and options.start and not options.start.fixed,
            "--containing looks for members of an unknown, and a subspace has none; state the "
            "words that a code must have as a constraint",
        ),
        (options.certificate == "", "--certificate needs the name of a directory"),
        (
            options.certificate and (options.limit or options.verify),
            "--certificate cannot go with --limit or --verify",
        ),
        (
            options.certificate and (method, backend) not in _CERTIFIED,
            "--certificate searches by clause learning, so it takes no other --method or --backend",
        ),
    ]
    for applies, message in refusals:
        if applies:
            raise ClassifyError(message)
    if backend == LATTICE:
        check_is_on(LATTICE, options.without, "the backend 'lattice'")
    if options.certificate:
        check_is_on("learning", options.without, "--certificate")
    return replace(options, backend="sat" if options.certificate else backend, method=method)
