"""How a file names the elements of a set 0..n-1: from 0, from 1, by letters or freely."""

import itertools
from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from classify.problem.values import Element, Value


class Counted(NamedTuple):
    """A place for an element of a set 0..n-1."""

    owner: str
    size: int


Mention = tuple[Any, Counted]


class BadName(Exception):
    pass


def _is_letter(token: Any) -> bool:
    return isinstance(token, str) and len(token) == 1 and token.isascii() and token.isalpha()


def is_plain_number(value: Value) -> bool:
    """An integer that the group does not move."""
    return isinstance(value, int) and not isinstance(value, Element)


def as_number(token: Any) -> Any:
    """JSON's keys and spreadsheets put numbers in quotes, and numpy gives them a point."""
    if isinstance(token, str) and token.isascii() and token.removeprefix("-").isdigit():
        return int(token) if len(token) < 20 else token
    return int(token) if isinstance(token, float) and token.is_integer() else token


class Numbering:
    def __init__(self, base: int, styles: dict[str, str] | None = None) -> None:
        self.base = base
        self.styles = styles or {}  # by set: "digits" (a is ten), "letters" or "names"
        self.has_names = "names" in self.styles.values()
        self._names: dict[str, dict[Any, int]] = {}

    def begin_object(self) -> None:
        self._names.clear()

    def index(self, token: Any, place: Counted) -> int:
        token, style = as_number(token), self.styles.get(place.owner)
        if style == "names" and isinstance(token, str):
            names = self._names.setdefault(place.owner, {})
            return names.setdefault(token, len(names))
        if style in ("digits", "letters") and _is_letter(token):
            return int(token, 36) - (10 if style == "letters" else self.base)
        if not isinstance(token, int):
            raise BadName(f"{repr(token)[:40]} is no element of {place.owner}")
        return token - self.base


def shown_base(objects: Iterable[Iterable[Mention]]) -> int | None:
    """A 0 shows that a file counts from 0, and an n that it counts from 1."""
    for mentions in objects:
        numbers = [(as_number(token), place.size) for token, place in mentions]
        if any(number == 0 for number, _ in numbers):
            return 0
        if any(number == size for number, size in numbers):
            return 1
    return None


def numberings(
    objects: list[tuple[Mention, ...]], free: Collection[str], base: int | None, usual: int | None
) -> list[Numbering]:
    """Two where nothing shows the base. Only a set in `free` may have any names at all."""
    tokens: dict[Counted, set[Any]] = {}
    for token, place in set(itertools.chain(*objects)):
        tokens.setdefault(place, set()).add(as_number(token))
    styles = {}
    for place, used in tokens.items():
        words = {token for token in used if isinstance(token, str)}
        are_letters = all(map(_is_letter, words))
        are_letters = are_letters and len({word.lower() for word in words}) == len(words)
        if not words:
            continue
        if words != used:
            styles[place.owner] = "digits" if are_letters and place.size >= 10 else ""
        elif are_letters and all(int(word, 36) - 10 < place.size for word in words):
            styles[place.owner] = "letters"
        elif place.owner in free:
            styles[place.owner] = "names"
    if base is None:
        base = shown_base(
            [
                (
                    int(token, 36)
                    if styles.get(p.owner) == "digits" and _is_letter(token)
                    else token,
                    p,
                )
                for token, p in mentions
            ]
            for mentions in objects
        )
    has_numbers = any(isinstance(token, int) for used in tokens.values() for token in used)
    if base is None and (usual is not None or not has_numbers):
        base = usual or 0
    return [Numbering(first, styles) for first in ((0, 1) if base is None else (base,))]
