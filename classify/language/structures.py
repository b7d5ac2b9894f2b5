"""The structure functions: predicates while grounding, direct answers on constants."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace

from classify.errors import ExpressionError
from classify.language.symbolic import (
    Context,
    Measure,
    Symbolic,
    constants_of,
    describe,
    items_of,
    truth,
)
from classify.language.unknowns import Unknown
from classify.problem.circuit import TRUE, Edge, Predicate
from classify.problem.values import Element, Value, brief, in_order


def _leaves(member: Value) -> list[tuple[int, Value]]:
    """(role, leaf) pairs: a role for each position of a tuple, one for all of a set."""
    if isinstance(member, Element) or not isinstance(member, tuple | frozenset):
        raise ExpressionError(
            f"structure functions read edges, arcs or blocks, not {brief(member)}"
        )
    leaves = []
    for role, part in enumerate(member if isinstance(member, tuple) else [member]):
        is_block = isinstance(part, frozenset) and not isinstance(part, Element)
        leaves += [(role, leaf) for leaf in (in_order(part) if is_block else [part])]
    return leaves


def _vertex(leaf: Value, unmoved: dict[Value, int]) -> int:
    if isinstance(leaf, Element):
        return leaf.point
    if isinstance(leaf, frozenset):
        raise ExpressionError("structure functions cannot read sets nested in sets")
    return unmoved.setdefault(leaf, -1 - len(unmoved))


def _structure(
    context: Context, sets: Mapping[str, Sequence[Value]], kind: str, collection: Value
) -> Predicate:
    items = items_of(context, collection)
    if any(isinstance(member, Symbolic) for member, _ in items):
        raise ExpressionError("put set(...) round edges whose ends depend on the unknowns")
    is_unknown = isinstance(collection, Unknown)
    domain = collection.domain.shape.members if is_unknown else [member for member, _ in items]
    context.spend(len(domain))
    unmoved: dict[Value, int] = {}
    leaves = [leaf for member in domain for _, leaf in _leaves(member)]
    vertices = {_vertex(leaf, unmoved) for leaf in leaves}
    for owner in {leaf.owner for leaf in leaves if isinstance(leaf, Element)}:
        vertices.update(element.point for element in sets[owner])
    edges = [
        (guard, tuple(sorted((role, _vertex(leaf, unmoved)) for role, leaf in _leaves(member))))
        for member, guard in items
    ]
    directed = bool(domain) and all([r for r, _ in _leaves(m)] == [0, 1] for m in domain)
    return Predicate(kind, 0, frozenset(vertices), tuple(sorted(edges)), directed)


def _pattern(pattern: Value, collection: Value, context: Context) -> tuple[Edge, ...]:
    """Number the pattern's vertices. A 0 among the rows is not the 0 among the columns."""
    members = constants_of(pattern)
    if not members:
        raise ExpressionError("the pattern is empty")
    is_unknown = isinstance(collection, Unknown)
    items = items_of(context, collection)
    domain = collection.domain.shape.members if is_unknown else [member for member, _ in items]
    owners: dict[int, set[str]] = {}
    for member in domain:
        for role, leaf in _leaves(member):
            owners.setdefault(role, set()).add(getattr(leaf, "owner", ""))
    numbers: dict[Hashable, int] = {}
    edges = []
    for member in members:
        if domain and isinstance(member, tuple) != isinstance(domain[0], tuple):
            raise ExpressionError(
                f"the pattern holds {describe(member)}, but the members are like {brief(domain[0])}"
            )
        keys = [(r, (frozenset(owners.get(r, ())), leaf)) for r, leaf in _leaves(member)]
        edges.append(tuple(sorted((r, numbers.setdefault(k, len(numbers))) for r, k in keys)))
    return tuple(edges)


def _settle(context: Context, predicate: Predicate, ceiling: int | None) -> Value:
    if all(literal == TRUE for literal, _ in predicate.edges):
        from classify.language.direct_structures import evaluate  # networkx is slow to import

        return evaluate(predicate)
    if ceiling is None:
        return truth(context.builder.define(predicate))
    return Measure(predicate, ceiling)


def structure_functions(sets: Mapping[str, Sequence[Value]]) -> dict[str, Callable[..., Value]]:
    def property_(kind: str) -> Callable[..., Value]:
        def function(context: Context, edges: Value) -> Value:
            predicate = _structure(context, sets, kind, edges)
            return _settle(context, predicate, len(predicate.vertices) if kind == "girth" else None)

        return function

    def counter(kind: str) -> Callable[..., Value]:
        def function(context: Context, edges: Value, pattern: Value) -> Value:
            predicate = _structure(context, sets, kind, edges)
            predicate = replace(predicate, pattern=_pattern(pattern, edges, context))
            size = len(predicate.pattern)
            return _settle(context, predicate, math.comb(len(predicate.edges), size))

        return function

    properties = ("connected", "strongly_connected", "acyclic", "bipartite", "planar", "girth")
    return {kind: property_(kind) for kind in properties} | {
        kind: counter(kind) for kind in ("copies", "induced_copies")
    }
