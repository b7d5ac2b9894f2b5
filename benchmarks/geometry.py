"""Arcs beside a program written for them, and spreads beside GAP's package GRAPE."""

import argparse
import re
import shutil
import sys
import tempfile
from pathlib import Path

from measuring import CLASSIFY, Measured, measure, median, print_row

ARCS, SPREADS = (13, 16, 17, 19), (3, 4)
HAS_GRAPE = 'Print(LoadPackage("grape") = true);'
# A spread is a clique in the graph of the lines, where disjoint lines are joined.
GRAPE_SPREADS = """LoadPackage("grape");; q := %d;; V := GF(q)^4;;
points := NormedRowVectors(V);; group := Action(GL(4, q), points, OnLines);;
frobenius := Permutation(FrobeniusAutomorphism(GF(q)), points, OnTuples);;
group := ClosureGroup(group, frobenius);;
line := Filtered([1 .. Length(points)], i -> IsZero(points[i]{[1, 2]}));;
skew := Graph(group, [line], OnSets, function(a, b) return Intersection(a, b) = []; end);;
Print(Length(CompleteSubgraphsOfGivenSize(skew, q^2 + 1, 2, true)), " spreads\\n");
"""


def compare(spec: str, q: int, peer: str, command: str, stdin: str, repeats: int) -> None:
    """The peer's last line starts with its count."""
    runs: list[tuple[Measured, Measured]] = []
    while not runs or (len(runs) < repeats and runs[0][1].seconds < 8):  # a long run varies little
        own = measure(f"{CLASSIFY} {spec} -p q={q} --count --json -j 1")
        runs.append((own, measure(command, stdin)))
    ours, theirs = map(median, zip(*runs))
    classes = ours.summary["classes"]
    if theirs.output.splitlines()[-1].split()[0] != str(classes):
        raise SystemExit(f"{spec}, q={q}: {classes} classes, but {peer} says\n{theirs.output}")
    times = f"{ours.seconds:.2f}", peer, f"{theirs.seconds:.2f}"
    print_row(f"`{spec}`, {q}", classes, *times, f"{ours.seconds / theirs.seconds:.2g}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--match", default="", help="only the rows, such as arcs 13, that match")
    arguments = parser.parse_args()
    arcs = [q for q in ARCS if re.search(arguments.match, f"arcs {q}")]
    spreads = [q for q in SPREADS if re.search(arguments.match, f"spreads {q}")]
    if spreads and not (shutil.which("gap") and "true" in measure("gap -q -A", HAS_GRAPE).output):
        print("GRAPE is skipped, since no gap with that package is on the PATH", file=sys.stderr)
        spreads = []
    print_row("Spec and q", "Classes", "Ours, s", "Peer", "Its time, s", "Ratio")
    print_row(*["---"] * 6)
    with tempfile.TemporaryDirectory() as folder:
        baseline = Path(folder, "arcs")
        if arcs:
            measure(f"c++ -O2 -std=c++20 -o {baseline} {Path(__file__).with_name('arcs.cpp')}")
        for q in arcs:
            compare("complete-arcs", q, "baseline", f"{baseline} {q}", "", arguments.repeats)
    for q in spreads:
        compare("spreads", q, "GRAPE", "gap -q -A", GRAPE_SPREADS % q, arguments.repeats)


if __name__ == "__main__":
    main()
