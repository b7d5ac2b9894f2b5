"""Reruns the terms in sequences.yaml, each by two searches, and prints a table of the new ones.

python benchmarks/sequences.py [--match REGEX] [--up-to N]

Both searches must give the entry's own terms and then the new ones. The exit status is 1 if a
term differs. The second searches need a C++ compiler and nauty's programs.
"""

import argparse
import json
import re
import resource
import shlex
import sys
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import yaml
from measuring import CLASSIFY, measure, print_row

HERE = Path(__file__).resolve().parent
FOLDER = HERE / "sequences"
SOURCES = {"tables": HERE / "tables.cpp", "semigroups": FOLDER / "semigroups.cpp"}
LEAST_FOR_SECOND = 2  # the baseline needs two elements


@dataclass(frozen=True)
class Search:
    command: str
    key: str

    def at(self, n: int) -> str:
        return re.sub(r"\bN\b", str(n), self.command)


@dataclass(frozen=True)
class Sequence:
    name: str
    counts: str
    entry: dict[int, int]
    new: dict[int, int]
    first: Search
    second: Search


def read_sequences() -> list[Sequence]:
    return [
        Sequence(
            name,
            row["counts"],
            dict(enumerate(row["entry"], row["offset"])),
            dict(enumerate(row["new"], row["offset"] + len(row["entry"]))),
            Search(**row["first"]),
            Search(**row["second"]),
        )
        for name, row in yaml.safe_load((HERE / "sequences.yaml").read_text()).items()
    ]


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@cache
def run(command: str, build: Path) -> tuple[str, float]:
    """The output and the CPU time. Several sequences may read their terms from one run."""
    program, *arguments = shlex.split(command)
    if program == "classify":
        words = [CLASSIFY, *arguments, "-j", "1", "--json"]
    elif program == "python":
        words = [sys.executable, *arguments]
    else:
        binary = build / program
        if not binary.exists():
            measure(shlex.join(["c++", "-O2", "-std=c++20", f"-o{binary}", str(SOURCES[program])]))
        words = [str(binary), *arguments]
    start = cpu_seconds()
    output = measure(f"cd {shlex.quote(str(FOLDER))} && {shlex.join(words)}").output
    return output, cpu_seconds() - start


def term(search: Search, n: int, build: Path) -> tuple[int, float]:
    output, seconds = run(search.at(n), build)
    if search.command.startswith("tables "):
        return int(output.split()[0]), seconds
    summary = next(line for line in output.splitlines() if line.startswith("{"))
    return int(json.loads(summary)[search.key]), seconds


def check(sequence: Sequence, up_to: int, build: Path) -> tuple[list[str], list[float]]:
    """The mismatches, and what each search took on the last term."""
    mismatches, times = [], []
    for search, least in (sequence.first, 0), (sequence.second, LEAST_FOR_SECOND):
        seconds = 0.0
        for n, expected in (sequence.entry | sequence.new).items():
            if least <= n <= up_to:
                found, seconds = term(search, n, build)
                if found != expected:
                    mismatches.append(f"{search.at(n)} gives {found}, not {expected}")
        times.append(seconds)
    return mismatches, times


def cells(sequence: Sequence) -> list[str]:
    """Its row of the table, but for the times."""
    low, high = min(sequence.new), max(sequence.new)
    return [
        f"[{sequence.name}](https://oeis.org/{sequence.name})",
        sequence.counts,
        str(high) if low == high else f"{low} to {high}",
        ", ".join(map(str, sequence.new.values())),
        f"`{sequence.first.at(high)}`",
        f"`{sequence.second.at(high)}`",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--match", default="", help="only the sequences whose A-number matches")
    parser.add_argument(
        "--up-to", type=int, default=sys.maxsize, help="only the terms up to this n"
    )
    arguments = parser.parse_args()
    chosen = [each for each in read_sequences() if re.search(arguments.match, each.name)]
    if not chosen:
        parser.error(f"no sequence matches {arguments.match}")
    print_row("Entry", "Counts", "n", "Terms", "First search", "Second search", "Seconds")
    print_row(*["---"] * 7)
    failed = False
    with tempfile.TemporaryDirectory() as build:
        for sequence in chosen:
            mismatches, times = check(sequence, arguments.up_to, Path(build))
            for mismatch in mismatches:
                print(f"{sequence.name}: {mismatch}", file=sys.stderr)
            if mismatches:
                failed = True
            elif max(sequence.new) <= arguments.up_to:
                print_row(*cells(sequence), " and ".join(f"{seconds:.1f}" for seconds in times))
            else:
                print(f"{sequence.name} agrees up to n = {arguments.up_to}", file=sys.stderr)
    sys.exit(failed)


if __name__ == "__main__":
    main()
