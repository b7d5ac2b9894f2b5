"""The bundled specs against published counts, by every backend and method."""

import csv
import json
from pathlib import Path

import pytest
from plans import classification, every_plan, run_plan

import classify
from classify.backends.registry import load_backend
from classify.planning.planner import choose
from classify.spec.loading import bundled_specs

ROWS = list(csv.DictReader(Path(__file__).with_name("counts.csv").read_text().splitlines()))
SMALL = [row for row in ROWS if row["tier"] == "small"]
SMALLEST = list(csv.DictReader(Path(__file__).with_name("smallest.csv").read_text().splitlines()))


def title(row):
    return f"{row['spec']} {row['parameters']}"


def spec_of(row):
    settings = (setting.split("=") for setting in row["parameters"].split())
    return classify.load(row["spec"], **{name: json.loads(value) for name, value in settings})


def assert_published(summary, row):
    assert summary.complete
    assert summary.classes == int(row["classes"])
    assert not row["labelled"] or summary.labelled == int(row["labelled"])


@pytest.mark.parametrize("row", ROWS, ids=title)
@pytest.mark.heavy
def test_published_counts(row):
    assert_published(classify.run(spec_of(row)), row)


@pytest.mark.filterwarnings("ignore::classify.errors.SpecWarning")
@pytest.mark.parametrize("row", SMALLEST, ids=title)
def test_the_smallest_sizes(row):
    """There a set may be empty, or have symmetries that larger ones lack."""
    for value, classes in enumerate(row["classes"].split(), int(row["first"])):
        spec = spec_of(row).with_parameters({row["running"]: value})
        assert classify.run(spec, workers=1, count=True).classes == int(classes), value


@pytest.mark.parametrize("row", SMALL, ids=title)
@pytest.mark.heavy
def test_every_method_verifies(row):
    for method in ("augmentation", "orderly", "recorded"):
        summary = classify.run(spec_of(row), method=method, verify=True)
        assert_published(summary, row)
        assert summary.verified


@pytest.mark.parametrize("row", SMALL, ids=title)
@pytest.mark.heavy
def test_outside_backends(row, monkeypatch):
    methods = ["augmentation", "orderly", "recorded"]
    for shift, backend in enumerate(["sat", "cpsat"]):
        method = methods[(SMALL.index(row) + shift) % 3]
        kind, listed = load_backend(backend), []

        def completions(self, assumptions, honest=kind.completions, listed=listed):
            for completion in honest(self, assumptions):
                listed.append(completion)
                yield completion

        monkeypatch.setattr(kind, "completions", completions)
        summary = classify.run(spec_of(row), backend=backend, method=method)
        assert_published(summary, row)
        assert listed or not summary.classes


@pytest.mark.parametrize(
    "wanted",
    [
        "designs t=3 v=8 k=4 index=1",
        "steiner-triple-systems v=9",
        "hadamard-matrices n=4",
        "binary-matrices n=4",
        "one-factorizations n=6",
        "group-divisible-designs t=2 u=4",
        "designs v=7 index=2",
        "latin-rectangles k=3 n=4",
        "near-resolutions v=7 k=3",
    ],
)
@pytest.mark.parametrize("verify", [False, True])
@pytest.mark.heavy
def test_every_plan_under_large_groups(wanted, verify):
    """These groups are too large to list, so they need orbital branching and sibling tables."""
    [row] = [row for row in ROWS if title(row) == wanted]
    job = classification(spec_of(row), verify=verify)
    # These would go through the orbits of nearly all partial objects.
    hopeless = {"members", "points"} if row["spec"] == "hadamard-matrices" else {"members"}
    for plan in every_plan(job, deepest=2):
        if plan.strategy not in hopeless or plan.depth <= 2:
            summary = run_plan(job, plan)
            assert_published(summary, row)
            assert summary.verified == verify, plan


def test_pasch_configurations_of_the_sts15():
    tally = classify.run("steiner-triple-systems").statistics["pasch_configurations"]
    assert sum(value * count for value, count in tally.items()) == 1390
    assert tally[0] == 1


@pytest.mark.parametrize(("name", "v"), [("near-resolutions", None), ("whist-tournaments", 9)])
@pytest.mark.slow
def test_two_methods_agree_where_nothing_is_published(name, v):
    spec = classify.load(name, **({"v": v} if v else {}))
    first, second = (classify.run(spec, method=method) for method in ("augmentation", "recorded"))
    assert first.automorphism_orders == second.automorphism_orders != {}


@pytest.mark.parametrize(
    ("spec", "setting", "orders"),
    [
        (
            "steiner-triple-systems",
            "v=19",
            {
                1: 11706,
                2: 2218,
                3: 14,
                4: 412,
                6: 20,
                8: 127,
                12: 13,
                16: 50,
                24: 16,
                32: 25,
                36: 3,
                40: 1,
                48: 5,
                64: 9,
                72: 2,
                96: 7,
                120: 1,
                128: 6,
                192: 2,
                256: 4,
                288: 1,
                512: 2,
                768: 1,
                1536: 1,
                1728: 1,
                36864: 1,
            },
        ),
        (
            "one-factorizations",
            "n=12",
            {
                1: 66,
                2: 166,
                4: 78,
                8: 24,
                10: 3,
                12: 1,
                16: 14,
                20: 4,
                24: 6,
                32: 11,
                48: 9,
                64: 1,
                96: 4,
                128: 2,
                192: 1,
                384: 2,
                7680: 1,
            },
        ),
    ],
)
@pytest.mark.slow
def test_seeds_as_in_kaski_2003_tables_1_and_12(cli, spec, setting, orders):
    found = cli("seeds", spec, "-p", setting, "--json").json
    assert found["automorphism_orders"] == {str(order): n for order, n in orders.items()}
    assert found["seeds"] == sum(orders.values())


def test_prescribed_groups_inside_huge_automorphism_groups():
    """Circulant graphs include the empty and the complete one."""
    base = {"sets": {"V": 11}, "find": {"e": "set of subsets(V, 2)"}}
    assert classify.run(base | {"automorphisms": {"V": "cyclic"}}).classes == 8
    assert classify.run(base | {"automorphisms": {"V": "dihedral"}}).classes == 8
    affine = {"generators": ["x -> (x + 1) % 11", "x -> 2 * x % 11"]}
    assert classify.run(base | {"automorphisms": {"V": affine}}).classes == 2
    assert classify.run({**base, "sets": {"V": 16}, "automorphisms": {"V": "cyclic"}}).classes == 84


@pytest.mark.parametrize(
    ("name", "parameters", "strategy", "is_one_listing"),
    [
        ("quandles", {"n": 5}, "tables", False),
        ("designs", {"v": 7, "k": 3, "index": 7}, "traces", False),
        ("hadamard-matrices", {"n": 12}, "rows", False),
    ],
)
def test_the_shape_picks_the_search(name, parameters, strategy, is_one_listing):
    plan = classification(classify.load(name, **parameters)).choose_plan()
    assert (plan.strategy, plan.depth == 0) == (strategy, is_one_listing)


@pytest.mark.slow
def test_a_depth_whose_first_samples_are_blind_is_not_passed_over():
    """From five points on, the search takes over twice as long."""
    assert classification(classify.load("near-resolutions", v=13, k=4)).choose_plan().depth < 5


def test_the_race_before_a_short_search_costs_little_more_than_the_search():
    spec = {
        "sets": {"R": 7, "C": 7, "S": 7},
        "find": {"L": "map from product(R, C) to S"},
        "constraints": [
            "all(any(L(r, c) == s for c in C) for r in R for s in S)",
            "all(any(L(r, c) == s for r in R) for c in C for s in S)",
        ],
    }
    job = classification(classify.load(spec), count_only=True)
    plan, race = choose(job.engine, job.options.request(job.spec), is_final=False)
    assert race.spent < 4 * plan.work
    assert job.run().classes == 564


@pytest.mark.slow
def test_auto_gives_a_hard_refutation_to_sat():
    summary = classify.run(classify.load("mutilated-boards", columns=18))
    assert (summary.classes, summary.setting.backend) == (0, "sat")


def test_every_bundled_spec_is_described_and_checked():
    assert all(classify.load(name).description for name in bundled_specs())
    assert {row["spec"] for row in ROWS} == set(bundled_specs())
