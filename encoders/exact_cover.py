"""Exact cover with multiplicities and side constraints.

The atoms are the options. An item is a sum of options that must lie between two bounds; every
other constraint stays a side constraint on literals.
"""

from typing import NamedTuple

from classify.problem.circuit import TRUE, Circuit, Gate, Predicate


class ExactCover(NamedTuple):
    options: int
    witnesses: int
    variables: int
    items: tuple[Gate, ...]
    side_constraints: tuple[tuple[int, Gate], ...]  # (literal, gate): the two are equivalent
    predicates: tuple[tuple[int, Predicate], ...]
    late: tuple[int, ...]


def as_row(circuit: Circuit, root: int) -> Gate:
    """A root as bounds on a sum, with positive literals where negating them all gives that."""
    gate = circuit.nodes.get(abs(root))
    if not isinstance(gate, Gate) or (root < 0 and gate.low > 0 and gate.high < gate.total):
        gate = Gate((root,), None, 1, 1)
    elif root < 0:
        low, high = (0, gate.low - 1) if gate.low else (gate.high + 1, gate.total)
        gate = Gate(gate.literals, gate.weights, low, high)
    if all(literal < 0 for literal in gate.literals):
        negated = tuple([-literal for literal in gate.literals])
        return Gate(negated, gate.weights, gate.total - gate.high, gate.total - gate.low)
    return gate


def encode_exact_cover(circuit: Circuit, options: int, outputs: bool = False) -> ExactCover:
    """With `outputs`, every node is kept, though no constraint reads it."""
    rows = [as_row(circuit, root) for root in circuit.roots]
    needed = {abs(literal) for row in rows for literal in row.literals}
    needed.update(map(abs, circuit.late))
    gates, predicates = [], []
    for variable in reversed(list(circuit.nodes)):
        node = circuit.nodes[variable]
        if variable not in needed and not outputs:
            continue
        if isinstance(node, Gate):
            gates.append((variable, node))
            needed.update(map(abs, node.literals))
        else:
            predicates.append((variable, node))
            needed.update(abs(literal) for literal, _ in node.edges)
    items, others = [], []
    for row in rows:
        if min(row.literals) > 0 and max(row.literals) <= options:
            items.append(row)
        else:
            others.append((TRUE, row))
    return ExactCover(
        options,
        circuit.inputs - options,
        circuit.variables,
        tuple(items),
        (*others, *reversed(gates)),
        tuple(reversed(predicates)),
        circuit.late,
    )
