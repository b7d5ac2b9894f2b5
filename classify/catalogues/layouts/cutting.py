"""Cuts rows into members, and gathers those into objects."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from classify.catalogues.document import Paragraph, Row
from classify.catalogues.members import Compound, Form, Target, form_depth
from classify.catalogues.notation import Unreadable, depth_of, spelt_out
from classify.catalogues.numbering import as_number

Listed = tuple[int, list[Any]]  # a line, and the members of the object that starts there


class Cutter(NamedTuple):
    """Cuts rows into members that nest this deep and have one of these lengths."""

    depth: int
    sizes: frozenset[int]
    words: frozenset[str] = frozenset()
    one_digit: bool = False  # no element needs more
    all_spelt: bool = False  # so `12 34` is two members

    def spelt(self, items: Sequence[Any]) -> list[Any] | None:
        if not items or (type(items[0]) is int and 1 not in self.sizes):  # a single digit
            return None
        found = [
            [item] if item in self.words else spelt_out(item)
            for item in items
            if not isinstance(item, list | dict)
        ]
        fits = len(found) == len(items) and all(len(word) in self.sizes for word in found)
        return found if fits and any(len(word) > 1 for word in found) else None

    def members(self, row: Row) -> list[Any]:
        items = row.items
        if self.depth == 0 or not items:
            return items
        if all(isinstance(item, list) for item in items):
            is_braced = self.depth == 1 and len(items) == 1 and len(items[0]) not in self.sizes
            if is_braced and (spelt := self.spelt(items[0])):  # {124, 235}
                return spelt
            if is_braced and re.search(r"[;\n]", row.text.rstrip(";")):  # [1 2 4; 2 3 5]
                return self.members(row._replace(items=items[0]))
            return items
        if self.depth > 1 and any(isinstance(item, list) for item in items):
            return [items]
        spelt = self.spelt(items)
        if spelt and (self.all_spelt or min(self.sizes) > 2 or len(items) not in self.sizes):
            return spelt
        if len(items) in self.sizes:
            return [items]
        size = min(self.sizes, default=0)
        if len(self.sizes) == 1 and size and len(items) % size == 0:
            return [items[i : i + size] for i in range(0, len(items), size)]
        lengths = " or ".join(map(str, sorted(self.sizes)[:4]))
        raise Unreadable(f"a member has {lengths} entries, not {len(items)}", row.line)

    def opened(self, member: Any) -> Any:
        """`(124)` as the three elements that it holds."""
        is_word = isinstance(member, list) and len(member) == 1
        return ((is_word and self.spelt(member)) or [member])[0]

    def wrapped(self, row: Row) -> list[Listed] | None:
        """The objects of a row that puts brackets round each."""

        def is_object(item: Any) -> bool:
            is_empty = item == [] and 0 not in self.sizes
            return is_empty or depth_of(item) > self.depth

        def objects(item: list[Any]) -> Iterator[Listed]:
            if item and all(map(is_object, item)):
                for part in item:
                    yield from objects(part)
            else:
                yield getattr(item, "line", row.line), item

        if not row.items or not all(map(is_object, row.items)):
            return None
        return list(objects(row.items))


def cutter_of(target: Target) -> Cutter:
    if target.is_weighted:
        return Cutter(1, frozenset([2]))
    return member_cutter(target)


def member_cutter(target: Target) -> Cutter:
    forms = target.members.forms
    sizes = frozenset(len(form.parts) for form in forms if isinstance(form, Compound))
    depth = max(map(form_depth, forms), default=1)
    largest = max(map(len, target.problem.sets.values()), default=0)
    words = frozenset(target.members.words)
    return Cutter(
        depth,
        sizes if forms else frozenset([2]),
        words,
        one_digit=largest < 10 and _are_counted(forms),
    )


def _are_counted(forms: Sequence[Form]) -> bool:
    return all(_are_counted(f.parts) if isinstance(f, Compound) else f is not None for f in forms)


def objects_in(paragraphs: list[Paragraph], cutter: Cutter, grouping: str = "") -> list[Listed]:
    """An object is a paragraph or a line, as `grouping` says or else as the file suggests."""
    objects: list[Listed] = []
    if cutter.one_digit and all(cutter.spelt(row.items) for p in paragraphs for row in p.rows):
        cutter = cutter._replace(all_spelt=True)
    for paragraph in paragraphs:
        wrapped = [cutter.wrapped(row) for row in paragraph.rows]
        if wrapped and all(wrapped):
            objects += [listed for some in wrapped for listed in some or ()]
            continue
        rows = [(row.line, cutter.members(row)) for row in paragraph.rows]
        runs_on = any(row.text.endswith(",") for row in paragraph.rows[:-1])
        one_a_line = all(len(members) == 1 for _, members in rows)
        are_named = all(isinstance(row.label, str) for row in paragraph.rows)
        is_one = runs_on or not rows
        is_one |= cutter.depth > 0 and (one_a_line or (len(paragraphs) > 1 and not are_named))
        if grouping == "paragraph" or (is_one and not grouping):
            objects.append((paragraph.line, [member for _, members in rows for member in members]))
        else:
            objects += rows
    if cutter.depth == 1 and (cutter.one_digit or 1 not in cutter.sizes):
        return [(line, list(map(cutter.opened, members))) for line, members in objects]
    return objects


def is_count(items: Sequence[Any]) -> bool:
    """0, 1, 2, ... or 1, 2, 3, ..."""
    numbers = list(map(as_number, items))
    return any(numbers == list(range(first, first + len(numbers))) for first in (0, 1))
