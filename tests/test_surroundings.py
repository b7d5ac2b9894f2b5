"""Tight limits, signals and dying workers."""

import json
import math
import resource
import subprocess
import sys

import pytest

import classify
from classify.runs import cluster


def python(code, *flags, **options):
    command = [sys.executable, "-P", *flags, "-c", code]
    done = subprocess.run(command, capture_output=True, text=True, timeout=200, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def limited(**megabytes):
    def apply():
        for name, size in megabytes.items():
            resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (size << 20, size << 20))

    return apply


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces these limits")
class TestThreads:
    # Stacks count against DATA, which nothing looks at beforehand: there, threads do fail to start.
    @pytest.mark.parametrize("limits", [{"AS": 1000}, {"DATA": 400, "STACK": 32}])
    def test_a_run_goes_on_with_fewer(self, start, limits):
        words = ["graphs", "-p", "n=9", "-j", 64, "--part", "0/1", "--json"]
        out, error = start(*words, preexec_fn=limited(**limits)).communicate()
        assert not error
        assert json.loads(out)["classes"] == 274668

    @pytest.mark.parametrize("words", [[], ["--part", "0/1"]])
    def test_with_none_there_is_a_message(self, start, words):
        process = start("graphs", *words, preexec_fn=limited(DATA=400, STACK=500))
        out, error = process.communicate()
        assert (process.returncode, out) == (1, "")
        assert error.startswith("classify: error: the system lets no thread start")


def test_ctrl_c_works_again_after_one_inside_the_sat_solver():
    code = """
import itertools, os, signal, subprocess
from classify.backends.sat import SatSolver
from types import SimpleNamespace

signal.signal(signal.SIGINT, signal.default_int_handler)
pigeons = [list(range(1 + 20 * i, 21 + 20 * i)) for i in range(21)]
apart = [[-a, -b] for hole in zip(*pigeons) for a, b in itertools.combinations(hole, 2)]
solver = SatSolver(SimpleNamespace(variables=420, clauses=pigeons + apart))
for _ in range(2):
    try:
        subprocess.Popen(["sh", "-c", f"sleep 0.2; kill -INT {os.getpid()}"])
        solver.solve([])
    except KeyboardInterrupt:
        print("blocked", *signal.pthread_sigmask(signal.SIG_BLOCK, []))
try:
    signal.raise_signal(signal.SIGINT)
except KeyboardInterrupt:
    print("handled")
"""
    assert python(code).splitlines() == ["blocked", "blocked", "handled"]


def test_group_orders_may_pass_the_interpreters_limit_on_digits(tmp_path):
    """The limit is at its lowest here, so that a group of 320! elements passes it."""
    code = """
import classify, json, sys
spec = {"sets": {"P": 320}, "find": {"s": "set of P"}, "constraints": ["len(s) <= 1"]}
for _ in range(2):
    summary = classify.run(spec, verify=True, run_dir="run", output="a.txt")
print(json.dumps([summary.to_json(), repr(summary), sys.get_int_max_str_digits()]))
"""
    summary, shown, limit = json.loads(python(code, "-Xint_max_str_digits=640", cwd=tmp_path))
    assert summary["automorphism_orders"] == {str(math.factorial(n)): 1 for n in (319, 320)}
    assert summary["verified"] and "labelled=321" in shown and limit == 640


DEADLY = """
import os, pathlib
from classify.runs.cluster import _Batch

def deadly(self, call=_Batch.__call__):
    for file in pathlib.Path({deaths!r}).iterdir() if 3 in self.jobs else ():
        file.unlink()
        os._exit(1)
    return call(self)

_Batch.__call__ = deadly
"""


@pytest.fixture
def deadly_cluster(tmp_path):
    """One worker on loopback, which dies on job 3 as long as the folder `deaths` has a file."""
    from distributed import LocalCluster

    deaths = tmp_path / "deaths"
    deaths.mkdir()
    with LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"allowed_failures": 0},
        preload=[DEADLY.format(deaths=str(deaths))],
    ) as local:
        yield local.scheduler_address, deaths


def test_jobs_outlive_their_workers_but_not_for_ever(deadly_cluster, tmp_path, monkeypatch):
    address, deaths = deadly_cluster
    spec, output = classify.load("graphs", n=8), tmp_path / "a.g6"
    for name in "abc":
        (deaths / name).touch()
    with monkeypatch.context() as patch:
        patch.setattr(cluster, "_MAX_DEATHS", 2)
        with pytest.raises(classify.RunError, match="2 workers died while they held job"):
            classify.run(spec, scheduler=address)
    assert any(deaths.iterdir())
    assert classify.run(spec, scheduler=address, output=output).classes == 12346
    assert not any(deaths.iterdir())
    lines = output.read_text().split()
    assert len(lines) == len(set(lines)) == 12346
