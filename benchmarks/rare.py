"""Rare graphs, beside SAT modulo symmetries.

python benchmarks/rare.py --sms CHECKOUT [--match REGEX]

The peer's encoders come from its checkout, and `smsg` from the PATH. Ours is the whole process, and
the peer's time is that of its encoder and its solver together.
"""

import argparse
import re
import shutil
import sys
import tempfile
from typing import NamedTuple

from measuring import CLASSIFY, measure, print_row

BUILDER = "-m pysms.graph_builder -v {n} --no-solve --cnf-file {file}"
# This script has no flag to write its formula alone.
KOCHEN_SPECKER = """-c 'import kochen_specker
with open("{file}", "w") as file: kochen_specker.KSGraphEncodingBuilder({n}).print_dimacs(file)'"""


class Search(NamedTuple):
    spec: str
    vertices: int
    encoder: str
    flags: str = ""


def kochen_specker(n: int) -> Search:
    flags = f"--non-010-colorable --triangle-vars {n * (n - 1) // 2 + 1}"
    return Search("kochen-specker-candidates", n, KOCHEN_SPECKER, flags)


SEARCHES = [
    Search("ramsey-graphs -p s=4 -p t=4", 17, f"{BUILDER} --ramsey 4 4"),
    Search("ramsey-graphs -p s=3 -p t=7", 22, f"{BUILDER} --ramsey 7 3"),
    Search("diameter-critical", 11, f"{BUILDER} --diam2-critical"),
    kochen_specker(17),
    kochen_specker(19),
    Search(
        "uncolourable-triangle-free-graphs",
        13,
        f"{BUILDER} --Ck-free 3",
        "--min-chromatic-number 4",
    ),
    Search("maximal-triangle-free-graphs", 16, f"{BUILDER} --mtf"),
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sms", required=True, help="a checkout of SAT modulo symmetries")
    parser.add_argument("--match", default="", help="only the rows that match")
    parser.add_argument("--patience", type=float, default=300, help="seconds for the peer's solver")
    arguments = parser.parse_args()
    if not shutil.which("smsg"):
        print("skipped, since smsg is not on the PATH", file=sys.stderr)
        return
    print_row("Work", "Classes", "Ours, s", "Peer's encoder, s", "Its solver, s", "Ratio")
    print_row(*["---"] * 6)
    for spec, n, encoder, flags in SEARCHES:
        work = f"{spec} -p n={n}"
        if not re.search(arguments.match, work):
            continue
        ours = measure(f"{CLASSIFY} {work} --count --json -j 1")
        classes = ours.summary["classes"]
        with tempfile.NamedTemporaryFile(suffix=".cnf") as file:
            encoding = measure(
                f"cd {arguments.sms} && PYTHONPATH=.:encodings {sys.executable} "
                + encoder.format(n=n, file=file.name)
            )
            # Without --cutoff 0 it leaves isomorphic copies in. It exits as a SAT solver does.
            solver = f"smsg -v {n} --all-graphs --hide-graphs --cutoff 0 --dimacs {file.name}"
            solving = measure(f"timeout {arguments.patience} {solver} {flags}; true")
        ratio = f"{ours.seconds / (encoding.seconds + solving.seconds):.2g}"
        cells = f"{solving.seconds:.2f}", ratio
        if solving.seconds >= arguments.patience:
            cells = f"over {arguments.patience:g}", f"under {ratio}"
        elif re.findall(r"Number of graphs: (\d+)", solving.output) != [str(classes)]:
            raise SystemExit(f"{work}: {classes} classes, but {solving.output}")
        print_row(f"`{work}`", classes, f"{ours.seconds:.2f}", f"{encoding.seconds:.2f}", *cells)


if __name__ == "__main__":
    main()
