"""Canonical forms by pynauty, as a second opinion. They are never compared with the core's."""

import hashlib
from collections.abc import Sequence

import pynauty

from classify import _core
from classify.problem.flattening import ColouredEdge, Flattener
from classify.problem.problem import Permutation, Problem

_MAX_LISTED = 5000


def coloured_certificate(colours: Sequence[object], neighbours: dict[int, list[int]]) -> bytes:
    """pynauty's certificate ignores the colours, so the cells and their sizes go with it."""
    cells: dict[str, set[int]] = {}
    for vertex, colour in enumerate(colours):
        cells.setdefault(repr(colour), set()).add(vertex)
    names = sorted(cells)
    if not names:
        return b""
    graph = pynauty.Graph(len(colours), False, neighbours, [cells[name] for name in names])
    sizes = [(name, len(cells[name])) for name in names]
    return hashlib.sha256(repr(sizes).encode() + pynauty.certificate(graph)).digest()


def can_label(problem: Problem) -> bool:
    """nauty knows only groups that a coloured graph defines; others are listed, if small."""
    group = problem.group
    return _core.Chain(group.listed_generators, len(problem.points)).order() <= _MAX_LISTED


class NautyLabeller:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.flattener = Flattener(problem.points)
        self.flattener.preserve(problem.group.preserved)
        # Copies of a member differ in colour, since pynauty would merge parallel edges.
        self.edges = [self.flattener.edge((a.unknown, a.layer), a.member) for a in problem.atoms]
        self.listed = _elements(problem.group.listed_generators, len(problem.points))

    def form(self, atoms: Sequence[int]) -> bytes:
        images = [atoms, *([twist.atoms[a] for a in atoms] for twist in self.problem.group.twists)]
        return min(form for image in images for form in self._forms(image))

    def _forms(self, atoms: Sequence[int]) -> list[bytes]:
        colours: list[object] = [("vertex", colour) for colour in self.flattener.colours]
        neighbours: dict[int, list[int]] = {}
        edges: list[ColouredEdge] = self.flattener.fixed_edges + [self.edges[a] for a in atoms]
        for colour, entries in edges:
            own = neighbours[len(colours)] = []
            colours.append(("edge", colour))
            roles = {role for role, _ in entries}
            # A role shows in the vertex's colour where each role has a set to itself.
            is_plain = len({(r, self.flattener.colours[v]) for r, v in entries}) == len(
                {self.flattener.colours[v] for _, v in entries}
            )
            if is_plain:
                colours[-1] = (
                    "edge",
                    colour,
                    sorted({(r, self.flattener.colours[v]) for r, v in entries}),
                )
                own += [vertex for _, vertex in entries]
            for role in () if is_plain else sorted(roles):
                own.append(len(colours))
                neighbours[len(colours)] = [vertex for r, vertex in entries if r == role]
                colours.append(("role", role))
        forms = []
        for element in self.listed:
            for point in self.problem.group.listed:
                colours[point] = ("at", element[point])
            forms.append(coloured_certificate(colours, neighbours))
        return forms


def _elements(generators: Sequence[Permutation], degree: int) -> list[Permutation]:
    elements = [tuple(range(degree))]
    seen = set(elements)
    for element in elements:
        for generator in generators:
            product = tuple([generator[image] for image in element])
            if product not in seen:
                seen.add(product)
                elements.append(product)
    return elements
