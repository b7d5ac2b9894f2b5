"""Runs classify and its peers in turn, checks that their counts agree, and prints a table.

python benchmarks/compare.py [--repeats 3] [--match REGEX]
"""

import argparse
import importlib.util
import re
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from measuring import CLASSIFY, Measured, measure, median, print_row

GAP_DESIGNS = """LoadPackage("design");; Print(Length(BlockDesigns(rec(v := 7, blockSizes := [3],
    tSubsetStructure := rec(t := 2, lambdas := [7])))), " designs generated\\n");"""
OAPACKAGE = """import oapackage
kind = oapackage.arraydata_t(2, 24, 2, 7)
arrays = [kind.create_root()]
for _ in range(5):
    arrays = oapackage.extend_arraylist(arrays, kind)
print(len(arrays), "designs generated")"""
KNAPSACK = Path(__file__).with_name("knapsack.yaml")
TREE = "regular-graphs -p n=20"


@dataclass(frozen=True)
class Match:
    work: str
    ours: str
    peer: str | None
    target: str
    stdin: str = ""


def counting(spec: str, workers: int = 1) -> str:
    return f"{CLASSIFY} {spec} --count --json -j {workers}"


MATCHES = [
    Match("Graphs, n=10", counting("graphs -p n=10"), "geng -u 10", "1.5"),
    Match("Triangle-free, n=13", counting("triangle-free-graphs -p n=13"), "geng -u -t 13", "3"),
    Match("C4-free, n=13", counting("square-free-graphs -p n=13"), "geng -u -f 13", "3"),
    Match("Girth 5, n=15", counting("girth-graphs -p n=15"), "geng -u -tf 15", "3"),
    Match("Bipartite, n=13", counting("bipartite-graphs -p n=13"), "geng -u -b 13", "3"),
    Match("Tournaments, n=10", counting("tournaments -p n=10"), "gentourng -u 10", "3"),
    Match(
        "Connected cubic, n=18", counting("regular-graphs -p n=18"), "geng -u -c -d3 -D3 18", "1"
    ),
    Match("Connected cubic, n=20", counting(TREE), "genreg 20 3", "2"),
    Match(
        "Connected cubic of girth 5, n=22",
        counting("regular-graphs-of-large-girth -p n=22"),
        "genreg 22 3 5",
        "2",
    ),
    Match(
        "Connected quartic, n=15",
        counting("regular-graphs -p n=15 -p k=4"),
        "genquarticg -u -c 15",
        "2",
    ),
    Match("Posets, n=11", counting("posets -p n=11"), "genposetg 11 q", "3"),
    Match("7 x 7 binary matrices", counting("bicoloured-graphs -p n=7"), "genbg -u 7 7", "1"),
    Match(
        "OA(24, 2^7, 2)",
        counting("orthogonal-arrays -p N=24 -p k=7 -p t=2"),
        f"{sys.executable} -",
        "0.25",
        OAPACKAGE,
    ),
    Match("Digraphs, n=6", counting("digraphs -p n=6"), "geng -q 6 | directg -u", "1"),
    Match("2-(7,3,7) designs", counting("designs -p index=7"), "gap -q", "0.01", GAP_DESIGNS),
    Match(
        "STS(15), with groups and Pasch counts",
        f"{CLASSIFY} steiner-triple-systems --json -j 1",
        None,
        "1 s",
    ),
    Match("A trivial spec", counting("graphs -p n=3"), None, "0.3 s"),
    Match("Graphs, n=9", counting("graphs -p n=9"), None, "memory"),
    Match("Graphs, n=11, part 0/20", counting("graphs -p n=11 --part 0/20"), None, "memory"),
    Match(
        "Writing graph6, n=10",
        counting("graphs -p n=10 -o /dev/null --format graph6"),
        counting("graphs -p n=10"),
        "2",
    ),
    Match("Two workers: cubic, n=20", counting(TREE, 2), counting(TREE), "0.55"),
    Match(
        "Two workers: semigroups, n=6",
        counting("semigroups -p n=6", 2),
        counting("semigroups -p n=6"),
        "0.55",
    ),
    Match(
        "auto picks sat: mutilated 6 x 16 board",
        counting("mutilated-boards -p columns=16"),
        counting("mutilated-boards -p columns=16 --backend dlx"),
        "none",
    ),
    Match(
        "cpsat: a knapsack with five weights",
        counting(f"{KNAPSACK} --backend cpsat"),
        counting(f"{KNAPSACK} --backend dlx"),
        "none",
    ),
]


def count_in(run: Measured) -> int:
    found = re.findall(
        r"(\d+) (?:(?:digraphs|graphs|designs|posets) generated|Graphen erzeugt)", run.output
    )
    return int(found[-1] if found else run.summary["classes"])


def is_installed(program: str) -> bool:
    return bool(measure(f"command -v {program} || true").output)


def has_gap_design() -> bool:
    return (
        bool(shutil.which("gap")) and "true" in measure("gap -q", 'LoadPackage("design");').output
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--match", default="", help="only the rows whose name matches")
    arguments = parser.parse_args()
    print_row("Work", "Classes", "Ours, s", "Peak MB", "Peer", "Peer, s", "Ratio", "Target")
    print_row(*["---"] * 8)
    for match in MATCHES:
        if not re.search(arguments.match, match.work):
            continue
        if match.stdin == OAPACKAGE and not importlib.util.find_spec("oapackage"):
            print(f"{match.work}: skipped, since oapackage is not installed", file=sys.stderr)
            continue
        if match.stdin == GAP_DESIGNS and not has_gap_design():
            print(f"{match.work}: skipped, since GAP's DESIGN package is absent", file=sys.stderr)
            continue
        if match.peer and not is_installed(program := match.peer.split()[0]):
            print(f"{match.work}: skipped, since {program} is not on the PATH", file=sys.stderr)
            continue
        ours: list[Measured] = []
        theirs: list[Measured] = []
        for repeat in range(arguments.repeats):
            ours.append(measure(match.ours))
            if match.peer and not (repeat and theirs[0].seconds > 20):  # a long run varies little
                theirs.append(measure(match.peer, match.stdin))
        counts = {count_in(run) for run in ours + theirs}
        if len(counts) != 1:
            raise SystemExit(f"{match.work}: the counts differ: {counts}")
        own, beside = median(ours), ["", "", ""]
        if match.peer:
            seconds = median(theirs).seconds
            shown = (
                match.peer.replace(CLASSIFY, "classify").replace(" --json", "").replace("|", "\\|")
            )
            shown = "oapackage" if match.stdin == OAPACKAGE else shown
            beside = [f"`{shown}`", f"{seconds:.2f}", f"{own.seconds / seconds:.2g}"]
        print_row(
            match.work, *counts, f"{own.seconds:.2f}", f"{own.megabytes:.0f}", *beside, match.target
        )
    if re.search(arguments.match, "STS(19) and grounding"):
        print(measure(f"{sys.executable} {Path(__file__).with_name('steiner.py')}").output)


if __name__ == "__main__":
    main()
