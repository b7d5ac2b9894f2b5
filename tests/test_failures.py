"""Faults of classify itself, and libraries that do not load."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import classify
from classify.runs import classification as runs
from classify.runs import cluster, execution
from classify.runs.options import Options


def assert_short(status, out, err, *named):
    assert (status, out) == (1, "")
    assert err.startswith("classify: error: ") and err.count("\n") == 1, err
    assert all(name in err for name in named), err


def program(before, *words, **variables):
    code = f"import sys\n{before}\nfrom classify.cli.main import console\nsys.exit(console())"
    command = [sys.executable, "-P", "-c", code, *words]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | variables)
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize("command", ["run", "explain", "estimate"])
def test_an_internal_failure_is_one_line(cli, monkeypatch, command):
    monkeypatch.setattr(runs, "choose", lambda *_, **__: [][1])
    outcome = cli(command, "graphs", "--json")
    assert_short(outcome.status, outcome.out, outcome.err, "IndexError", "not of the spec")
    monkeypatch.setenv("CLASSIFY_TRACEBACK", "1")
    assert "Traceback" in cli(command, "graphs").err


def test_a_failure_in_the_search_leaves_no_catalogue(cli, monkeypatch):
    monkeypatch.setattr(execution, "totals_of", lambda *_: 1 // 0)
    outcome = cli("graphs", "-o", "all.g6", "--json")
    assert_short(outcome.status, outcome.out, outcome.err, "CLASSIFY_TRACEBACK")
    assert not Path("all.g6").exists()


def test_a_failure_on_the_thread_of_cpsat_is_one_line():
    before = "from ortools.sat.python import cp_model\ncp_model.CpSolver.solve = lambda *_: 1 // 0"
    assert_short(*program(before, "queens", "--backend", "cpsat"), "ZeroDivisionError")


def test_a_crash_is_one_line():
    before = "import os, classify.runs.classification as r\nr.choose = lambda *_, **__: os.abort()"
    assert_short(*program(before, "graphs"), "a crash", "not of the spec")


def test_a_failure_on_a_worker_is_named():
    options = Options("dlx", "augmentation")
    with pytest.raises(classify.RunError, match=r"on a worker: .* not of the spec"):
        cluster._Batch("run", classify.load("queens"), options, None, {}, 0)()


@pytest.mark.parametrize(
    ("library", "words"),
    [
        ("classify._core", ["graphs"]),
        ("yaml", ["graphs"]),
        ("pysat", ["queens", "--backend", "sat"]),
        ("ortools", ["queens", "--backend", "cpsat"]),
        ("numpy", ["verify", "graphs", os.devnull]),
    ],
)
def test_a_library_that_is_missing_is_named(library, words):
    assert_short(*program(f"sys.modules[{library!r}] = None", *words), "cannot load", library)


def test_a_library_that_breaks_under_a_limit_names_the_limit(tmp_path):
    (tmp_path / "pysat.py").write_text("raise SystemError('no room')")
    before = f"sys.path.insert(0, {str(tmp_path)!r})\nimport resource\n"
    before += "resource.setrlimit(resource.RLIMIT_AS, (1 << 32, 1 << 32))"
    outcome = program(before, "queens", "--backend", "sat")
    assert_short(*outcome, "cannot load pysat", "`ulimit -v` allows only 4096 MB")


def test_cpsat_is_not_started_without_room():
    before = """
import classify.backends.cpsat, classify.cli.classifying, resource
size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize() + (30 << 20)
resource.setrlimit(resource.RLIMIT_AS, (size, size))
"""
    outcome = program(before, "queens", "--backend", "cpsat", OPENBLAS_NUM_THREADS="1")
    assert_short(*outcome, "`ulimit -v` allows only")


@pytest.mark.parametrize(
    "call", [classify.run, classify.estimate, lambda spec: list(classify.representatives(spec))]
)
def test_the_api_wraps_its_own_faults_and_not_the_callers(monkeypatch, call):
    monkeypatch.setattr(runs, "choose", lambda *_, **__: None)
    with pytest.raises(classify.RunError, match="not of the spec") as caught:
        call("queens")
    assert isinstance(caught.value.__cause__, AttributeError)
    monkeypatch.setattr(runs, "choose", lambda *_, **__: {}["as a signal handler might"])
    with pytest.raises(KeyError):
        call("queens")
