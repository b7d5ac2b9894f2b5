"""Times `canon` and `verify` beside nauty's shortg, on the same files in the same run.

python benchmarks/catalogues.py [GRAPHS]     at most so many of each kind; a million by default
"""

import sys
import tempfile
from pathlib import Path

from measuring import CLASSIFY, measure, print_row

GRAPHS = {
    "graphs -p n=10": "geng -q 10 0/12",
    "triangle-free-graphs -p n=12": "geng -qt 12",
    "regular-graphs -p n=14 -p k=4": "geng -qc -d4 -D4 14",
    "tournaments -p n=10": "gentourng -qz 10 0/9",
}
OTHER_FORMATS = (".s6", ".jsonl", ".txt", ".g")


def compare(spec: str, generator: str, most: int, suffixes: tuple[str, ...], folder: str) -> None:
    """The graphs are relabelled at random. shortg gets them as the generator writes them."""
    given = Path(folder, "given")
    measure(f"{generator} | head -n {most} | ranlabg -q -S1 > {given}")
    objects = given.read_bytes().count(b"\n")
    shortg = measure(f"shortg -q {given} {given}.short").seconds
    for suffix in suffixes:
        path = given.with_suffix(suffix)
        is_as_given = suffix in (".g6", ".d6")
        measure(
            f"cp {given} {path}" if is_as_given else f"{CLASSIFY} canon {spec} {given} -o {path}"
        )
        cells = []
        for command, key in ((f"canon -o {path}{suffix}", "classes"), ("verify", "objects")):
            for workers in ("-j 1", ""):
                run = measure(f"{CLASSIFY} {command} {spec} {path} {workers} --json")
                if run.summary[key] != objects:
                    raise SystemExit(f"{command} {spec} did not find {objects} {key}")
                cells.append(
                    f"{run.seconds:.1f} s, {run.seconds / shortg:.1f}x, {run.megabytes:.0f} MB"
                )
        print_row(spec, suffix, objects, f"{shortg:.1f} s", *cells)


def main(most: int) -> None:
    print_row("Spec", "Format", "Graphs", "shortg", "canon -j 1", "canon", "verify -j 1", "verify")
    print_row(*["---"] * 8)
    with tempfile.TemporaryDirectory() as folder:
        for spec, generator in GRAPHS.items():
            compare(spec, generator, most, (".d6" if "-qz" in generator else ".g6",), folder)
        compare(*next(iter(GRAPHS.items())), most // 10, OTHER_FORMATS, folder)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1_000_000)
