"""The STS(19) beyond plain counts, against the tables of Kaski 2003.

python benchmarks/sts19.py symmetric    those with an automorphism: Tables 2 and 6 to 11
python benchmarks/sts19.py seeds        five seeds in full, with --verify
"""

import json
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import cast

from measuring import CLASSIFY, measure, print_row

import classify
from classify.runs.classification import Classification
from classify.runs.options import Options

STS19 = "steiner-triple-systems -p v=19"
BASIC_TYPES = [(19, 0), (2, 1), (3, 1), (2, 3), (2, 7), (3, 7)]  # (prime, fixed points)
JOBS = 14648 + 1  # one for each seed, after one that double counts the seeds themselves
SEEDS = 5


def symmetric() -> None:
    tables = json.loads(Path(__file__).with_name("sts19_tables.json").read_text())
    with tempfile.TemporaryDirectory() as folder:
        seconds = 0.0
        for p, f in BASIC_TYPES:
            spec = f"steiner-triple-systems-with-automorphism -p p={p} -p f={f}"
            seconds += measure(f"{CLASSIFY} {spec} --count -o {folder}/{p}-{f}.jsonl").seconds
        joined = measure(f"{CLASSIFY} canon {STS19} {folder}/*-*.jsonl -o {folder}/all.jsonl")
        with open(f"{folder}/all.jsonl") as rows:
            found = Counter(
                (row["aut"], row["pasch_configurations"]) for row in map(json.loads, rows)
            )
    orders = Counter(aut for aut, _ in found.elements())
    print(f"{found.total()} classes: {seconds:.0f} s to classify, {joined.seconds:.0f} s to join")
    if {str(aut): count for aut, count in orders.items()} != tables["orders"]:
        raise SystemExit(f"the group orders differ from Table 2: {orders}")
    for aut in sorted(orders):
        ours = {
            str(pasch): count for (order, pasch), count in sorted(found.items()) if order == aut
        }
        published = tables["pasch"].get(str(aut))
        if published not in (None, ours):
            raise SystemExit(f"the Pasch counts for |Aut| = {aut} differ: {ours}")
        print(f"|Aut| = {aut}: {'as published' if published else ours}")


def pasch_count(seed: list[frozenset[int]]) -> int:
    """Of the marked block, which is the one that meets all the others."""
    [marked] = (block for block in seed if all(block & other for other in seed))
    first, second, third = ([b - marked for b in seed if b & marked == {p}] for p in marked)
    return sum(a ^ b in third for a in first for b in second)


def chosen_parts() -> list[int]:
    """Their marked blocks lie in one Pasch configuration, so they own few classes to re-check.
    They have no automorphism, so all their completions are listed."""
    job = Classification(classify.load("steiner-triple-systems", v=19), Options(verify=True))
    atoms, labeller = job.engine.problem.atoms, job.engine.labeller
    parts = [
        part
        for part, seed in enumerate(job.jobs_of(job.choose_plan()))
        if part
        and pasch_count([cast(frozenset[int], atoms[a].member) for a in seed.atoms]) == 1
        and labeller.group(seed.atoms)[0] == 1
    ]
    return [parts[len(parts) * i // SEEDS] for i in range(SEEDS)]


def seeds() -> None:
    print_row("Seed", "Completions", "Classes", "Verified", "Seconds")
    print_row(*["---"] * 5)
    for seed in map(int, sys.argv[2:]) if sys.argv[2:] else chosen_parts():
        run = measure(f"{CLASSIFY} {STS19} --part {seed}/{JOBS} --verify --count --json")
        summary = run.summary
        if summary["details"]["jobs"] != JOBS:
            raise SystemExit("a job is no longer one seed")
        print_row(
            seed,
            summary["completions"],
            summary["classes"],
            summary["verified"],
            round(run.seconds),
        )


if __name__ == "__main__":
    {"symmetric": symmetric, "seeds": seeds}[sys.argv[1]]()
