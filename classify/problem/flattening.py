"""Nested values as coloured edges over vertices, which is what the labeller reads."""

from collections.abc import Hashable, Sequence

from classify.problem.circuit import Edge
from classify.problem.problem import Atom, Group, Problem
from classify.problem.values import Element, Value, elements_in, in_order

ColouredEdge = tuple[int, Edge]


class Flattener:
    """Numbers colours, roles and vertices. Points come first among the vertices.

    A role is a position in the nesting. Inside a set positions say nothing, so a compound part
    of a set becomes a helper vertex, tied to its own parts by a fixed edge.
    """

    def __init__(self, points: Sequence[Value]) -> None:
        self._numbers: dict[Hashable, int] = {}
        self._roles: dict[Hashable, int] = {"helper": 0}
        self._helpers: dict[ColouredEdge, int] = {}
        self.colours = [self._colour(("set", element.owner)) for element in points]
        self.fixed_edges: list[ColouredEdge] = []

    def edge(self, label: Hashable, value: Value) -> ColouredEdge:
        entries: list[tuple[int, int]] = []
        skeleton = self._walk(value, (), entries)
        return self._colour((label, skeleton)), tuple(sorted(entries))

    def preserve(self, constants: Sequence[Value]) -> None:
        for number, constant in enumerate(constants):
            whole = isinstance(constant, Element) or not isinstance(constant, frozenset)
            for part in [constant] if whole else in_order(constant):
                self.fixed_edges.append(self.edge(("preserved", number), part))

    def _colour(self, key: Hashable) -> int:
        return self._numbers.setdefault(key, len(self._numbers))

    def _role(self, path: Hashable) -> int:
        return self._roles.setdefault(path, len(self._roles))

    def _walk(self, value: Value, path: tuple[int, ...], entries: list[tuple[int, int]]) -> Value:
        """Collect the entries, and return what is left when the elements are taken out."""
        if isinstance(value, Element):
            entries.append((self._role(path), value.point))
            return None
        if isinstance(value, tuple):
            return tuple([self._walk(part, (*path, i), entries) for i, part in enumerate(value)])
        if not isinstance(value, frozenset):
            return value
        role, unmoved = self._role((*path, -1)), []
        for part in in_order(value):
            if isinstance(part, Element):
                entries.append((role, part.point))
            elif elements_in(part):
                entries.append((role, self._helper(part)))
            else:
                unmoved.append(part)
        return frozenset(unmoved)

    def _helper(self, value: Value) -> int:
        colour, entries = edge = self.edge("helper", value)
        if edge not in self._helpers:
            self._helpers[edge] = len(self.colours)
            self.colours.append(colour)
            self.fixed_edges.append((colour, ((0, self._helpers[edge]), *entries)))
        return self._helpers[edge]


def flatten(
    points: Sequence[Value], group: Group, atoms: Sequence[Atom]
) -> tuple[Flattener, list[ColouredEdge]]:
    """The fixed structure, and one edge for each atom. Copies of a member differ in colour."""
    flattener = Flattener(points)
    flattener.preserve(group.preserved)
    return flattener, [flattener.edge((atom.unknown, atom.layer), atom.moved) for atom in atoms]


def flattened(problem: Problem) -> tuple[Flattener, list[ColouredEdge]]:
    return flatten(problem.points, problem.group, problem.atoms)
