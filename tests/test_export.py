"""Each exported model is solved, and must have exactly the labelled objects as its solutions."""

import itertools
import json
import re
from pathlib import Path

import pytest
from google.protobuf import text_format
from ortools.sat.python import cp_model
from plans import seeded
from pysat.formula import CNF
from pysat.solvers import Solver

CASES = [
    (["steiner-triple-systems", "-p", "v=7"], 30),
    (["binary-matrices"], 90),
    (["semigroups", "-p", "n=2"], 8),
    (["triangle-free-graphs", "-p", "n=4"], 41),
    (["queens", "-p", "n=6"], 4),
    (["steiner-triple-systems", "-p", "v=4"], 0),
]


def models(clauses, assumptions=()):
    with Solver(name="minisat22", bootstrap_with=clauses) as solver:
        return sum(1 for _ in solver.enum_models(assumptions=list(assumptions)))


@pytest.mark.parametrize(("words", "labelled"), CASES)
def test_dimacs(cli, words, labelled):
    assert (
        models(CNF(from_string=cli("export", *words, "--format", "dimacs").out).clauses) == labelled
    )


def test_icnf_has_one_cube_for_each_seed(cli):
    words = [seeded("one-factorizations", "played_in"), "-p", "n=8"]
    lines = cli("export", *words, "--format", "icnf").out.splitlines()
    assert lines[0] == "p inccnf"
    clauses = [list(map(int, line.split()[:-1])) for line in lines if line[0] not in "pca"]
    cubes = [list(map(int, line.split()[1:-1])) for line in lines if line[0] == "a"]
    assert len(cubes) == cli("seeds", *words, "--json").json["seeds"]
    completions = cli(*words, "--verify", "--json").json["completions"]
    assert sum(models(clauses, cube) for cube in cubes) == completions > 0


@pytest.mark.parametrize(("words", "labelled"), CASES)
def test_cpsat(cli, words, labelled):
    class Counter(cp_model.CpSolverSolutionCallback):
        found = 0

        def on_solution_callback(self):
            self.found += 1

    model, solver, counter = cp_model.CpModel(), cp_model.CpSolver(), Counter()
    text = cli("export", *words, "--format", "cpsat").out
    if hasattr(model.proto, "parse_text_format"):
        assert model.proto.parse_text_format(text)
    else:  # before OR-Tools 9.15 it is a message of protobuf's own
        text_format.Parse(text, model.proto)
    solver.parameters.enumerate_all_solutions = True
    solver.parameters.catch_sigint_signal = False  # or it leaves SIGINT fatal for later tests
    solver.parameters.num_workers = 1
    assert solver.solve(model, counter) in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    assert counter.found == labelled


def covers(bounds, options):
    """Knuth's problem with multiplicities, by plain backtracking."""
    if any(high < 0 for _, high in bounds.values()):
        return 0
    options = [option for option in options if all(bounds[item][1] > 0 for item in option)]
    needy = [[o for o in options if item in o] for item, (low, _) in bounds.items() if low > 0]
    choices = min(needy, key=len, default=options)
    if not choices:
        return int(not needy)
    rest = [option for option in options if option is not choices[0]]
    taken = {
        item: (low - (item in choices[0]), high - (item in choices[0]))
        for item, (low, high) in bounds.items()
    }
    return covers(taken, rest) + covers(bounds, rest)


def dlx_solutions(text):
    """It asserts what DLX3 asks of its input."""
    assert max(map(len, text.encode().splitlines())) <= 90001
    header, *options = (line.split() for line in text.splitlines() if not line.startswith("|"))
    primary = list(itertools.takewhile(lambda word: word != "|", header))
    bounds = dict.fromkeys(header[len(primary) + 1 :], (0, 1))
    for word in primary:
        low, high, name = re.fullmatch(r"(?:(\d+):)?(?:(\d+)\|)?(\w{1,8})", word).groups()
        bounds[name] = int(low or high or 1), int(high or 1)
        assert bounds[name][0] <= bounds[name][1] > 0
    assert primary and len(bounds) < 10000
    assert all(len(option) == len(set(option)) for option in options)
    assert not any(set(option) <= set(header[len(primary) :]) for option in options)
    return covers(bounds, list(map(set, options)))


@pytest.mark.parametrize(("words", "labelled"), CASES)
def test_dlx(cli, words, labelled):
    assert dlx_solutions(cli("export", *words, "--format", "dlx").out) == labelled


@pytest.mark.parametrize(
    ("points", "constraints", "labelled"),
    [
        (0, [], 1),
        (3, ["len(s) == 0"], 1),
        (4, ["count(p for p in s if p < 2) == 0"], 4),
        (4, ["count(p for p in s if p < 2) == 0", "len(s) == 1"], 2),
        (3, ["len(s) == 0", "len(s) >= 1"], 0),
        (3, ["len(s) > 3"], 0),
    ],
)
def test_dlx_at_the_edges(cli, points, constraints, labelled):
    spec = {"name": "é" * 60000, "sets": {"P": points}, "find": {"s": "set of P"}}
    spec |= {"constraints": constraints, "symmetry": {"P": "trivial"}}
    Path("a.yaml").write_text(json.dumps(spec))
    outcome = cli("export", "a.yaml", "--format", "dlx")
    assert outcome.status == 0, outcome.err
    assert dlx_solutions(outcome.out) == labelled


def test_dlx_beyond_the_limits_of_knuths_programs(cli):
    outcome = cli("export", "semigroups", "-p", "n=5", "--format", "dlx")
    assert (outcome.status, outcome.out) == (2, "")
    assert "too large for Knuth's DLX3" in outcome.err
    assert "max_level" in cli("export", "topologies", "--format", "dlx").err
    assert "this is for DLX1" in cli("export", "graphs", "-p", "n=101", "--format", "dlx").err
    assert not cli("export", "queens", "--format", "dlx").err


def test_a_model_that_would_be_too_loose_is_refused(cli):
    outcome = cli("export", "trees", "--format", "dimacs")
    assert (outcome.status, outcome.out) == (2, "")
    assert "acyclic(...)" in outcome.err
