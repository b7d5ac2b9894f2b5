"""A map whose values are subsets, held as the relation between each key and the items of its value.

The atoms of such a shape go key by key. Only the answers are in the spec's own terms, so the
subsets are never listed.
"""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from classify.problem.problem import Problem, Shape
from classify.problem.values import Value, map_member, sort_key


def atoms_by_key(shape: Shape) -> dict[Value, range]:
    assert shape.set_map
    width = len(shape.set_map.items)
    return {
        key: shape.atoms[i * width : (i + 1) * width] for i, key in enumerate(shape.set_map.keys)
    }


def every_value(shape: Shape) -> list[Value]:
    """In the order of the declaration."""
    assert shape.set_map
    _, items, size = shape.set_map
    sizes = range(len(items) + 1) if size is None else [size]
    return [frozenset(part) for k in sizes for part in itertools.combinations(items, k)]


def declared_shape(shape: Shape, members: Iterable[Value] = ()) -> Shape:
    """As the spec declares it, but with only the values that these members have, or any one."""
    if not shape.set_map:
        return shape
    keys, items, size = shape.set_map
    used = {member[-1] for member in members} or {frozenset(items[:size])}
    values = tuple(sorted(used, key=lambda value: (len(value), sort_key(value))))
    own = tuple(map_member(key, value) for key in keys for value in values)
    return Shape(shape.name, "map", own, range(len(own)), keys, values)


def with_declared_shapes(problem: Problem, members: Mapping[str, Sequence[Value]]) -> Problem:
    """For output. `members` are by unknown."""
    if not any(shape.set_map for shape in problem.find):
        return problem
    shapes = (declared_shape(shape, members.get(shape.name, ())) for shape in problem.find)
    return replace(problem, find=tuple(shapes))
