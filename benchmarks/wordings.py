"""Times each wording of the families in wordings.yaml, and checks that their counts agree.

python benchmarks/wordings.py [--match REGEX] [--patience 30]

The target is at most three times the fastest wording's time.
"""

import argparse
import re
import tempfile
from pathlib import Path

import yaml
from measuring import CLASSIFY, measure, print_row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--match", default="", help="only the families whose name matches")
    parser.add_argument("--patience", type=float, default=30, help="seconds for each run")
    arguments = parser.parse_args()
    families = yaml.safe_load(Path(__file__).with_name("wordings.yaml").read_text())
    print_row("Family", "Classes", "Seconds by wording", "Slowest / fastest")
    print_row(*["---"] * 4)
    for family, wordings in families.items():
        if not re.search(arguments.match, family):
            continue
        seconds, counts, cells = [], set(), []
        for wording, spec in wordings.items():
            with tempfile.NamedTemporaryFile("w", suffix=".yaml") as file:
                yaml.safe_dump(spec, file, sort_keys=False)
                command = f"{CLASSIFY} {file.name} --count --json -j 1"
                run = measure(f"timeout {arguments.patience} {command} || [ $? = 124 ]")
            seconds.append(run.seconds)
            if run.seconds < arguments.patience:
                counts.add(run.summary["classes"])
            cells.append(f"{wording} {shown(run.seconds, arguments.patience)}")
        if len(counts) > 1:
            raise SystemExit(f"{family}: the counts differ: {counts}")
        gap = f"{'over ' * (max(seconds) >= arguments.patience)}{max(seconds) / min(seconds):.1f}"
        print_row(family, min(counts, default=""), "; ".join(cells), gap)


def shown(seconds: float, patience: float) -> str:
    return f"{seconds:.2f}" if seconds < patience else f"over {patience:g}"


if __name__ == "__main__":
    main()
