"""Redoes the published classifications and rewrites docs/published.md.

    python benchmarks/published.py [--match REGEX] [--minutes 20]

The rows are in published.csv, which also keeps each row's last result. A row that does not finish
in the time allowed is estimated instead; `--minutes 0` estimates at once.
"""

import argparse
import csv
import json
import re
import subprocess
import time
from pathlib import Path
from typing import Any

from measuring import CLASSIFY

from classify.cli.display import duration

TABLE = Path(__file__).with_suffix(".csv")
PAGE = Path(__file__).parents[1] / "docs" / "published.md"
START, END = "<!-- table -->\n", "<!-- end of table -->\n"


def words_of(row: dict[str, str]) -> list[str]:
    return [
        row["spec"],
        *(word for setting in row["parameters"].split() for word in ("-p", setting)),
    ]


def run(*words: str, seconds: float) -> Any:
    try:
        done = subprocess.run(
            [CLASSIFY, *words, "--json"], stdout=subprocess.PIPE, timeout=seconds, check=True
        )
    except subprocess.TimeoutExpired:
        return None
    return json.loads(done.stdout)


def redo(row: dict[str, str], minutes: float, estimate_seconds: float) -> dict[str, str]:
    start = time.monotonic()
    summary = run(*words_of(row), "--count", seconds=60 * minutes) if minutes else None
    if summary and summary["complete"]:
        return {
            "status": "run in full",
            "ours": str(summary["classes"]),
            "time": duration(time.monotonic() - start),
        }
    result = run(
        "estimate",
        *words_of(row),
        "--seconds",
        f"{estimate_seconds:g}",
        seconds=120 + 3 * estimate_seconds,
    )
    if result is None:
        return {"status": "out of reach", "ours": "", "time": ""}
    classes, cpu = result["classes"], result["cpu_seconds"]
    if classes["high"] is None:
        ours = "none in the sample"
    else:
        ours = f"{classes['estimate']:.3g} ({classes['low']:.3g} to {classes['high']:.3g})"
    return {"status": "estimated", "ours": ours, "time": f"{duration(cpu['estimate'])} of CPU"}


def write_page(rows: list[dict[str, str]]) -> None:
    lines = [
        "| Family | Parameters | Published | Source | Ours | How | Time | Command |",
        "|---" * 8 + "|",
    ]
    for row in rows:
        verb = [] if row["status"] == "run in full" else ["estimate"]
        command = " ".join(["classify", *verb, *words_of(row), *([] if verb else ["--count"])])
        cells = [
            row[key]
            for key in ("spec", "parameters", "published", "source", "ours", "status", "time")
        ]
        lines.append("| " + " | ".join([*cells, f"`{command}`"]) + " |")
    before, _, rest = PAGE.read_text().partition(START)
    PAGE.write_text(before + START + "\n".join(lines) + "\n" + END + rest.partition(END)[2])


def read_rows() -> list[dict[str, str]]:
    return list(csv.DictReader(TABLE.read_text().splitlines()))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--match", default="", help="only rows whose spec and parameters match")
    parser.add_argument("--minutes", type=float, default=20, help="for each full run")
    parser.add_argument("--estimate-seconds", type=float, default=30)
    arguments = parser.parse_args()
    wrong = 0
    for number, row in enumerate(read_rows()):
        if not re.search(arguments.match, f"{row['spec']} {row['parameters']}"):
            continue
        row |= redo(
            row, 0 if row["reach"] == "estimate" else arguments.minutes, arguments.estimate_seconds
        )
        differs = row["status"] == "run in full" and row["published"] not in ("", row["ours"])
        wrong += differs
        print(*row.values(), "DIFFERS" * differs, sep="  ", flush=True)
        rows = read_rows()
        rows[number] = row
        with TABLE.open("w", newline="") as stream:
            writer = csv.DictWriter(stream, list(row), lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)
    write_page(read_rows())
    return 1 if wrong else 0


if __name__ == "__main__":
    raise SystemExit(main())
