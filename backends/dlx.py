"""The built-in backend: an exact cover model, loaded into the core's own kernels."""

from classify import _core
from classify.encoders.exact_cover import encode_exact_cover
from classify.problem.circuit import TRUE, Circuit, Edge


def load_model(circuit: Circuit, atoms: int, outputs: bool = False) -> _core.Model:
    cover = encode_exact_cover(circuit, atoms, outputs)
    sums = [(TRUE, *item) for item in cover.items]
    sums += [(output, *gate) for output, gate in cover.side_constraints]
    numbers: dict[object, int] = {}
    structures: list[tuple[int, bool, list[int], list[Edge], tuple[Edge, ...]]] = []
    predicates = []
    for output, predicate in cover.predicates:
        key = predicate.vertices, predicate.edges, predicate.pattern
        if key not in numbers:
            numbers[key] = len(structures)
            place = {vertex: i for i, vertex in enumerate(sorted(predicate.vertices))}
            edges = [tuple((role, place[v]) for role, v in edge) for _, edge in predicate.edges]
            literals = [literal for literal, _ in predicate.edges]
            structures.append((len(place), predicate.directed, literals, edges, predicate.pattern))
        kind = _core.Property[predicate.kind]
        predicates.append((output, kind, min(predicate.argument, 1 << 62), numbers[key]))
    return _core.Model(
        atoms, cover.witnesses, cover.variables, sums, structures, predicates, cover.late
    )
