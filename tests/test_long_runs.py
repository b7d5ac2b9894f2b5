"""Threads, parts, resumed runs and clusters all give the same classes."""

import contextlib
import json
import random
import re
import shutil
import sqlite3
import subprocess
import sys
import time
from pathlib import Path

import pytest
from plans import seeded

import classify

FAMILIES = {
    "graphs": ["graphs", "-p", "n=9", "--format", "graph6"],
    # With no seeds this search is so lopsided that one part would have every class.
    "designs": ["designs", "-p", "v=9", "-p", "index=3", "--format", "text", "--without=elements"],
    "prescribed": [
        "steiner-triple-systems-with-automorphism",
        "-p",
        "p=3",
        "-p",
        "f=1",
        "--format",
        "text",
    ],
}
PUBLISHED = {"graphs": 274668, "designs": 22521, "prescribed": 12885}
FACTS = ("classes", "labelled", "automorphism_orders", "statistics", "complete", "completions")
STORED = Path(__file__).with_name("stored")


def facts(summary):
    return {key: summary[key] for key in FACTS}


def lines(*paths):
    return sorted(line for path in paths for line in Path(path).read_text().splitlines())


def jobs_done(directory):
    with contextlib.suppress(sqlite3.Error):
        address = f"file:{directory / 'run.sqlite'}?mode=ro"
        with contextlib.closing(sqlite3.connect(address, uri=True, timeout=0.1)) as database:
            return database.execute("SELECT count(*) FROM jobs").fetchone()[0]
    return 0


@pytest.fixture
def cluster(tmp_path):
    """A real scheduler and two workers on loopback."""
    dask = [sys.executable, "-P", "-m", "dask"]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "cwd": tmp_path}
    file = tmp_path / "scheduler.json"
    local = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        file,
    ]
    processes = [subprocess.Popen([*dask, "scheduler", "--port", "0", *local], **quiet)]
    for _ in range(2):
        processes.append(
            subprocess.Popen([*dask, "worker", "--no-nanny", "--nthreads", "1", *local], **quiet)
        )
    try:
        from distributed import Client

        with Client(scheduler_file=str(file), timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield json.loads(file.read_text())["address"], processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.heavy
def test_every_way_to_run_gives_the_same_classes(cli, start, cluster, tmp_path, family):
    words = [*FAMILIES[family], "--json"]
    single = cli(*words, "-j", 1, "-o", "one").json
    expected = lines("one")
    assert single["classes"] == len(set(expected)) == PUBLISHED[family]

    assert facts(cli(*words, "-j", 2, "-o", "two").json) == facts(single)
    assert lines("two") == expected

    for i in range(7):
        part = cli(*words, "--part", f"{i}/7", "-o", f"part{i}")
        assert 0 < part.json["classes"] < single["classes"]
        Path(f"part{i}.json").write_text(part.out)
    assert cli("merge", *(f"part{i}.json" for i in range(7)), "--json").json == single
    assert lines(*(f"part{i}" for i in range(7))) == expected

    generator, directory = random.Random(1), tmp_path / "run"
    for kill in range(20):
        before = jobs_done(directory)
        process = start(*words, "-j", 1, "--run-dir", "run", "-o", "resumed")
        while kill % 3 and process.poll() is None and jobs_done(directory) <= before:
            time.sleep(0.005)
        time.sleep(generator.random() * (0.03 if kill % 3 else 0.5))
        process.kill()
        process.wait()
    assert cli(*words, "--run-dir", "run", "-o", "resumed").json == single
    assert lines("resumed") == expected

    address, (_, doomed, _) = cluster
    process = start(*words, "--scheduler", address, "--run-dir", "remote", "-o", "dask")
    while process.poll() is None and not jobs_done(tmp_path / "remote"):
        time.sleep(0.005)
    doomed.kill()
    assert jobs_done(tmp_path / "remote") < single["details"]["jobs"]
    assert json.loads(process.communicate()[0]) == single
    assert lines("dask") == expected


@pytest.mark.slow
def test_workers_heed_the_switches(cluster):
    """With `relations` they would ground other atoms than the plan's."""
    address, _ = cluster
    spec = {"sets": {"V": 5, "C": 4}, "find": {"u": "map from C to subsets(V, 2)"}}
    spec["constraints"] = ["all(count(c for c in C if x in u(c)) <= 2 for x in V)"]
    remote = classify.run(spec, scheduler=address, without="relations,tables")
    assert remote.automorphism_orders == classify.run(spec).automorphism_orders


@pytest.mark.slow
def test_a_lost_scheduler_gives_no_summary(start, cluster, tmp_path):
    address, (scheduler, _, _) = cluster
    process = start("graphs", "-p", "n=11", "--scheduler", address, "--run-dir", "run", "--json")
    while process.poll() is None and not jobs_done(tmp_path / "run"):
        time.sleep(0.05)
    scheduler.kill()
    out, err = process.communicate(timeout=200)
    assert (process.returncode, out) == (1, "")
    assert "the cluster failed" in err


@pytest.mark.parametrize(
    "words",
    [
        ["steiner-triple-systems", "-p", "v=13"],
        ["queens"],
        ["arcs"],
        ["posets", "-p", "n=5", "--method", "orderly"],
    ],
)
def test_parts_verify_together(cli, words):
    for i in range(3):
        Path(f"{i}.json").write_text(cli(*words, "--verify", "--json", "--part", f"{i}/3").out)
    merged = cli("merge", "0.json", "1.json", "2.json", "--json").json
    assert merged["verified"]
    assert merged["labelled"] == cli(*words, "--json").json["labelled"]


def test_merge_refuses_what_does_not_add_up(cli):
    for name, words in {
        "a": ["0/2"],
        "b": ["1/2"],
        "foreign": ["1/2", "-p", "n=6"],
        "thirds": ["1/3"],
        "cut": ["1/2", "--limit", 1],
    }.items():
        Path(name).write_text(cli("graphs", "--json", "--part", *words).out)
    Path("whole").write_text(cli("graphs", "--json").out)
    Path("empty").touch()
    shutil.copy("a", "copy")
    Path("edited").write_text(
        re.sub(r'"classes": \d+', '"classes": 1', Path("b").read_text(), count=1)
    )
    cases = {
        "a": "missing: 1",
        "a a": "repeated",
        "a copy b": "repeated",
        "a foreign": "foreign",
        "a thirds": "of 3 parts",
        "a cut": "not complete",
        "a whole": "not a part",
        "a empty": "did not finish",
        "a edited": "was changed",
    }
    for files, named in cases.items():
        outcome = cli("merge", *files.split())
        assert (outcome.status, outcome.out) == (2, "")
        assert named in outcome.err
    assert "1044 classes" in cli("merge", "b", "a").out


def test_a_run_directory_refuses_other_runs(cli, start, tmp_path):
    assert cli("graphs", "--run-dir", "small", "--json").json["classes"] == 1044
    for other in (
        ["trees"],
        ["graphs", "-p", "n=6"],
        ["graphs", "--count"],
        ["graphs", "-o", "x.g6"],
    ):
        outcome = cli(*other, "--run-dir", "small")
        assert outcome.status == 2
        assert "holds a different run" in outcome.err
    start("graphs", "-p", "n=12", "-j", 1, "--run-dir", "busy")
    while not (tmp_path / "busy" / "run.sqlite").exists():
        time.sleep(0.02)
    assert "another process" in cli("graphs", "-p", "n=12", "--run-dir", "busy").err
    (tmp_path / "small" / "run.sqlite").write_bytes(b"not a database" * 100)
    assert "damaged" in cli("graphs", "--run-dir", "small").err


@pytest.mark.parametrize("name", sorted(path.name for path in STORED.glob("run-*")))
def test_stored_run_directories_resume(cli, name):
    """Each has half its jobs done, by an earlier build. `command` has the count and the spec."""
    shutil.copytree(STORED / name, "run")
    classes, *words = Path("run/command").read_text().split()
    assert jobs_done(Path("run")) > 0
    before = jobs_done(Path("run"))
    outcome = cli(*words, "--run-dir", "run", "-o", "all.txt", "--json")
    summary = outcome.json
    assert "starts again" in outcome.err
    assert jobs_done(Path("run/search-version-1")) == before
    assert cli("report", "run/search-version-1", "-o", "old.html").status == 0
    assert (summary["classes"], summary["complete"]) == (int(classes), True)
    assert cli("verify", *words, "all.txt", "--json").json["objects"] == int(classes)


def test_stored_summaries_merge(cli):
    assert cli("merge", *STORED.glob("part-*.json"), "--json").json["labelled"] == "1197504000"


def test_a_run_directory_outlives_the_hint_of_its_spec(cli):
    words = ["-p", "v=13", "--run-dir", "run", "--json"]
    first = cli(seeded("steiner-triple-systems", "block"), *words).json
    assert cli("steiner-triple-systems", *words).json["labelled"] == first["labelled"]
    assert cli("steiner-triple-systems", *words, "-p", "v=9").status == 2
