"""A run that ends well has written everything, and has harmed nothing."""

import contextlib
import fcntl
import gzip
import json
import os
import resource
import shutil
import signal
import sqlite3
import subprocess
import sys
import termios
import time
from array import array
from pathlib import Path

import pytest

import classify
from classify.spec.loading import bundled_specs

GRAPHS = ["graphs", "-p", "n=8", "--format", "graph6"]
STORED = Path(__file__).with_name("stored")
UNBUFFERED = os.environ | {"PYTHONUNBUFFERED": "1"}
BUFFERED = os.environ | {"PYTHONUNBUFFERED": ""}


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def unread(pipe):
    count = array("i", [0])
    fcntl.ioctl(pipe, termios.FIONREAD, count)
    return count[0]


def files_of_at_most(size):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


@pytest.mark.parametrize(
    ("words", "environment"),
    [
        (["graphs", "-p", "n=5", "-o", "-"], UNBUFFERED),
        (["graphs", "-p", "n=5", "-o", "-"], BUFFERED),
        (["graphs", "-p", "n=5", "--json"], UNBUFFERED),
        (["graphs", "-p", "n=5", "--json"], BUFFERED),
        (["export", "queens", "--format", "dimacs"], UNBUFFERED),
        (["schema"], UNBUFFERED),
        (["--help"], UNBUFFERED),
    ],
)
def test_a_short_write_is_a_failure(start, tmp_path, words, environment):
    environment = environment | {"PYTHONDONTWRITEBYTECODE": "1"}
    with open(tmp_path / "out", "w") as out:
        process = start(*words, stdout=out, env=environment, preexec_fn=files_of_at_most(100))
    error = process.communicate()[1]
    assert process.returncode == 1
    assert "standard output" in error and "File too large" in error and "complete" not in error


@pytest.mark.parametrize("is_blocking", [True, False])
@pytest.mark.parametrize(
    "words",
    [[*GRAPHS, "-j", 1, "-o", "-"], ["export", "posets", "-p", "n=16", "--format", "dimacs"]],
)
def test_a_writer_that_is_held_up_loses_nothing(cli, start, words, is_blocking):
    reading, writing = os.pipe()
    os.set_blocking(writing, is_blocking)
    process = start(*words, stdout=writing, env=UNBUFFERED)
    os.close(writing)
    wait_until(lambda: unread(reading) > 20000)
    process.send_signal(signal.SIGSTOP)
    os.waitpid(process.pid, os.WUNTRACED)
    process.send_signal(signal.SIGCONT)
    with open(reading) as pipe:
        assert pipe.read() == cli(*words).out
    assert process.wait() == 0


def test_closed_streams(start):
    process = start(*GRAPHS, "-o", "-", preexec_fn=lambda: os.close(1))
    assert "standard output is closed" in process.communicate()[1]
    assert process.returncode == 1
    process = start(*GRAPHS, "-o", "-", preexec_fn=lambda: os.close(2))
    assert len(process.communicate()[0].splitlines()) == 12346


def test_the_file_behind_standard_output_is_not_replaced(start, tmp_path):
    log = tmp_path / "log"
    log.write_text("earlier\n")
    for output, status in (("log", 2), ("/dev/stdout", 0)):
        with log.open("a") as out:
            assert start(*GRAPHS, "--json", "-o", output, stdout=out).wait() == status
    first, *graphs, summary = log.read_text().splitlines()
    assert (first, len(graphs), json.loads(summary)["classes"]) == ("earlier", 12346, 12346)


STOPPING_HALF_WAY = """
import signal, sys
from classify.cli.main import console
from classify.runs.execution import Executor

def in_halves(self, plan, jobs, *more, harvests=Executor.harvests):
    yield from harvests(self, plan, dict(list(jobs.items())[::2]), *more)
    signal.raise_signal(signal.SIGSTOP)
    yield from harvests(self, plan, dict(list(jobs.items())[1::2]), *more)

Executor.harvests = in_halves
sys.exit(console())
"""


@contextlib.contextmanager
def half_way(*words):
    """A run in another process, which stands still until the block ends."""
    command = [sys.executable, "-P", "-c", STOPPING_HALF_WAY, *words]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    assert os.WIFSTOPPED(os.waitpid(process.pid, os.WUNTRACED)[1])
    try:
        yield process
    finally:
        process.send_signal(signal.SIGCONT)


def test_a_second_writer_is_refused(cli):
    with half_way(*GRAPHS, "-o", "a.gz") as first:
        second = cli("trees", "-o", "a.gz")
        assert (second.status, second.out) == (2, "")
        assert "another process is writing a.gz" in second.err
    assert "12346 classes" in first.communicate()[0]
    assert len(set(gzip.decompress(Path("a.gz").read_bytes()).split())) == 12346


def test_a_writer_whose_file_was_taken_fails(cli, monkeypatch):
    monkeypatch.setattr(fcntl, "flock", lambda *_: None)  # as where locks do not hold
    with half_way(*GRAPHS, "-o", "a.g6") as first:
        assert cli("graphs", "-p", "n=7", "-o", "a.g6").status == 0
    out, error = first.communicate()
    assert (first.returncode, out) == (1, "")
    assert "another process removed or changed" in error
    assert len(Path("a.g6").read_text().split()) == 1044


def test_a_refused_run_leaves_what_an_earlier_one_wrote(cli):
    assert cli("trees", "--run-dir", "run").status == 0
    Path("a.g.partial").write_text("earlier")
    assert cli("graphs", "--run-dir", "run", "-o", "a.g").status == 2
    assert Path("a.g.partial").read_text() == "earlier"
    assert cli("graphs", "-p", "n=3", "-o", "a.g").status == 0
    assert Path("a.g").read_text().count("rec(") == 4
    assert not Path("a.g.partial").exists()


def test_a_run_directory_without_its_lock_has_one_owner(cli):
    words = [*GRAPHS, "--run-dir", "run", "--json", "-o"]
    with half_way(*words, "first") as first:
        Path("run/lock").unlink()
        assert cli(*words, "second").json["classes"] == 12346
    out, error = first.communicate()
    assert (first.returncode, out, Path("first").exists()) == (1, "", False)
    assert "another process has taken over" in error
    lines = Path("second").read_text().split()
    assert len(lines) == len(set(lines)) == 12346


def change(directory, statement):
    with contextlib.closing(sqlite3.connect(Path(directory, "run.sqlite"))) as database, database:
        assert database.execute(statement).rowcount > 0


@pytest.mark.parametrize(
    "damage",
    ["DELETE FROM output WHERE job % 3 = 0", "INSERT INTO output SELECT * FROM output LIMIT 2"],
)
def test_jobs_with_the_wrong_number_of_lines_are_run_again(cli, damage):
    words = [*GRAPHS, "--run-dir", "run", "--json", "-j", 1, "-o"]
    summary = cli(*words, "before").json
    change("run", damage)
    assert cli(*words, "after").json == summary
    assert Path("after").read_text() == Path("before").read_text()


def test_a_run_directory_that_lacks_a_job_is_refused(cli):
    words = [*GRAPHS, "--run-dir", "run", "--part", "0/1", "-o", "a"]
    assert cli(*words).status == 0
    change("run", "DELETE FROM jobs WHERE job = 5")
    for outcome in (cli(*words), cli("merge", "run")):
        assert (outcome.status, outcome.out) == (2, "")
        assert "damaged" in outcome.err


@pytest.mark.parametrize("more", [[], ["--keep", "aut > 1"], ["--limit", 50]])
def test_lines_are_compared_with_the_count(cli, monkeypatch, more):
    from classify.runs.classification import _Streamer

    monkeypatch.setattr(_Streamer, "store", lambda self, harvest: None)
    outcome = cli(*GRAPHS, *more, "-o", "a")
    assert (outcome.status, outcome.out, Path("a").exists()) == (1, "", False)
    assert "0 objects were written, but" in outcome.err


def test_no_input_is_overwritten(cli):
    bundled = bundled_specs()["graphs"]
    text = bundled.read_text()
    for name in ("spec.yaml", "a.partial"):
        Path(name).write_text(text)
    os.link("spec.yaml", "hard")
    os.symlink("spec.yaml", "soft")
    assert cli("graphs", "--run-dir", "run").status == 0
    cases = [("spec.yaml", name) for name in ("spec.yaml", "./hard", "soft")] + [("a.partial", "a")]
    for spec, output in cases:
        for words in ([spec, "--format", "text"], ["export", spec, "--format", "dlx"]):
            outcome = cli(*words, "-o", output)
            assert outcome.status == 2 and "would overwrite" in outcome.err
        with pytest.raises(classify.ClassifyError, match="would overwrite"):
            classify.run(classify.load(spec), output=output, format="text")
        assert Path(spec).read_text() == text
    os.symlink(bundled, "bundled")
    # There is no part 1/1, so a failure here harms no bundled spec.
    assert "would overwrite" in cli("graphs", "--part", "1/1", "-o", "bundled").err
    assert "would overwrite" in cli("graphs", "--run-dir", "run", "-o", "run/run.sqlite").err


def write_parts(cli, words, count, *, sealed):
    parts = [cli(*words, "--part", f"{i}/{count}", "--json").json for i in range(count)]
    for i, part in enumerate(parts):
        if not sealed:  # as the first release wrote them
            del part["details"]["seal"]
        Path(str(i)).write_text(json.dumps(part))
    return parts


@pytest.mark.parametrize(
    ("sealed", "named"), [(True, "not those of part 2/3"), (False, "relabelled copy")]
)
def test_merge_refuses_a_relabelled_part(cli, start, sealed, named):
    parts = write_parts(cli, ["graphs", "-p", "n=8"], 3, sealed=sealed)
    assert cli("merge", 0, 1, 2, "--json").json["classes"] == 12346
    Path("2").write_text(json.dumps(parts[1] | {"part": "2/3"}))
    process = start("merge", 0, 1, 2)
    out, error = process.communicate()
    assert (process.returncode, out) == (2, "")
    assert named in error


def test_a_part_cannot_pass_for_the_whole(cli):
    part = cli("graphs", "--part", "0/2", "--json").json
    for label, command in (("0/1", "merge"), ("2/2", "merge"), (None, "report")):
        Path("a.json").write_text(json.dumps(part | {"part": label}))
        outcome = cli(command, "a.json")
        assert outcome.status == 2 and "was changed" in outcome.err


def test_old_parts_that_may_agree_by_chance_merge_with_a_warning(cli):
    parts = write_parts(cli, ["graphs", "-p", "n=8", "--count"], 2, sealed=False)
    assert cli("merge", 0, 1).err == ""
    Path("1").write_text(json.dumps(parts[0] | {"part": "1/2"}))
    assert "warning: 0 and 1 have equal counts" in cli("merge", 0, 1).err


def test_a_stored_part_that_is_relabelled_gives_no_total(cli):
    shutil.copy(STORED / "part-1.json", "b")
    Path("a").write_text(Path("b").read_text().replace('"1/2"', '"0/2"'))
    outcome = cli("merge", "a", "b")
    assert outcome.status != 0 and "(complete" not in outcome.out


def test_the_api_writes_whole_to_standard_output(tmp_path):
    code = "import classify; classify.run('graphs', output='-', format='graph6')"
    with open(tmp_path / "out", "w") as out:
        done = subprocess.run(
            [sys.executable, "-P", "-u", "-B", "-c", code],
            stdout=out,
            stderr=subprocess.PIPE,
            preexec_fn=files_of_at_most(100),
        )
    assert b"RunError: cannot write standard output" in done.stderr
