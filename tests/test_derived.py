"""The strategy `derived`, beside a search that records every form, under groups of many kinds."""

from pathlib import Path

import pytest
from plans import classification, run_plan

import classify
from classify.search.strategies.derived import ByDerived

THROUGH = "count(B for B in b if T <= B)"
EACH = "for T in subsets(V, 3)"


def blocks(v, bound, kind="set", k=4, each=EACH, **more):
    find = {"b": f"{kind} of subsets(V, {k})"}
    return {"sets": {"V": v}, "find": find, "constraints": [f"all({bound} {each})"], **more}


def generated(*moves):
    return {"V": {"generators": list(moves)}}


SPECS = {
    "simple": blocks(8, f"{THROUGH} == 2"),
    "repeated": blocks(8, f"{THROUGH} == 3", "multiset"),
    "covering": blocks(6, f"{THROUGH} >= 1"),
    "four held": blocks(7, f"{THROUGH} >= 1", k=6, each="for T in subsets(V, 5)"),
    "cyclic": blocks(8, f"{THROUGH} == 2", symmetry=generated("(0 1 2 3 4 5 6 7)")),
    "two orbits": blocks(
        8, f"{THROUGH} == 2", symmetry=generated("(0 3 4)", "(1 2 5 6 7)", "(1 2)")
    ),
    "held points fixed": blocks(8, f"{THROUGH} == 1", symmetry=generated("(3 4 5 6 7)", "(3 4)")),
    "affine": blocks(
        8, f"{THROUGH} == 2", symmetry=generated("(1 2 4 3 6 7 5)", "(0 1)(2 3)(4 5)(6 7)")
    ),
    "minimal": blocks(6, f"{THROUGH} >= 1", minimal="b"),
    "three sets": {
        "sets": {"X": 2, "Y": 2, "Z": 3, "S": 2},
        "find": {"f": "map from product(X, Y, Z) to S"},
        "constraints": [
            "any(f(x, y, z) != f(x, y, w) for x in X for y in Y for z in Z for w in Z)"
        ],
    },
    "ordered members": {
        "sets": {"V": 4},
        "find": {"b": "set of permutations(V, 3)"},
        "constraints": [f"all(count(B for B in b if set(B) == T) == 1 {EACH})"],
    },
}


def plan_of(job):
    [candidate] = ByDerived().candidates(job.engine, job.options.request(job.spec))
    assert candidate.can_finish(candidate.template.depth, 1000)
    return candidate.plan_to_the_end(0)


@pytest.mark.parametrize("name", SPECS)
def test_it_finds_each_class_once(name):
    spec = classify.load(SPECS[name])
    expected = classify.run(spec, method="recorded", without="derived").automorphism_orders
    assert expected
    for options in ({}, {"without": frozenset(["lattice"])}, {"verify": True}):
        for sliced in (False, True):
            job = classification(spec, workers=1, **options)
            summary = run_plan(job, plan_of(job), sliced)
            assert summary.automorphism_orders == expected
            assert bool(summary.verified) == ("verify" in options)


def test_equations_go_to_the_lattice_solver_unless_it_is_off():
    spec = classify.load(SPECS["simple"])
    assert set(plan_of(classification(spec)).grow_kernels) == {"lattice"}
    plan = plan_of(classification(spec, without=frozenset(["lattice"])))
    assert "lattice" not in (plan.finish_kernel, *plan.grow_kernels)


@pytest.mark.parametrize(
    "spec",
    [
        blocks(7, f"{THROUGH} == 1", k=3, each="for T in subsets(V, 2)"),
        blocks(6, f"{THROUGH} <= 1"),
        {
            "sets": {"V": 4},
            "find": {"b": "set of permutations(V, 4)"},
            "constraints": ["count(b) == 2"],
        },
        blocks(8, f"{THROUGH} == 1", automorphisms=generated("(0 1 2 3 4 5 6)")),
    ],
)
def test_it_declines(spec):
    job = classification(classify.load(spec))
    assert not list(ByDerived().candidates(job.engine, job.options.request(job.spec)))


def test_the_designs_of_mckay_and_radziszowski():
    job = classification(classify.load("simple-designs", t=3, v=10, k=4, index=3), count_only=True)
    assert run_plan(job, plan_of(job)).classes == 10977


def test_exchanges_change_no_group():
    spec = classify.load("designs", t=3, v=8, k=4, index=4)
    plain = classify.run(spec, without="pair-invariant,derived")
    assert classify.run(spec, verify=True).automorphism_orders == plain.automorphism_orders


def test_the_spec_of_the_halves_finds_one_where_there_is_one():
    """The 2-(6,3,2) design and its complement make up all the triples."""
    path = Path(__file__).parents[1] / "benchmarks" / "halves.yaml"
    halves = classify.load(path, t=2, k=3, index=2, least=0, most=1)
    assert classify.run(halves).automorphism_orders == {60: 1}
