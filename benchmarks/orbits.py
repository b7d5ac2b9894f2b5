"""Designs with a prescribed group, beside solvediophant (`sd2`) and the GAP package PAG.

solvediophant is given the orbit matrix, so it stands beside our solver alone, on the same matrix.
PAG builds its own, and stands beside the whole command. A peer that is not installed is skipped.
"""

import shutil
import tempfile
import time
from pathlib import Path

from measuring import CLASSIFY, measure, print_row

import classify
from classify import _core
from classify.encoders.linear import LinearSystem, encode_linear
from classify.runs.classification import Classification
from classify.runs.options import Options

# The spec with its parameters, and the design's t, v, k and index with its group in GAP.
CASES = [
    ("designs-with-psl", {"t": 5, "q": 23, "k": 8, "index": 1}, "5, 24, 8, 1, PSL(2, 23)"),
    ("designs-with-psl", {"t": 5, "q": 23, "k": 6, "index": 1}, "5, 24, 6, 1, PSL(2, 23)"),
    ("designs-with-a-fixed-point", {}, "6, 14, 7, 4, CyclicGroup(IsPermGroup, 13)"),
    ("designs-with-pgl", {"t": 7, "q": 25, "k": 8, "index": 6}, "7, 26, 8, 6, PGL(2, 25)"),
    (
        "designs-with-pgammal",
        {"t": 6, "q": 32, "k": 8, "index": 36},
        "6, 33, 8, 36, PGammaL(2, 32)",
    ),
    ("designs-with-psl", {"t": 7, "q": 23, "k": 8, "index": 4}, "7, 24, 8, 4, PSL(2, 23)"),
]
SKIPPED = "skipped"


def matrix_text(system: LinearSystem) -> str:
    lines = [f"{len(system.rows)} {len(system.variables)} 1"]
    for terms, low, high in system.rows:
        assert low == high
        weights = dict(terms)
        row = [weights.get(column, 0) for column in range(len(system.variables))]
        lines.append(" ".join(map(str, [*row, low])))
    return "\n".join(lines) + "\n"


def by_our_solver(system: LinearSystem) -> tuple[int, float]:
    start = time.perf_counter()
    listing = _core.LatticeListing([1] * len(system.variables), system.rows, lambda: False)
    if not listing.begin(0, 1):
        raise SystemExit("the lattice solver declined the system")
    return sum(1 for _ in iter(listing.next, None)), time.perf_counter() - start


def by_solvediophant(system: LinearSystem, solutions: int) -> str:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "matrix").write_text(matrix_text(system))
        run = measure(f"cd {folder} && sd2 -bkz -beta30 -silent matrix")
    if solutions and f"Total number of solutions: {solutions}\n" not in run.output:
        raise SystemExit(f"we found {solutions} solutions, but solvediophant says:\n{run.output}")
    return f"{run.seconds:.2f}"


def has_pag() -> bool:
    script = 'Print(LoadPackage("PAG", false), "\\n");'
    return bool(shutil.which("gap")) and "true" in measure("gap -q", script).output


def by_pag(arguments: str) -> str:
    """It lists the base blocks, and rejects no isomorphs. GAP's start is left out."""
    script = (
        'LoadPackage("PAG", false);; start := NanosecondsSinceEpoch();;'
        f"KramerMesnerSearch({arguments}, rec(BaseBlocks := true));;"
        'Print("\\n", QuoInt(NanosecondsSinceEpoch() - start, 10^6), "\\n");'
    )
    output = measure("gap -q --quitonbreak", script).output
    return f"{int(output.split()[-1]) / 1000:.2f}"


def main() -> None:
    peers = {"solvediophant": bool(shutil.which("sd2")), "PAG": has_pag()}
    for name in (name for name, is_there in peers.items() if not is_there):
        print(f"{name} is not installed, and is skipped.")
    print_row("Design", "Classes", "classify, s", "MB", "PAG, s", "Solver, s", "solvediophant, s")
    print_row(*["---"] * 7)
    for name, parameters, arguments in CASES:
        settings = "".join(f" -p {key}={value}" for key, value in parameters.items())
        whole = measure(f"{CLASSIFY} {name}{settings} -j 1 --json")
        engine = Classification(classify.load(name, **parameters), Options()).engine
        system = encode_linear(engine.circuit, engine.atoms)
        solutions, seconds = by_our_solver(system)
        print_row(
            arguments,
            whole.summary["classes"],
            f"{whole.seconds:.2f}",
            f"{whole.megabytes:.0f}",
            by_pag(arguments) if peers["PAG"] else SKIPPED,
            f"{seconds:.2f}",
            by_solvediophant(system, solutions) if peers["solvediophant"] else SKIPPED,
        )


if __name__ == "__main__":
    main()
