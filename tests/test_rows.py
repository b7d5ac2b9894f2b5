"""The search by rows, at every depth: against brute force, published counts and other searches."""

import itertools
import random
from dataclasses import replace
from functools import partial

import pytest
from brute_force import Family, random_group, solved
from plans import classification, every_plan, run_plan

import classify
from classify.estimates.estimation import estimate_search
from classify.search.plan import NEVER, LevelCost
from classify.switches import unless_declined

PAIRS = "for x, y in subsets(V, 2)"
BOTH = "count(c for c in C if u(x, c) and u(y, c))"
MATRIX_PAIRS = [
    f"all({BOTH} {{op}} {{k}} {PAIRS})",
    f"all(count(c for c in C if u(x, c) != u(y, c)) {{op}} {{k}} {PAIRS})",
    "all(count(c for c in C if u(x, c) and not u(y, c)) {op} {k} for x, y in permutations(V, 2))",
    f"all(count(c for c in C for d in C if c != d and u(x, c) and u(y, d)) {{op}} {{k}} {PAIRS})",
]
MATRIX_OTHERS = [
    "all(count(c for c in C if u(x, c)) {op} {k} for x in V)",
    "all(count(x for x in V if u(x, c)) {op} {k} for c in C)",
    "all(count(x for x in V if u(x, c)) == 2 for c in C)",
    "count(u) {op} {k} + 5",
    "all(any(u(x, c) or u(y, c) or u(z, c) for c in C) for x, y, z in subsets(V, 3))",
]
SHAPES = [
    ({"V": 4, "C": 4}, "set of product(V, C)", ("V", "C"), MATRIX_PAIRS, MATRIX_OTHERS),
    ({"V": 5, "C": 3}, "set of product(V, C)", ("V", "C"), MATRIX_PAIRS, MATRIX_OTHERS),
    (
        {"V": 3, "C": 3},
        "map from product(V, C) to range(3)",
        ("V", "C", None),
        [
            f"all(count(c for c in C if u(x, c) == u(y, c)) {{op}} {{k}} - 1 {PAIRS})",
            f"all(sum((u(x, c) - 1) * (u(y, c) - 1) for c in C) {{op}} {{k}} - 2 {PAIRS})",
        ],
        ["all(sum(u(x, c) for c in C) {op} {k} for x in V)"],
    ),
    (
        {"V": 6, "C": 2},  # in three pairs of twins
        "set of product(V, C)",
        ("V", "C"),
        [
            f"all({BOTH} <= 1 {PAIRS} if x // 2 != y // 2)",
            f"all(count(c for c in C if u(x, c) != u(y, c)) <= 1 {PAIRS} if x // 2 != y // 2)",
        ],
        [
            "all(u(x, c) + u(x + 1, c) <= 1 for x in V if x % 2 == 0 for c in C)",
            MATRIX_OTHERS[1],
            MATRIX_OTHERS[3],
        ],
    ),
]
WITNESSED = "all(any(u(x, c) == w(x) for x in V) for c in C) and sum(w(x) for x in V) == 1"


def random_rows_case(seed):
    generator = random.Random(seed)
    sizes, declaration, form, pairs, others = SHAPES[seed % len(SHAPES)]
    given, symmetry = {}, {}
    symmetry["C"], columns = random_group(generator, "C", sizes["C"], given)
    rows = list(itertools.permutations(range(sizes["V"])))
    if sizes["V"] == 6:
        given["twins"], symmetry["V"] = "chunks(V, 2)", {"preserve": "twins"}
        rows = [p for p in rows if all(p[i] // 2 == p[i + 1] // 2 for i in (0, 2, 4))]
    templates = [generator.choice(pairs), *generator.sample(others, generator.randint(0, 1))]
    constraints = [
        text.format(op=generator.choice(["==", "<=", ">="]), k=generator.randint(1, 2))
        for text in templates
    ]
    spec = {"sets": sizes, "given": given, "find": {"u": declaration}, "symmetry": symmetry}
    spec |= {"constraints": constraints, "statistics": {"s": "count(u)"}}
    witnessed = WITNESSED if generator.random() < 0.2 else None
    if witnessed:
        spec |= {"exists": {"w": "map from V to range(2)"}}
        spec |= {"constraints": [*constraints, witnessed]}
    elements = [{"V": p, "C": q} for p in rows for q in columns]
    family = Family(sizes, declaration, form, [])
    return solved(family, spec, constraints, witnessed, "count(u)", elements, None, [])


def row_plans(job, depths=range(7)):
    """Those that add the rows of the first set."""
    plans = [p for p in every_plan(job, deepest=0) if p.strategy == "rows" and p.points[0] == 0]
    return [replace(plans[0], depth=depth) for depth in depths]


@pytest.mark.slow
def test_every_depth_against_brute_force():
    tried = classes = 0
    for seed in range(48):
        case = random_rows_case(seed)
        for verify in (False, True):
            job = classification(classify.load(case.spec), verify=verify and case.classes < 300)
            for plan in (
                row_plans(job) if unless_declined(partial(job.engine.shapes.rows, "V")) else ()
            ):
                summary = run_plan(job, plan, sliced=(seed + plan.depth) % 2)
                assert summary.automorphism_orders == case.orders, (case.spec, plan)
                assert summary.statistics["s"] == case.statistic
                assert summary.verified == job.options.verify, (case.spec, plan, summary.checks)
                tried, classes = tried + 1, classes + case.classes
    assert tried > 400
    assert classes > 10 * tried


@pytest.mark.parametrize("verify", [False, True])
@pytest.mark.parametrize("link", [f"g(x, y) <= {BOTH}", f"g(x, y) + {BOTH} >= 1"])
def test_atoms_outside_the_rows(link, verify):
    spec = {
        "sets": {"V": 4, "C": 3},
        "find": {"u": "set of product(V, C)", "g": "set of subsets(V, 2)"},
        "constraints": [f"all({BOTH} <= 1 {PAIRS})", f"all({link} {PAIRS})"],
    }
    orders = classify.run(spec, method="orderly").automorphism_orders
    job = classification(classify.load(spec), verify=verify)
    for plan in row_plans(job):
        summary = run_plan(job, plan, sliced=plan.depth % 2)
        assert (summary.automorphism_orders, summary.verified) == (orders, verify), plan


@pytest.mark.slow
def test_parts_of_a_search_by_rows_merge(cli):
    words = ["resolutions-as-codes", "-p", "v=15", "--verify", "--json"]
    for part in range(3):
        assert cli(*words, "--part", f"{part}/3", "--run-dir", f"run-{part}").status == 0
    summary = cli("merge", "run-0", "run-1", "run-2", "--json").json
    assert (summary["classes"], summary["complete"], summary["verified"]) == (7, True, True)


def incidence_matrices(v, k, index):
    r = index * (v - 1) // (k - 1)
    constraints = [
        f"all(count(c for c in C if u(x, c)) == {r} for x in V)",
        f"all(count(x for x in V if u(x, c)) == {k} for c in C)",
        f"all({BOTH} == {index} {PAIRS})",
    ]
    sets = {"V": v, "C": v * r // k}
    return classify.load(
        {"sets": sets, "find": {"u": "set of product(V, C)"}, "constraints": constraints}
    )


@pytest.mark.parametrize(
    ("v", "k", "index", "designs"),
    [(7, 3, 2, 4), (9, 4, 3, 11), (10, 4, 2, 3), (16, 6, 2, 3), (15, 7, 3, 5)],
)
@pytest.mark.parametrize("verify", [False, True])
@pytest.mark.heavy
def test_designs_as_incidence_matrices(v, k, index, designs, verify):
    job = classification(incidence_matrices(v, k, index), verify=verify)
    for plan in row_plans(job, range(4, 8)):
        summary = run_plan(job, plan, sliced=plan.depth % 2)
        assert (summary.classes, summary.verified) == (designs, verify), plan


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("resolutions", {"v": 9, "index": 2}),
        ("resolutions", {"v": 6, "k": 3, "index": 4}),
        ("near-resolutions", {"v": 9, "k": 4}),
        ("near-resolutions", {"v": 7, "k": 2}),
        ("whist-tournaments", {"v": 9}),
        ("triplewhist-tournaments", {"v": 5}),
    ],
    ids=str,
)
@pytest.mark.heavy
@pytest.mark.slow
def test_codes_give_the_classes_of_the_block_by_block_specs(name, parameters):
    orders = classify.run(classify.load(name, **parameters)).automorphism_orders
    spec = classify.load(f"{name}-as-codes", **parameters)
    assert classification(spec).choose_plan().strategy == "rows"
    for verify in (False, True):
        job = classification(spec, verify=verify)
        for plan in row_plans(job, [3, 4, 5]):
            summary = run_plan(job, plan)
            assert (summary.automorphism_orders, summary.verified) == (orders, verify), plan


@pytest.mark.parametrize("depth", [4, 6, 8])
@pytest.mark.heavy
@pytest.mark.slow
def test_hadamard_matrices_of_order_16(depth):
    job = classification(classify.load("hadamard-matrices", n=16))
    [plan] = row_plans(job, [depth])
    orders = run_plan(job, plan).automorphism_orders
    assert orders == {49152: 1, 86016: 2, 294912: 1, 10321920: 1}


@pytest.mark.parametrize("depth", [2, 3])
def test_samples_of_cliques_are_unbiased(depth):
    constraints = [f"all({BOTH} <= 1 {PAIRS})"]
    spec = {"sets": {"V": 5, "C": 5}, "find": {"u": "set of product(V, C)"}}
    job = classification(classify.load(spec | {"constraints": constraints}))
    [plan] = row_plans(job, [depth])
    costly = replace(plan, levels=(LevelCost(1, 1),) * depth + (LevelCost(1, 1e7),))
    estimate = estimate_search(job.engine, costly, 0, 200, 0, "levels", 1).classes
    assert estimate.low < estimate.high
    assert estimate.estimate == pytest.approx(run_plan(job, plan).classes, rel=0.15)


def test_a_dropped_clique_is_caught():
    job = classification(incidence_matrices(7, 3, 1), verify=True, fault="drop_completion")
    [plan] = row_plans(job, [2])
    assert run_plan(job, plan).failed_checks


def test_cutting_a_plan_with_no_seeds_into_jobs_keeps_its_objects():
    """Its levels are so narrow that listing them reaches the last step."""
    job = classification(classify.load("hadamard-matrices", n=8))
    [plan, *_] = row_plans(job)
    assert run_plan(job, replace(plan, depth=NEVER), sliced=True).classes == 1


def test_idle_threads_share_the_judging_of_one_seeds_completions():
    job = classification(classify.load("hadamard-matrices", n=16), workers=1)
    plan = replace(next(iter(row_plans(job))), depth=4)
    alone = run_plan(job, plan)
    job.options = replace(job.options, workers=4)
    together = run_plan(job, plan)
    assert together.classes == 5 and together.automorphism_orders == alone.automorphism_orders
    assert together.totals.completions == alone.totals.completions
