"""The circuit and the direct evaluation share an interpreter. CPython shares nothing with it."""

import os
from collections import Counter

import pytest
from both_evaluators import AT_ONCE, NEVER, as_constant, typed_case
from cpython_oracle import UNKNOWNS, WORDS, evaluator, random_case

import classify
from classify.compile.driver import compile_spec
from classify.errors import Source
from classify.language import heat
from classify.language.constants import evaluate_constants
from classify.language.direct import DirectEvaluator
from classify.problem.values import plain

BATCHES = range(int(os.environ.get("CLASSIFY_TEST_SEEDS", "240")) // 20)
BATCH = 50
# What the language says that it cannot do, where Python can.
REFUSALS = ("depends on the unknowns", "depend on the unknowns", "guard it", "limit '")


def by_cpython(text, objects):
    """None if it fails on some object."""
    value = evaluator(text)
    try:
        return [int(value(unknowns)) for unknowns in objects]
    except (ArithmeticError, LookupError, ValueError):
        return None


def members(value):
    return sorted(value) if isinstance(value, tuple) else {value} if type(value) is int else value


def identity(unknowns):
    def frozen(value):
        if isinstance(value, int):
            return value
        return frozenset(Counter(value.items() if isinstance(value, dict) else value).items())

    return tuple(map(frozen, unknowns.values()))


def is_compared(seed, forms=None):
    text, objects = random_case(seed, forms)
    expected = by_cpython(text, objects)
    spec = {
        "sets": {"V": 3},
        "symmetry": {"V": "trivial"},
        "find": {name: UNKNOWNS[name][0] for name in objects[0]},
        "constraints": ["all(m(k) <= 2 for k in range(2))"] * ("m" in objects[0]),
        "statistics": {"value": f"({text})"},
    }
    try:
        compiled = compile_spec(classify.load(spec, {"collection": 5000}))
    except classify.SpecError as error:
        assert expected is None or any(words in error.cause for words in REFUSALS), (seed, text)
        return False
    if expected is None:  # a statistic may be left to the finished objects, and fail only there
        with pytest.raises(classify.SpecError, match="for some class"):
            list(classify.representatives(spec, workers=1))
        return False
    values = dict(zip(map(identity, objects), expected))
    found = classify.representatives(spec, workers=1)
    assert {identity(x): x.statistics["value"] for x in found} == values, (seed, text)

    odd = spec | {"constraints": [*spec["constraints"], f"({text}) % 2 == 1"], "statistics": {}}
    found = classify.representatives(odd, workers=1)
    assert set(map(identity, found)) == {x for x, value in values.items() if value % 2}, (
        seed,
        text,
    )

    shapes = compiled.problem.find
    direct = DirectEvaluator(compiled.constants, shapes)
    own = {shape.name: {plain(member): member for member in shape.members} for shape in shapes}
    for unknowns, value in zip(objects, expected):
        contents = {name: [own[name][m] for m in members(x)] for name, x in unknowns.items()}
        assert direct.statistics(contents) == {"value": value}, (seed, text, unknowns)
    return True


@pytest.mark.filterwarnings("ignore::classify.errors.SpecWarning")
@pytest.mark.parametrize("batch", BATCHES)
def test_random_expressions_mean_what_they_do_in_python(batch):
    assert sum(map(is_compared, range(batch * BATCH, (batch + 1) * BATCH))) > 0.7 * BATCH


@pytest.mark.filterwarnings("ignore::classify.errors.SpecWarning")
@pytest.mark.parametrize("batch", BATCHES)
def test_fractions_matrices_and_distances_mean_what_they_do_in_python(batch):
    seeds = range(batch * BATCH, (batch + 1) * BATCH)
    assert sum(is_compared(seed, WORDS) for seed in seeds) > 0.6 * BATCH


@pytest.mark.parametrize("batch", BATCHES)
def test_translated_constants_mean_what_they_do_in_python(batch, monkeypatch):
    monkeypatch.setattr(heat, "HOT", AT_ONCE)
    constants = evaluate_constants(classify.load({"sets": {"V": 3}, "find": {"u": "set of V"}}))
    compared = 0
    for seed in range(batch * BATCH, (batch + 1) * BATCH):
        text = typed_case(seed)
        assert as_constant(text, AT_ONCE, {}) == as_constant(text, NEVER, {}), text
        try:
            expected = evaluator(text)({})
        except (ArithmeticError, LookupError, ValueError, UnboundLocalError):
            continue
        assert constants.evaluate(Source(text, "spec", 1)) == expected, text
        compared += 1
    assert compared > 0.7 * BATCH
