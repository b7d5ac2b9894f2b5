"""The images of terms under a permutation of the atoms."""

import functools
from collections.abc import Callable, Mapping, Sequence

from classify.problem.circuit import Node, renaming
from classify.problem.problem import Permutation
from classify.problem.terms import (
    Apply,
    Cell,
    Constant,
    Key,
    Sort,
    Table,
    Term,
    TermBuilder,
    parts_of,
)
from classify.problem.values import UNMOVED, image

NO_IMAGE = 0  # no literal, and its own negative


def term_images(
    builder: TermBuilder,
    nodes: Mapping[int, Term],
    atoms: Sequence[int],
    points: Permutation | None,
) -> Callable[[int], int]:
    """The map of literals. It gives NO_IMAGE for a term that reads a table whose atoms do not just
    follow their keys and values, as under `values_per`: only its cases have images."""
    images = {atom + 1: moved + 1 for atom, moved in enumerate(atoms)}
    renamed = renaming(images)
    action = _Action(renamed, points or UNMOVED)
    vertices = dict(enumerate(points or ()))
    lost: set[int] = set()
    for variable, term in nodes.items():
        if lost and not lost.isdisjoint(map(abs, parts_of(term))):
            moved = NO_IMAGE
        elif isinstance(term, Node):
            moved = builder.rebuilt(term, renamed, vertices)
        elif isinstance(term, Cell | Apply) and not action.relabels(term.table):
            moved = NO_IMAGE
        elif isinstance(term, Cell):
            moved = builder.define(Cell(term.table, action.on_key(term.table, term.key)))
        elif isinstance(term, Apply):
            moved = builder.define(Apply(term.table, tuple(map(renamed, term.arguments))))
        elif isinstance(term, Constant):
            position = action.on_sort(term.sort).get(term.position)
            moved = NO_IMAGE if position is None else builder.define(Constant(term.sort, position))
        else:
            moved = builder.equal(renamed(term.left), renamed(term.right))
        images[variable] = moved
        if moved == NO_IMAGE:
            lost.add(variable)
    return renamed


class _Action:
    """Of a permutation of the points, on sorts and tables."""

    def __init__(self, renamed: Callable[[int], int], points: Sequence[int]) -> None:
        self._renamed, self._points = renamed, points
        self.on_sort = functools.cache(self._on_sort)
        self.relabels = functools.cache(self._relabels)

    def on_key(self, table: Table, key: Key) -> Key:
        return tuple([self.on_sort(sort)[position] for sort, position in zip(table.arguments, key)])

    def _on_sort(self, sort: Sort) -> dict[int, int]:
        """Empty if some value leaves the sort."""
        positions = {value: i for i, value in enumerate(image(sort.values, UNMOVED))}
        moved = image(sort.values, self._points)
        if positions.keys() != set(moved):
            return {}
        return {i: positions[value] for i, value in enumerate(moved)}

    def _relabels(self, table: Table) -> bool:
        """Whether the atom for f(x) = y goes to the one for f(gx) = gy, for all x and y."""
        values = self.on_sort(table.values) if table.values else {0: 0}
        if not values or not all(map(self.on_sort, table.arguments)):
            return False
        for key, variables in table.cells.items():
            moved = table.cells[self.on_key(table, key)]
            if any(self._renamed(variables[i]) != moved[j] for i, j in values.items()):
                return False
        return True
