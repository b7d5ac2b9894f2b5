"""How much slower a run is, its race included, than the best plan that can be found.

python benchmarks/regret.py [--match REGEX] [--table CSV]

Each spec runs at its last setting in the table, on one thread, timed in CPU seconds. The table has
the columns spec, parameters and classes, and is tests/counts.csv unless another is given.
It meets the target if the run takes at most twice the best plan's time plus a second.
"""

import argparse
import csv
import json
import math
import multiprocessing
import re
import signal
import time
from collections.abc import Iterator
from dataclasses import replace
from multiprocessing.connection import Connection
from pathlib import Path

from measuring import print_row

import classify
from classify.planning.survey import Survey
from classify.runs.classification import Classification
from classify.runs.options import Options
from classify.search.description import describe_plan
from classify.search.plan import Plan
from classify.search.strategies import candidates
from classify.search.strategies.elements import ByElements

FACTOR, SLACK = 2, 1.0
SURVEY_BUDGET, SURVEY_ALLOWANCE = 1_000_000, 3e8  # for each candidate, to rank its depths
DEPTHS_TRIED = 2  # of each candidate
COUNTS = Path(__file__).parents[1] / "tests" / "counts.csv"


def seconds_of(job: Classification, plan: Plan, classes: int, cap: float) -> float:
    """Infinite beyond the cap. The run has its own process, for the cap to end."""

    def run(sender: Connection) -> None:
        signal.setitimer(signal.ITIMER_PROF, cap)
        job.choose_plan = lambda: plan  # type: ignore[method-assign]
        start = time.process_time()
        sender.send((job.run().classes, time.process_time() - start))

    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=run, args=[sender])
    process.start()
    process.join()
    if process.exitcode == -signal.SIGPROF:
        return math.inf
    if process.exitcode:
        raise SystemExit(f"this plan failed: {plan}")
    found, seconds = receiver.recv()
    if found != classes:
        raise SystemExit(f"{found} classes, not {classes}, by {plan}")
    return float(seconds)


def rival_plans(job: Classification) -> Iterator[Plan]:
    """The likeliest depths of every candidate, whatever the hints; and one plain listing."""
    request = replace(job.options.request(job.spec), seed=None, grow=None)
    yield ByElements().unseeded(job.engine, request).plan(0)
    for candidate in candidates(job.engine, request):
        survey, forecasts = Survey(candidate).forecasts(SURVEY_BUDGET), []
        try:
            while next(survey) < SURVEY_ALLOWANCE:
                continue
        except StopIteration as end:
            forecasts = sorted(end.value, key=lambda own: own.work * own.doubt)
        likeliest = [own.plan for own in forecasts[:DEPTHS_TRIED]]
        yield from likeliest or [candidate.plan_to_the_end(0)]


def meets_target(row: dict[str, str]) -> bool:
    settings = (setting.split("=") for setting in row["parameters"].split())
    spec = classify.load(row["spec"], **{name: json.loads(value) for name, value in settings})
    options = Options(workers=1, count_only=True, explains_zero=False)
    job = Classification(spec, options)
    classes, start = int(row["classes"]), time.process_time()
    if job.run().classes != classes:
        raise SystemExit(f"{row['spec']} has not {classes} classes")
    taken = best = time.process_time() - start
    # Only a plan faster than this makes the choice a miss, so none runs for longer.
    decisive = (taken - SLACK) / FACTOR
    job, best_plan = (
        Classification(spec, options),
        None,
    )  # clause learning would go on from where it stands
    for plan in rival_plans(job) if decisive > 0 else ():
        seconds = seconds_of(job, plan, classes, cap=min(best, decisive))
        if seconds < best:
            best, best_plan = seconds, plan
    is_met = best >= decisive
    miss = [f"{best:.2f}", describe_plan(job.engine, best_plan)[0]] if best_plan else ["", ""]
    print_row(f"{row['spec']} {row['parameters']}", f"{taken:.2f}", *miss)
    return is_met


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--match", default="", help="only the specs whose name matches")
    parser.add_argument("--table", type=Path, default=COUNTS, help="its specs may be files")
    arguments = parser.parse_args()
    pattern, rows = arguments.match, csv.DictReader(arguments.table.read_text().splitlines())
    last = {row["spec"]: row for row in rows if re.search(pattern, row["spec"])}
    print_row("Spec", "Race and search, s", "If a miss: best plan, s", "Its first step")
    print_row(*["---"] * 4)
    met = sum(meets_target(last[name]) for name in sorted(last))
    print(f"\n{met} of {len(last)} specs meet the target")


if __name__ == "__main__":
    main()
