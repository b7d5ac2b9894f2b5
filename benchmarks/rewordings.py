"""Times the rewordings that rephrasing.py makes of each bundled spec, and compares their counts.

python benchmarks/rewordings.py [--match REGEX] [--longest 20]

Each spec runs at its last setting in tests/counts.csv, on one thread, timed in CPU seconds. The
target is that nine rewordings in ten take at most twice the original's time plus a second.
"""

import argparse
import csv
import math
import re
import tempfile
from importlib.resources import files
from pathlib import Path

import yaml
from measuring import print_row
from rephrasing import Data, rewordings_of
from switches import Run, run

FACTOR, SLACK = 2, 1.0
COUNTS = Path(__file__).parents[1] / "tests" / "counts.csv"


def run_spec(data: Data, parameters: str, most_seconds: float) -> Run:
    with tempfile.NamedTemporaryFile("w", suffix=".yaml") as file:
        yaml.safe_dump(data, file, sort_keys=False)
        words = [file.name, *(f"-p{each}" for each in parameters.split())]
        try:
            return run(words, math.ceil(most_seconds))
        except SystemExit as failure:
            if "over the limit" not in str(failure):
                raise
            return Run(math.inf, None)  # refused as too large, which is a miss like any other


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--match", default="", help="only the specs whose name matches")
    parser.add_argument("--longest", type=float, default=20, help="skip a spec that takes longer")
    arguments = parser.parse_args()
    with COUNTS.open() as table:
        settings = {row["spec"]: row["parameters"] for row in csv.DictReader(table)}
    print_row("Spec", "Original, s", "Rewordings", "Too slow")
    print_row(*["---"] * 4)
    tried = missed = 0
    for name in sorted(filter(re.compile(arguments.match).search, settings)):
        data = yaml.safe_load((files("classify.specs") / f"{name}.yaml").read_text())
        data.pop("statistics", None)
        original = run_spec(data, settings[name], arguments.longest)
        if original.classes is None:
            print_row(name, f"over {arguments.longest:g}", "", "")
            continue
        allowed, slow, rewordings = FACTOR * original.seconds + SLACK, [], rewordings_of(data)
        for rule, reworded in rewordings.items():
            own = run_spec(reworded, settings[name], allowed)
            if own.classes not in (None, original.classes):
                raise SystemExit(f"{name}, {rule}: {own.classes} classes, not {original.classes}")
            slow += [rule] * (own.classes is None or own.seconds > allowed)
        print_row(name, f"{original.seconds:.2f}", len(rewordings), ", ".join(slow))
        tried, missed = tried + len(rewordings), missed + len(slow)
    print(f"\n{tried - missed} of {tried} rewordings meet the target.")


if __name__ == "__main__":
    main()
