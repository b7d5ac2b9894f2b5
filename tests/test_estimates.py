import pytest
from plans import classification

import classify
from classify.search.estimation import estimate_search


@pytest.mark.parametrize(("sampler", "samples"), [("paths", 300), ("levels", 25)])
@pytest.mark.parametrize(
    ("name", "parameters", "classes"),
    [("graphs", {"n": 9}, 274668), ("latin-rectangles", {"k": 4, "n": 8}, 93561)],
)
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


def test_sampling_inside_one_long_step(cli):
    result = cli("estimate", "one-factorizations", "-p", "n=12", "--samples", 1500, "--json").json
    assert result["classes"]["estimate"] == pytest.approx(526915620, rel=0.5)


def test_a_small_search_is_exact(cli):
    result = cli("estimate", "graphs", "--json").json
    assert result["exact"]
    assert result["classes"] == {"estimate": 1044, "low": 1044, "high": 1044}


def test_finding_nothing_gives_no_upper_bound():
    result = classify.estimate(classify.load("ramsey-graphs", n=14, s=3, t=5), samples=5)
    assert (result.classes.estimate, result.classes.high) == (0, None)
