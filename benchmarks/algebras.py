"""Finite algebras, beside the baseline in tables.cpp and beside Mace4c.

python benchmarks/algebras.py [--repeats 3] [--match REGEX] [--patience 30]

The target is at most half the baseline's time, wherever that takes over a second.
"""

import argparse
import re
import shlex
import shutil
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from measuring import CLASSIFY, measure, median, print_row

ASSOCIATIVE, COMMUTATIVE = "xy*z* xyz**", "xy* yx*"
SEMIRING = (ASSOCIATIVE, COMMUTATIVE, "xy+z+ xyz++", "xyz*+ xy+xz+*", "xy*z+ xz+yz+*", "x0* x")
CANCELLATIVE = {"rows": "x * y = x * z -> y = z", "columns": "y * x = z * x -> y = z"}


class Algebra(NamedTuple):
    spec: str
    order: int
    laws: tuple[str, ...]  # as the baseline reads them; in a ring, * adds


ALGEBRAS = [
    Algebra("groups", 16, ("rows", "columns", ASSOCIATIVE)),
    Algebra("quandles", 9, ("columns", "xx* x", "xy*z* xz*yz**")),
    Algebra("cycle-sets", 7, ("rows", "xy*xz** yx*yz**")),
    Algebra("monoids", 7, (ASSOCIATIVE, "x0* x", "0x* x")),
    Algebra("commutative-semigroups", 8, (ASSOCIATIVE, COMMUTATIVE)),
    Algebra("quasigroups", 6, ("rows", "columns")),
    Algebra("loops", 7, ("rows", "columns", "x0* x", "0x* x")),
    Algebra("rings", 8, ("rows", *SEMIRING)),
    Algebra("semirings", 7, (*SEMIRING, "x0+ 0", "0x+ 0", "x1+ x", "1x+ x")),
    Algebra("idempotent-semirings", 8, (*SEMIRING, "xx* x", "x0+ 0", "0x+ 0", "x1+ x", "1x+ x")),
]


def infix(postfix: str) -> str:
    stack: list[str] = []
    for symbol in postfix:
        if symbol in "*+":
            symbol = f"({stack.pop(-2)} {symbol} {stack.pop()})"
        stack.append(symbol)
    return stack[0]


def mace4_input(algebra: Algebra) -> str:
    laws = (CANCELLATIVE.get(law) or " = ".join(map(infix, law.split())) for law in algebra.laws)
    return "\n".join(["formulas(assumptions).", *(f"{law}." for law in laws), "end_of_list.\n"])


def mace4_cells(algebra: Algebra, classes: int, ours: float, patience: float, folder: str) -> str:
    """Its time and the ratio."""
    Path(folder, "laws.in").write_text(mace4_input(algebra))
    flags = f"-n{algebra.order} -N{algebra.order} -m-1 -A-1 -W-1 -b-1 -a models -f laws.in"
    run = measure(f"cd {folder}; rm -f models; timeout {patience} mace4c {flags} >log 2>&1; true")
    if run.seconds >= patience:
        return f"over {patience:g} | under {ours / patience:.2g}"
    found = Path(folder, "models").read_text().count("interpretation(")
    if found != classes:
        raise SystemExit(f"{algebra.spec}: Mace4c finds {found} classes, and we find {classes}")
    return f"{run.seconds:.2f} | {ours / run.seconds:.2g}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--match", default="", help="only the specs whose name matches")
    parser.add_argument("--patience", type=float, default=30, help="seconds for Mace4c")
    arguments = parser.parse_args()
    has_mace4 = bool(shutil.which("mace4c"))
    if not has_mace4:
        print("Mace4c is skipped, since mace4c is not on the PATH", file=sys.stderr)
    print_row("Work", "Classes", "Ours, s", "Baseline, s", "Ratio", "Mace4c, s", "Ratio")
    print_row(*["---"] * 7)
    with tempfile.TemporaryDirectory() as folder:
        baseline = Path(folder, "tables")
        measure(f"c++ -O2 -std=c++20 -o {baseline} {Path(__file__).with_name('tables.cpp')}")
        for algebra in ALGEBRAS:
            if not re.search(arguments.match, algebra.spec):
                continue
            commands = [
                f"{CLASSIFY} {algebra.spec} -p n={algebra.order} --count --json -j 1",
                f"{baseline} {algebra.order} {shlex.join(algebra.laws)}",
            ]
            runs = [list(map(measure, commands))]
            # A long run varies little.
            while len(runs) < arguments.repeats and runs[0][1].seconds < 8:
                runs.append(list(map(measure, commands)))
            ours, theirs = map(median, zip(*runs))
            classes = ours.summary["classes"]
            if int(theirs.output.split()[0]) != classes:
                raise SystemExit(f"{algebra.spec}: {classes} classes, but {theirs.output}")
            mace4 = " | "
            if has_mace4:
                mace4 = mace4_cells(algebra, classes, ours.seconds, arguments.patience, folder)
            times = f"{ours.seconds:.2f}", f"{theirs.seconds:.2f}"
            ratio = f"{ours.seconds / theirs.seconds:.2g}"
            print_row(f"`{algebra.spec}`, {algebra.order}", classes, *times, ratio, mace4)


if __name__ == "__main__":
    main()
