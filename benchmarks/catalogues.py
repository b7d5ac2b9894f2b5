"""Times `canon` and `verify` beside nauty's shortg, on the same files in the same run.

python benchmarks/catalogues.py [GRAPHS]     a million graphs of each kind by default
"""

import json
import sys
import tempfile
from pathlib import Path

from measuring import CLASSIFY, Measured, measure, print_row

GRAPHS = {
    "graphs -p n=10": "geng -q 10 0/12",
    "triangle-free-graphs -p n=12": "geng -qt 12",
    "regular-graphs -p n=14 -p k=4": "geng -qc -d4 -D4 14",
    "tournaments -p n=10": "gentourng -qz 10 0/9",
}
OTHER_FORMATS = (".s6", ".jsonl", ".txt", ".g")


def compare(spec: str, path: Path, shortg: Measured, objects: int) -> None:
    cells = []
    for command, key in ((f"canon -o {path}.out{path.suffix}", "classes"), ("verify", "objects")):
        for workers in ("-j 1", ""):
            run = measure(f"{CLASSIFY} {command} {spec} {path} {workers} --json")
            if json.loads(run.output)[key] != objects:
                raise SystemExit(f"{command} {spec} did not find {objects} {key}: {run.output}")
            ratio = run.seconds / shortg.seconds
            cells.append(f"{run.seconds:.1f} s, {ratio:.1f}x, {run.megabytes:.0f} MB")
    print_row(spec, path.suffix, objects, f"{shortg.seconds:.1f} s", *cells)


def main(most: int) -> None:
    heads = ["canon -j 1", "canon", "verify -j 1", "verify"]
    print_row("Spec", "Format", "Graphs", "shortg", *heads)
    print_row(*["---"] * 8)
    with tempfile.TemporaryDirectory() as folder:
        for index, (spec, generator) in enumerate(GRAPHS.items()):
            path = Path(folder, f"{index}.{'d6' if '-qz' in generator else 'g6'}")
            measure(f"{generator} | head -n {most} | ranlabg -q -S1 > {path}")
            objects = path.read_bytes().count(b"\n")
            shortg = measure(f"shortg -q {path} {path}.short")
            compare(spec, path, shortg, objects)
            for suffix in OTHER_FORMATS if index == 0 else ():
                measure(f"{CLASSIFY} canon {spec} {path} -o {path.with_suffix(suffix)}")
                compare(spec, path.with_suffix(suffix), shortg, objects)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1_000_000)
