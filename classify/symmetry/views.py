"""A view: other atoms for the same objects, under the same group, that are easier to search."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from classify.problem.lowering import expand
from classify.problem.problem import Atom, Guises, Permutation, Problem
from classify.problem.terms import TermBuilder, Terms
from classify.problem.values import UNMOVED, image
from classify.symmetry.invariance import Move, closed_under

_GROWTH = 8  # of the terms: a constraint on two elements has four versions, on three eight


class View(NamedTuple):
    """Its problem serves only the search: it has no statistics, and no `also` rules."""

    problem: Problem
    originals: tuple[int, ...]  # for each of its atoms, the spec's atom that it is equivalent to


def view_of(problem: Problem) -> View | None:
    """Each guise of an atom becomes an atom. A matrix of signs turns into the 0/1 matrix on its
    rows, its columns and their negatives, which needs no helper vertices and has rows."""
    if not any(isinstance(atom.moved, Guises) for atom in problem.atoms):
        return None
    atoms: list[Atom] = []
    variables: list[range] = []
    for atom in problem.atoms + problem.witness_atoms:
        guises = atom.moved.order if isinstance(atom.moved, Guises) else [atom.moved]
        variables.append(range(len(atoms) + 1, len(atoms) + 1 + len(guises)))
        atoms += [atom._replace(moved=guise) for guise in guises]
    originals = tuple(i for i, own in enumerate(variables[: len(problem.atoms)]) for _ in own)
    moves = [Move("", _action(atoms, g), g) for g in problem.group.generators]
    terms = _by_one_guise(problem, variables, moves) or _by_all_guises(problem, variables)
    group = replace(problem.group, cosets=(), rules=())
    own = tuple(atoms[: len(originals)])
    return View(replace(problem, atoms=own, terms=terms, statistics=(), group=group), originals)


def _action(atoms: Sequence[Atom], generator: Permutation) -> list[int]:
    def key(atom: Atom, permutation: Sequence[int]) -> object:
        return atom.unknown, atom.layer, image(atom.moved, permutation)

    place = {key(atom, UNMOVED): number for number, atom in enumerate(atoms)}
    return [place[key(atom, generator)] for atom in atoms]


def _agreement(builder: TermBuilder, variables: Sequence[range]) -> list[int]:
    return [-builder.both(a, -b) for own in variables for a in own for b in own if a != b]


def _by_one_guise(
    problem: Problem, variables: Sequence[range], moves: Sequence[Move]
) -> Terms | None:
    """The constraints on the first guises, with all their images. None if those are too many."""
    terms, builder = problem.terms, TermBuilder(variables[-1].stop - 1)
    renamed = expand(builder, terms.nodes, {i: own[0] for i, own in enumerate(variables, 1)})
    roots = builder.split([*map(renamed, terms.roots), *_agreement(builder, variables)])
    closed = closed_under(builder, [], list(roots), moves, _GROWTH * len(builder.nodes))
    return None if closed is None else builder.terms(closed, map(renamed, terms.late))


def _by_all_guises(problem: Problem, variables: Sequence[range]) -> Terms:
    terms, builder = problem.terms, TermBuilder(variables[-1].stop - 1)
    inputs = {i: builder.all_of(own) for i, own in enumerate(variables, 1)}
    renamed = expand(builder, terms.nodes, inputs)
    roots = [*map(renamed, terms.roots), *_agreement(builder, variables)]
    return builder.terms(roots, map(renamed, terms.late))
