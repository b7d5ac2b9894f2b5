"""Sums near the limits of 32-bit integers, of doubles and of the language, against brute force."""

import itertools
import os
import random

import pytest
from ortools.sat.python import cp_model
from plans import classification

import classify
from classify.backends.cpsat import build_model
from classify.backends.registry import load_backend
from classify.encoders.cp import MAX_SUM, encode_cp
from classify.search import examples

SEEDS = range(int(os.environ.get("CLASSIFY_TEST_SEEDS", "240")) // 40)
BITS = [12, 29, 31, 32, 53, 60]
SIZE = 7
SUBSETS = [own for k in range(SIZE + 1) for own in itertools.combinations(range(SIZE), k)]

pytestmark = pytest.mark.filterwarnings("ignore::classify.errors.SpecWarning")


def random_weights(generator, bits):
    """Their absolute values add up to about 2**bits, and to no more than 2**60."""
    each = (2**bits - 10**4) // SIZE if bits == 60 else 2**bits // generator.choice([2, SIZE])
    is_close, signs = generator.random() < 0.6, generator.choice([[1], [1, 1, -1]])
    return [
        generator.choice(signs) * (each - generator.randrange(20 if is_close else each))
        for _ in range(SIZE)
    ]


def random_case(seed, bits):
    """A spec whose constraints are Python too, and its solutions."""
    generator = random.Random(100 * seed + bits)
    given = {name: random_weights(generator, bits) for name in "abc"}

    def comparison():
        name = generator.choice("ab")
        bound = sum(given[name][x] for x in generator.choice(SUBSETS))
        sign = generator.choice(["==", "!=", "<=", "<", ">=", ">"])
        return f"sum({name}[x] for x in s) {sign} {bound}"

    forms = ["{} or {}", "({}) != ({})", "{} or ({} and {})", "{}"]
    constraints = [
        form.format(comparison(), comparison(), comparison())
        for form in generator.sample(forms, generator.randint(1, 2))
    ]
    solutions = [s for s in SUBSETS if all(eval(c, given | {"s": s}) for c in constraints)]
    spec = {"sets": {"V": SIZE}, "given": {name: str(own) for name, own in given.items()}}
    spec |= {"find": {"s": "set of V"}, "constraints": constraints, "symmetry": {"V": "trivial"}}
    return spec, solutions, [sum(given["c"][x] for x in s) for s in solutions]


class Listing(cp_model.CpSolverSolutionCallback):
    def __init__(self, model):
        super().__init__()
        self.found, solver = [], cp_model.CpSolver()
        solver.parameters.enumerate_all_solutions, solver.parameters.num_workers = True, 1
        solver.parameters.catch_sigint_signal = False  # or it leaves SIGINT fatal for later tests
        assert solver.solve(model, self) in (cp_model.OPTIMAL, cp_model.INFEASIBLE)

    def on_solution_callback(self):
        self.found.append(tuple(x for x in range(SIZE) if self.response_proto.solution[x]))


@pytest.mark.parametrize("bits", BITS)
@pytest.mark.parametrize("seed", SEEDS)
def test_every_backend_lists_every_solution(seed, bits):
    spec, solutions, _ = random_case(seed, bits)
    engine = classification(classify.load(spec)).engine
    for backend in ("dlx", "lattice", "sat", "cpsat"):
        solver = load_backend(backend)(engine.circuit, engine.atoms, lambda: False)
        found = [tuple(sorted(v - 1 for v in own)) for own in solver.completions([])]
        assert sorted(found) == sorted(solutions), (backend, spec)
        assert classify.run(spec, backend=backend, workers=1).classes == len(solutions), spec
    # An exported model is solved with whatever parameters its reader likes.
    model = encode_cp(engine.circuit, engine.atoms)
    assert all(sum(abs(c) for _, c in own.terms) <= MAX_SUM for own in model.constraints)
    assert all(len(own.intervals) <= 1 for own in model.constraints)
    assert sorted(Listing(build_model(model)).found) == sorted(solutions), spec


@pytest.mark.parametrize("bits", BITS)
@pytest.mark.parametrize("seed", SEEDS[::2])
def test_the_optimum_is_exact_from_any_first_bound(seed, bits, monkeypatch):
    spec, solutions, scores = random_case(seed, bits)
    spec["maximize"] = "sum(c[x] for x in s)"
    monkeypatch.setattr(examples.tuning, "MOST_DIVES", 0)  # so that CP-SAT gives the first bound
    first = examples.good_score(classification(classify.load(spec)).engine)
    assert first in (scores if solutions else [None])
    best = max(scores, default=None)
    for backend in ("dlx", "lattice", "sat", "cpsat"):
        summary = classify.run(spec, backend=backend, workers=1)
        assert (summary.optimum, summary.classes) == (best, scores.count(best)), spec


def test_a_heavy_sum_under_an_or():
    spec = {
        "sets": {"V": 6},
        "given": {"w": "[2**30 + i for i in range(6)]"},
        "find": {"s": "set of V"},
        "constraints": [
            "sum(w[x] for x in s) == w[0] + w[3] + w[5] or sum(w[x] for x in s) <= w[2]"
        ],
        "symmetry": {"V": "trivial"},
    }
    assert classify.run(spec, backend="cpsat").classes == 7
