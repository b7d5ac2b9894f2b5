"""Atoms that imply each other, as one: the six entries of a Steiner quasigroup are one triple.

Each implication read here is a root or part of one, so it holds in every solution. All the roots
are read alike, so G permutes the classes.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from classify.problem.circuit import FALSE, TRUE, Gate, cone_of
from classify.problem.lowering import expand
from classify.problem.problem import Atom, Problem, Shape
from classify.problem.terms import Apply, Cell, Constant, Equal, TermBuilder, Terms, parts_of
from classify.problem.values import UNMOVED, Value, elements_in, image
from classify.search.views.recoding import Recoding, RecodingKind, Spelling

_MOST_IMPLIED = 24  # by one atom, for its class to be looked for

Implication = tuple[int, int]  # of two variables


class AsEquivalents(RecodingKind):
    name = "equivalents"

    def recoding(self, problem: Problem) -> Recoding | None:
        terms, count = problem.terms, len(problem.atoms)
        if any(shape.copies > 1 for shape in problem.find):
            return None
        read = {root: own for root in terms.roots if (own := _implications(terms, root))}
        implications = [pair for own in read.values() for pair in own]
        rest = [root for root in terms.roots if root not in read]
        if not implications:
            return None
        nodes = cone_of(dict(terms.nodes), rest, parts_of)
        if any(type(term) is Apply for term in nodes.values()):
            return None  # the tables propagate more than the circuit of an application does
        classes, settled = _classes(problem, implications)
        if all(len(own) == 1 for own in classes):
            return None
        find: list[Shape] = []
        inputs = dict(settled)
        for shape in problem.find:
            first = find[-1].atoms.stop if find else 0
            owned = [own for own in classes if own[0] - 1 in shape.atoms]
            inputs |= {v: number for number, own in enumerate(owned, first + 1) for v in own}
            atoms = [[problem.atoms[v - 1] for v in own if v - 1 in shape.atoms] for own in owned]
            if atoms:
                members = _members(atoms)
                find.append(Shape(shape.name, "set", members, range(first, first + len(members))))

        def roots(builder: TermBuilder, witnesses: Mapping[int, int]) -> Iterator[int]:
            renamed = expand(builder, nodes, {**inputs, **witnesses})
            yield from map(renamed, rest)
            yield from (-builder.both(renamed(a), -renamed(b)) for a, b in implications)

        spellings = [Spelling(inputs[variable]) for variable in range(1, count + 1)]
        step = f"take the atoms that imply each other as one member, of {len(classes)} possible"
        return Recoding(find, spellings, roots, step)


def _implications(terms: Terms, root: int) -> list[Implication]:
    """That together say what the root does, where each cell has one value; or none."""
    term = terms.nodes.get(abs(root))
    if type(term) is Gate and root < 0 and not term.weights and len(term.literals) == 2:
        first, second = term.literals
        if max(abs(first), abs(second)) > terms.inputs:
            return []
        if first > 0 and term.low == term.high == 1:
            return [(first, second), (second, first)]
        return [(second, -first)] if first < 0 < second and term.is_conjunction else []
    if type(term) is not Equal or root < 0:
        return []
    if agreements := terms.agreements(root):
        return [*agreements, *((second, first) for first, second in agreements)]
    left, right = terms.nodes[term.left], terms.nodes[term.right]
    applied, result = (left, right) if type(left) is Apply else (right, left)
    if type(applied) is not Apply or type(result) is not Constant:
        return []
    arguments = [terms.nodes[argument] for argument in applied.arguments]
    cell, *others = (argument for argument in arguments if type(argument) is not Constant)
    if others or type(cell) is not Cell:
        return []
    keys = (
        tuple(part.position if type(part) is Constant else value for part in arguments)
        for value in range(len(cell.variables))
    )
    return [(v, applied.table.cells[key][result.position]) for v, key in zip(cell.variables, keys)]


def _classes(
    problem: Problem, implications: Sequence[Implication]
) -> tuple[list[list[int]], dict[int, int]]:
    """Of the variables of the object that are left open, and the values of the others."""
    count, roots = len(problem.atoms), set(problem.terms.roots)
    cell_of = {variable: cell for cell in problem.choices for variable in cell}
    true = {v for v in range(1, count + 1) if v in roots}
    false = {v for v in range(1, count + 1) if -v in roots}
    false |= {other for v in true for other in cell_of.get(v, ()) if other != v}
    following: defaultdict[int, list[int]] = defaultdict(list)
    for first, second in implications:
        following[first].append(second)
    implied = {v: _implied(v, following) for v in range(1, count + 1)}
    # Each value comes from the roots that it is substituted in, so a contradiction makes one false.
    settled = dict.fromkeys(true, TRUE)
    for variable, own in implied.items():
        cells = [cell_of[other] for other in own if other in cell_of]
        if not own.isdisjoint(false) or len(set(cells)) < len(cells):
            settled[variable] = FALSE
    classes = {
        tuple(sorted(o for o in own if o not in settled and v in implied.get(o, ()))): None
        for v, own in implied.items()
        if v not in settled
    }
    return list(map(list, classes)), settled


def _implied(variable: int, following: Mapping[int, Sequence[int]]) -> set[int]:
    """With itself; and that alone if they are too many."""
    found = [variable]
    for reached in found:
        found += {*following.get(reached, ())}.difference(found)
        if len(found) > _MOST_IMPLIED:
            return {variable}
    return set(found)


def _members(classes: Sequence[Sequence[Atom]]) -> tuple[Value, ...]:
    """A value for each class that G moves as it moves the class."""
    pooled = tuple(_pooled([atom.moved for atom in atoms]) for atoms in classes)
    if None not in pooled and len({image(member, UNMOVED) for member in pooled}) == len(pooled):
        return pooled
    return tuple(frozenset(atom.moved for atom in atoms) for atoms in classes)


def _pooled(members: Sequence[Value]) -> Value:
    """The parts that they share, and then the set of the elements in the other parts."""
    if len(members) == 1:
        return members[0]
    if any(type(member) is not tuple or len(member) != len(members[0]) for member in members):
        return None
    shared, elements = [], []
    for parts in zip(*members):
        if len({image(part, UNMOVED) for part in parts}) == 1:
            shared.append(parts[0])
        else:
            elements += elements_in(parts)
    if len({element.owner for element in elements}) != 1:
        return None
    return (*shared, frozenset(elements)) if shared else frozenset(elements)
