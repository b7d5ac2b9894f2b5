"""The constant values of the language, and the elements among them that G moves."""

from collections.abc import Iterable, Sequence
from typing import Any

Value = Any


class Element:
    """A member of a declared set. It compares and computes as its value does."""

    point: int
    owner: str


class _IntElement(int, Element):
    pass


class _StrElement(str, Element):
    pass


class _TupleElement(tuple[Value, ...], Element):
    pass


class _SetElement(frozenset[Value], Element):
    pass


class Listing(tuple[Value, ...]):
    """A list, a range or a comprehension: a tuple that users may well think of as a set."""


class OrderedSet(frozenset[Value]):
    """A set that keeps its order, so that going through it needs no sorting."""

    order: tuple[Value, ...]


def ordered_set(values: Iterable[Value]) -> OrderedSet:
    order = tuple(dict.fromkeys(values))
    result = OrderedSet(order)
    result.order = order
    return result


def make_element(value: Value, owner: str, point: int) -> Value:
    kinds = (int, _IntElement), (str, _StrElement), (tuple, _TupleElement), (frozenset, _SetElement)
    element = next(kind for base, kind in kinds if isinstance(value, base))(plain(value))
    element.owner, element.point = owner, point
    return element


def plain(value: Value) -> Value:
    """The value in Python's own types, with no element left in it."""
    if isinstance(value, int):
        return int(value)
    if isinstance(value, tuple):
        return tuple(map(plain, value))
    if isinstance(value, frozenset):
        return frozenset(map(plain, value))
    return str(value) if isinstance(value, str) else value


def sort_key(value: Value) -> tuple[int, Value]:
    if isinstance(value, tuple):
        return 2, tuple(map(sort_key, value))
    if isinstance(value, frozenset):
        return 3, tuple(sorted(map(sort_key, value)))
    return (1, value) if isinstance(value, str) else (0, value)


def in_order(values: frozenset[Value]) -> Sequence[Value]:
    if type(values) is OrderedSet:
        return values.order
    if all(isinstance(value, int) for value in values):
        return sorted(values)
    return sorted(values, key=sort_key)


def image(value: Value, permutation: Sequence[int]) -> Value:
    """A key for the value with its elements moved. Unlike the value, it tells sets apart."""
    if isinstance(value, Element):
        return permutation[value.point] + 1j
    if isinstance(value, tuple):
        return tuple([image(part, permutation) for part in value])
    if isinstance(value, frozenset):
        return frozenset([image(part, permutation) for part in value])
    return value


def elements_in(value: Value) -> list[Value]:
    if isinstance(value, Element):
        return [value]
    if isinstance(value, tuple | frozenset):
        return [element for part in value for element in elements_in(part)]
    return []


def show(value: Value) -> str:
    """The value as a spec would write it."""
    if isinstance(value, tuple):
        return "(" + ", ".join(map(show, value)) + ("," if len(value) == 1 else "") + ")"
    if isinstance(value, frozenset):
        return "{" + ", ".join(map(show, sorted(value, key=sort_key))) + "}"
    return repr(plain(value))


def brief(value: Value) -> str:
    if isinstance(value, tuple | frozenset) and len(value) > 20:
        return f"a collection of {len(value)} items"
    text = show(value)
    return text if len(text) <= 60 else text[:57] + "..."


def to_json(value: Value) -> Value:
    if isinstance(value, frozenset):
        return [to_json(part) for part in sorted(value, key=sort_key)]
    return [to_json(part) for part in value] if isinstance(value, tuple) else plain(value)
