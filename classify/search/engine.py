"""A ground problem loaded into the core, reduced by its prescribed group if it has one."""

import itertools
from collections.abc import Sequence
from functools import cached_property

from classify import _core
from classify.backends.dlx import DlxBackend, add_choice_sums, load_model
from classify.encoders.exact_cover import as_row
from classify.problem.circuit import Builder, Circuit, substitute
from classify.problem.problem import Problem
from classify.problem.values import elements_in
from classify.search.relation import Relation, relation_of
from classify.search.rows import Rows, rows_of
from classify.symmetry.groups import native_symmetry
from classify.symmetry.views import view_of

_MAX_TRIPLE_POINTS = 63


def orbits_of(degree: int, generators: Sequence[Sequence[int]]) -> list[list[int]]:
    orbits: dict[int, list[int]] = {}
    for point, least in enumerate(_core.orbits(degree, generators)):
        orbits.setdefault(least, []).append(point)
    return list(orbits.values())


class Engine:
    """The search sees `circuit` and `symmetry`: those of `searched`, which is the problem or a view
    of it, and with H, orbits of its atoms under H's normalizer."""

    def __init__(self, problem: Problem, *, verify: bool) -> None:
        self.problem = problem
        self.full_symmetry = native_symmetry(problem.points, problem.group, problem.atoms)
        view = view_of(problem)
        searched = self.searched = view.problem if view else problem
        self.symmetry, self.circuit = self.full_symmetry, searched.circuit
        if view:
            self.symmetry = native_symmetry(searched.points, searched.group, searched.atoms)
        self.orbits = [[atom] for atom in range(len(searched.atoms))]
        if problem.prescribed:
            actions = [self.symmetry.action_of_points(h) for h in problem.prescribed]
            self.orbits = orbits_of(len(searched.atoms), actions)
            self.symmetry = self.symmetry.normalizer(problem.prescribed, self.orbits)
            self.circuit = _kramer_mesner(searched.circuit, self.orbits)
        if view:
            self.orbits = [sorted({view.originals[a] for a in orbit}) for orbit in self.orbits]
        # Whether the searched atoms are the spec's own. Otherwise each stands for its `orbits`.
        self.is_direct = not view and not problem.prescribed
        self.atoms = len(self.orbits)
        # Whichever backend lists the completions, the core finds the seeds with this one.
        self.model = DlxBackend(self.circuit, self.atoms).model
        if self.is_direct:
            add_choice_sums(self.model, self.circuit, _choices(problem))
        layers = [problem.atoms[orbit[0]].layer for orbit in self.orbits]
        self.space = _core.Space(
            self.symmetry, self.model, layers, _has_linear_triples(searched), verify
        )
        self.space.cosets = [t.atoms for t in problem.group.cosets] if self.is_direct else []
        self.labeller = _core.Labeller(self.symmetry)
        self.order, self.generators = self.labeller.group([])
        self.goal = _core.Goal(
            self.full_symmetry,
            [coset.atoms for coset in problem.group.cosets],
            problem.prescribed,
            [] if self.is_direct else self.orbits,
            load_model(problem.statistics_circuit, len(problem.atoms), outputs=True),
            [(statistic.constant, statistic.terms) for statistic in problem.statistics],
        )

    @cached_property
    def atom_orbits(self) -> list[list[int]]:
        """The orbits of the searched group on the searched atoms."""
        return orbits_of(self.atoms, [self.symmetry.action(g) for g in self.generators])

    @cached_property
    def orbit_of(self) -> dict[int, list[int]]:
        """The orbit under H of each of the spec's own atoms."""
        return {atom: orbit for orbit in self.orbits for atom in orbit}

    @cached_property
    def point_orbit(self) -> list[int]:
        """The least point of each point's orbit under the searched group."""
        points = len(self.problem.points)
        return _core.orbits(points, [generator[:points] for generator in self.generators])

    @cached_property
    def relation(self) -> Relation | None:
        return relation_of(self.searched)

    @cached_property
    def rows(self) -> dict[str, Rows]:
        """By the name of the set, for each set whose elements have rows."""
        names = self.problem.sets if self.model.has_gates else ()
        return {name: rows for name in names if (rows := rows_of(self.searched, name))}

    @cached_property
    def checker(self) -> _core.Checker:
        return _core.Checker(self.model)

    @cached_property
    def full_checker(self) -> _core.Checker:
        """A checker on the spec's own atoms."""
        if self.is_direct:
            return self.checker
        return _core.Checker(load_model(self.problem.circuit, len(self.problem.atoms)))


def _choices(problem: Problem) -> list[range]:
    return [
        range(first + 1, first + 1 + len(shape.values))
        for shape in problem.find + problem.exists
        if shape.values
        for first in shape.atoms[:: len(shape.values)]
    ]


def _kramer_mesner(circuit: Circuit, orbits: list[list[int]]) -> Circuit:
    """An object that H fixes is a union of orbits. Its witnesses need not be."""
    inputs = {atom + 1: number + 1 for number, orbit in enumerate(orbits) for atom in orbit}
    removed = len(inputs) - len(orbits)
    inputs |= {v: v - removed for v in range(len(inputs) + 1, circuit.inputs + 1)}
    builder = Builder(circuit.inputs - removed)
    renamed = substitute(builder, circuit.nodes, inputs)
    return builder.circuit(map(renamed, circuit.roots), map(renamed, circuit.late))


def _has_linear_triples(problem: Problem) -> bool:
    """Whether every atom is on three points, and some item keeps each pair to one atom."""
    if len(problem.points) > _MAX_TRIPLE_POINTS:
        return False
    covering: dict[tuple[int, ...], set[int]] = {}
    for variable, atom in enumerate(problem.atoms, 1):
        points = sorted(element.point for element in elements_in(atom.moved))
        if len(points) != 3 or len(set(points)) != 3 or _nests_in_a_set(atom.moved):
            return False
        for pair in itertools.combinations(points, 2):
            covering.setdefault(pair, set()).add(variable)
    exclusive: dict[int, list[frozenset[int]]] = {}
    for row in (as_row(problem.circuit, root) for root in problem.circuit.roots):
        if row.high <= 1:
            members = frozenset(row.literals)
            for literal in members:
                exclusive.setdefault(literal, []).append(members)
    return all(
        len(atoms) == 1 or any(atoms <= row for row in exclusive.get(min(atoms), ()))
        for atoms in covering.values()
    )


def _nests_in_a_set(value: object, in_set: bool = False) -> bool:
    if not isinstance(value, tuple | frozenset) or hasattr(value, "point"):
        return False
    return in_set or any(_nests_in_a_set(part, isinstance(value, frozenset)) for part in value)
