"""What can be done with a catalogue: check it, or reduce it to canonical forms."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from classify import _core
from classify.catalogues.reading import Entry
from classify.errors import CheckError
from classify.runs.classification import Classification
from classify.search.engine import Engine
from classify.search.validity import Judge


@dataclass
class Verdict:
    labeller: str
    objects: int = 0
    faults: list[str] = field(default_factory=list)
    missing: int | None = None  # None: not looked for
    missing_examples: list[_core.Record] = field(default_factory=list)


def canonical_form(engine: Engine) -> Callable[[Sequence[int]], tuple[int, ...]]:
    """One member of the class, the same for all its members."""
    labeller, twists = _core.Labeller(engine.full_symmetry), engine.problem.group.twists

    def form(atoms: Sequence[int]) -> tuple[int, ...]:
        images = [atoms, *([twist.atoms[atom] for atom in atoms] for twist in twists)]
        return tuple(min(labeller.canonical(image) for image in images))

    return form


def verify_catalogue(job: Classification, entries: Iterable[Entry], complete: bool) -> Verdict:
    from classify.catalogues import nauty

    problem = job.engine.problem
    form: Callable[[Sequence[int]], object]
    if nauty.can_label(problem):
        verdict, form = Verdict("pynauty"), nauty.NautyLabeller(problem).form
    else:
        verdict, form = Verdict("core"), canonical_form(job.engine)
    judge = Judge(job.executor.compiled, job.engine)
    places: dict[object, str] = {}
    try:
        for entry in entries:
            verdict.objects += 1
            if cause := judge.fault(entry.atoms):
                verdict.faults.append(f"{entry.place} is invalid: {cause}")
            elif (key := form(entry.atoms)) in places:
                verdict.faults.append(f"{places[key]} and {entry.place} are isomorphic")
            else:
                places[key] = entry.place
    except CheckError as error:
        verdict.faults.append(str(error))
        return verdict
    if complete:
        verdict.missing, found = 0, 0
        for record in job.records():
            is_missing = form(record.atoms) not in places
            verdict.missing += is_missing
            found += not is_missing
            if is_missing and len(verdict.missing_examples) < 3:
                verdict.missing_examples.append(record)
        if found != len(places):
            verdict.faults.append(
                f"the search met {found} of the catalogue's {len(places)} classes"
            )
    return verdict


def distinct_classes(job: Classification, entries: Iterable[Entry]) -> Iterator[_core.Record]:
    """The canonical form of each class, as it first turns up."""
    engine = job.engine
    form, describer = canonical_form(engine), _core.Describer(engine.goal)
    seen: set[bytes] = set()
    for entry in entries:
        canonical = form(entry.atoms)
        key = array("I", canonical).tobytes()
        if key in seen:
            continue
        seen.add(key)
        if engine.full_checker.witness(entry.atoms) is None or not describer.has_prescribed(
            canonical
        ):
            cause = Judge(job.executor.compiled, engine).fault(entry.atoms)
            raise CheckError(f"{entry.place} is invalid: {cause}")
        yield describer.describe(canonical)
