import json
import random
from dataclasses import replace

import pytest
from plans import classification

import classify
from classify.cli import estimating
from classify.estimates import intervals
from classify.estimates.estimation import estimate_search
from classify.planning.planner import choose_plan


def estimate_of(name, samples, workers=1, **parameters):
    job = classification(classify.load(name, **parameters))
    plan = choose_plan(job.engine, replace(job.options.request(job.spec), allowance=1e8))
    return estimate_search(job.engine, plan, 0, samples, 0, "paths", workers)


@pytest.mark.parametrize(("sampler", "samples"), [("paths", 300), ("levels", 25)])
@pytest.mark.parametrize(
    ("name", "parameters", "classes"),
    [("graphs", {"n": 9}, 274668), ("latin-rectangles", {"k": 4, "n": 8}, 93561)],
)
@pytest.mark.heavy
@pytest.mark.slow
def test_intervals_cover_known_counts(name, parameters, classes, sampler, samples):
    job = classification(classify.load(name, **parameters))
    plan = job.choose_plan()
    intervals = [
        estimate_search(
            job.engine, plan, 0, samples // (1 if name == "graphs" else 5), seed, sampler, 1
        ).classes
        for seed in range(40)
    ]
    # 33 or fewer of 40 has chance 0.003 at a true 95%.
    assert sum(interval.low <= classes <= interval.high for interval in intervals) >= 34
    assert sorted(interval.high / classes for interval in intervals)[20] < 6


def test_means_of_statistics(cli):
    result = cli(
        "estimate", "digraphs", "-p", "n=6", "--samples", 3000, "--json", "-o", "some.d6"
    ).json
    assert result["statistics"]["arcs"]["low"] < 15 < result["statistics"]["arcs"]["high"] < 16
    assert result["cpu_seconds"]["low"] < result["cpu_seconds"]["high"]
    assert cli("canon", "digraphs", "-p", "n=6", "some.d6", "--json").json["classes"] > 100


@pytest.mark.slow
def test_sampling_inside_one_long_step():
    """One rare heavy path can double an estimate, but hardly two of three."""
    job = classification(classify.load("one-factorizations", n=12))
    plan = job.choose_plan()
    results = (estimate_search(job.engine, plan, 0, 500, seed, "paths", 2) for seed in range(3))
    median = sorted(result.classes.estimate for result in results)[1]
    assert median == pytest.approx(526915620, rel=0.5)


def test_a_small_search_is_exact(cli):
    result = cli("estimate", "graphs", "--json").json
    assert result["exact"]
    assert result["classes"] == {"estimate": 1044, "low": 1044, "high": 1044}


@pytest.mark.slow
def test_finding_nothing_gives_no_estimate():
    result = estimate_of("designs", 2, v=22, k=8, index=4)  # there is none
    assert result.classes == intervals.Interval(None, 0, None)
    assert (result.cpu_seconds.estimate, result.cpu_seconds.high) == (None, None)
    assert "classes: unknown  (95%: 0 to unknown)" in estimating._in_words("", result)
    assert json.loads(estimating._as_json(result))["classes"]["estimate"] is None


def test_no_classes_are_stated_only_after_a_whole_search():
    result = classify.estimate(classify.load("ramsey-graphs", n=14, s=3, t=5), samples=5)
    assert result.exact and result.classes == intervals.exactly(0)


@pytest.mark.parametrize(
    ("name", "samples", "classes"), [("semigroups", 150, 15973), ("antichains", 10, 16353)]
)
def test_a_lopsided_search_gets_no_false_bound(name, samples, classes):
    result = estimate_of(name, samples, n=6)
    interval = result.classes
    assert 100 < interval.low <= min(classes, interval.estimate or classes)
    assert result.notes if interval.high is None else classes <= interval.high


def test_samples_widen_where_paths_die():
    one, two = (estimate_of("regular-graphs", 60, workers, n=16, k=3) for workers in (1, 2))
    assert (one.samples, one.exact, one.notes) == (60, False, ())
    assert one.width > 1
    assert one.classes.low < 4060 < one.classes.high < 16 * one.classes.low
    assert two.classes.estimate == one.classes.estimate


def test_a_sample_of_everything_is_exact(cli):
    result = cli("estimate", "graphs", "-p", "n=4", "--samples", 3, "--sampler", "levels", "--json")
    assert result.json["exact"]
    assert result.json["classes"] == {"estimate": 11, "low": 11, "high": 11}


def test_a_missing_bound_is_explained(cli):
    text = cli("estimate", "graphs", "-p", "n=9", "--samples", 2).out
    assert "to unknown)" in text and "classes: unknown" in text
    assert "No upper bound on the classes: there are fewer than 3 samples." in text
    assert "more --seconds or --samples" in text


def test_samples_that_agree_are_not_exact():
    interval = intervals.total([7.0] * 30, is_supported=True)
    assert interval.low < interval.estimate == 7 < interval.high
    counts = [0.1 * number for number in range(1, 31)]
    mean = intervals.ratio([3 * count for count in counts], counts, is_supported=True)
    assert (mean.estimate, mean.low, mean.high) == (pytest.approx(3), None, None)


@pytest.mark.parametrize(
    ("draw", "mean", "least_bounded"),
    [
        (lambda generator: generator.expovariate(1), 1, 390),
        (lambda generator: generator.lognormvariate(-1.125, 1.5), 1, 200),
        (lambda generator: generator.paretovariate(1.5), 3, 200),
        (lambda generator: 1e200 * (generator.random() < 0.1), 1e199, 390),
    ],
)
def test_intervals_cover_heavy_tails(draw, mean, least_bounded):
    generator = random.Random(0)
    samples = [[draw(generator) for _ in range(100)] for _ in range(400)]
    found = [intervals.total(s, is_supported=True) for s in samples if not intervals.doubt_of(s)]
    assert len(found) >= least_bounded
    assert sum(interval.low <= mean <= interval.high for interval in found) >= 0.9 * len(found)


def test_one_large_value_supports_no_upper_bound():
    assert intervals.doubt_of([1.0] * 999 + [5000.0]) == (
        "in effect 1 of the 1000 samples made the estimate"
    )
