"""Values that differ from one object of a batch to the next, and the aggregates over them."""

import functools
import itertools
import math
import operator
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from classify.catalogues.numbering import is_plain_number
from classify.problem.values import Value

Array = NDArray[Any]
Guard = Any  # True, False, or an array of them

_MAX_COMBINATIONS = 20_000
_MAX_MAGNITUDE = 1 << 31  # so that no product or long sum leaves 64 bits


class Unsupported(Exception):
    """The objects must be evaluated one at a time."""


@dataclass(frozen=True)
class Choice:
    """Object i has the value options[index[i]]."""

    options: Sequence[Value]
    index: Array


@dataclass(frozen=True)
class Several:
    """A collection: each item is in those objects where its guard holds."""

    items: list[tuple[Value, Guard]]


def both(first: Guard, second: Guard) -> Guard:
    if first is True or second is False:
        return second
    return first if second is True or first is False else first & second


def truth_of(value: Value) -> Guard:
    if isinstance(value, np.ndarray):
        return value if value.dtype == np.bool_ else value != 0
    if isinstance(value, Choice | Several):
        return lifted(bool, [value])
    return bool(value)


def numbers_of(value: Value) -> Value:
    if isinstance(value, np.ndarray):
        if value.dtype != np.bool_ and np.abs(value).max() >= _MAX_MAGNITUDE:
            raise Unsupported
        return value.astype(np.int64, copy=False)
    if isinstance(value, Choice):
        return np.array([numbers_of(option) for option in value.options])[value.index]
    if not isinstance(value, int) or abs(value) >= _MAX_MAGNITUDE:
        raise Unsupported
    return int(value)


def _as_choice(value: Value) -> Choice:
    if isinstance(value, Choice):
        return value
    if value.dtype == np.bool_:
        return Choice((False, True), value.astype(np.int64))
    options, index = np.unique(value, return_inverse=True)
    return Choice(options.tolist(), index)


def lifted(function: Callable[..., Value], operands: Sequence[Value]) -> Value:
    """A function of constants, applied in each object."""
    ranges, index = [], None
    for operand in operands:
        if isinstance(operand, Several):
            raise Unsupported
        if not isinstance(operand, Choice | np.ndarray):
            ranges.append([operand])
            continue
        choice = _as_choice(operand)
        ranges.append(list(choice.options))
        index = choice.index if index is None else index * len(choice.options) + choice.index
    if index is None:
        return function(*operands)
    if math.prod(map(len, ranges)) > _MAX_COMBINATIONS:
        raise Unsupported
    results = list(itertools.starmap(function, itertools.product(*ranges)))
    if all(is_plain_number(result) and abs(result) < _MAX_MAGNITUDE for result in results):
        return np.array(results)[index]
    return Choice(results, index)


def constant_items(collection: Several) -> Iterator[tuple[Value, Guard]]:
    """The same collection, with an item that varies split into its cases."""
    for item, guard in collection.items:
        if isinstance(item, Several):
            raise Unsupported
        if isinstance(item, Choice | np.ndarray):
            choice = _as_choice(item)
            for i, option in enumerate(choice.options):
                yield option, both(guard, choice.index == i)
        else:
            yield item, guard


def _any(collection: Several) -> Guard:
    cases = (both(guard, truth_of(item)) for item, guard in collection.items)
    return functools.reduce(operator.or_, cases, False)


def _all(collection: Several) -> Guard:
    return (
        _any(Several([(truth_of(item) ^ True, guard) for item, guard in collection.items])) ^ True
    )


def _sum(collection: Several) -> Value:
    return sum(numbers_of(item) * guard for item, guard in collection.items)


def _count(collection: Several) -> Value:
    return sum(guard for _, guard in collection.items)


def _multiplicities(collection: Several) -> dict[Value, Value]:
    times: dict[Value, Value] = {}
    for item, guard in constant_items(collection):
        times[item] = times.get(item, 0) + guard
    return times


def _set(collection: Several) -> Several:
    return Several([(item, times > 0) for item, times in _multiplicities(collection).items()])


def _all_different(collection: Several) -> Guard:
    return _all(Several([(times < 2, True) for times in _multiplicities(collection).values()]))


AGGREGATES: dict[str, Callable[[Several], Value]] = {
    "all": _all,
    "any": _any,
    "sum": _sum,
    "count": _count,
    "len": _count,
    "set": _set,
    "all_different": _all_different,
}
