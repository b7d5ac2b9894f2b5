"""The model in the languages of outside solvers. Its solutions are the labelled objects."""

import itertools
from collections.abc import Iterator, Sequence

from classify.encoders.cnf import encode_cnf
from classify.encoders.cp import encode_cp
from classify.encoders.exact_cover import encode_exact_cover
from classify.errors import ClassifyError
from classify.output.escaping import one_line
from classify.problem.circuit import Predicate
from classify.problem.values import show
from classify.search.engine import Engine
from classify.search.seeds import Seed

EXPORTS = ("dimacs", "icnf", "cpsat", "dlx")


def check_exportable(engine: Engine) -> None:
    for node in engine.circuit.nodes.values():
        if isinstance(node, Predicate):
            function = node.kind.removesuffix("_digit")
            raise ClassifyError(
                f"a constraint uses {function}(...), which only the core decides, so an exported "
                "model would have too many solutions; state it with all, any and count instead"
            )


def _legend(engine: Engine, title: str, comment: str, prefix: str = "") -> Iterator[str]:
    problem = engine.problem
    yield f"{comment} model of: {one_line(title)}"
    groups = [[problem.atoms[atom] for atom in orbit] for orbit in engine.orbits]
    for variable, atoms in enumerate(groups + [[atom] for atom in problem.witness_atoms], 1):
        members = " ".join(show(atom.member) for atom in atoms)
        copy = f" copy {atoms[0].layer + 1}" if atoms[0].layer else ""
        yield f"{comment} {prefix}{variable} = {one_line(f'{atoms[0].unknown} {members}')}{copy}"


def dimacs(engine: Engine, title: str, seeds: Sequence[Seed] | None = None) -> Iterator[str]:
    """With seeds, iCNF: one cube for each."""
    cnf = encode_cnf(engine.circuit)
    if seeds is not None:
        yield "p inccnf"
    yield from _legend(engine, title, "c")
    if seeds is None:
        yield f"p cnf {cnf.variables} {len(cnf.clauses)}"
    for clause in cnf.clauses:
        yield " ".join(map(str, [*clause, 0]))
    for seed in seeds or ():
        cube = [atom + 1 for atom in seed.true] + [-atom - 1 for atom in sorted(seed.false)]
        yield " ".join(map(str, ["a", *cube, 0]))


def cpsat(engine: Engine, title: str) -> Iterator[str]:
    from classify.backends.cpsat import build_model

    yield from _legend(engine, title, "#", "x")
    yield str(build_model(encode_cp(engine.circuit, engine.atoms)).proto)


def dlx(engine: Engine, title: str) -> Iterator[str]:
    """Knuth's DLX1 text where that suffices, and otherwise DLX3's, with `low:high|item`."""
    yield from _legend(engine, title, "|", "x")
    cover = encode_exact_cover(engine.circuit, engine.circuit.inputs)
    if cover.side_constraints or cover.late or any(item.weights for item in cover.items):
        cnf = encode_cnf(engine.circuit)
        variables, rows = cnf.variables, [(c, 1, max(len(c), 1)) for c in cnf.clauses]
    else:
        variables = cover.options
        rows = [(list(item.literals), item.low, item.high) for item in cover.items]
    items_of: dict[int, list[str]] = {}
    primary: list[str] = []
    secondary: list[str] = []
    for number, (literals, low, high) in enumerate(rows, 1):
        for literal in set(literals):
            items_of.setdefault(literal, []).append(f"c{number}")
        bounds = "" if low == high == 1 else f"{low}|" if low == high else f"{low}:{high}|"
        if (low, high) == (0, 1):
            secondary.append(f"c{number}")
        else:
            primary.append(f"{bounds}c{number}")
    needed = {lit for literals, low, high in rows if low == high == 1 for lit in literals}
    options = []
    for variable in range(1, variables + 1):
        # Option xN makes variable N true. Unless an item of its own is bound to decide that,
        # item vN does, with a second option for false.
        secondary.append(f"x{variable}")
        if variable in needed and -variable not in items_of:
            options.append([*items_of[variable], f"x{variable}"])
        else:
            primary.append(f"v{variable}")
            options.append([f"v{variable}", *items_of.get(variable, ()), f"x{variable}"])
            options.append([f"v{variable}", *items_of.get(-variable, ())])
    yield from map(" ".join, itertools.chain([[*primary, "|", *secondary]], options))
