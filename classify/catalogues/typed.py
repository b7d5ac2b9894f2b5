"""Block lists, squares and matrices as people type them, for a spec with one unknown."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from classify.catalogues.members import Form
from classify.catalogues.notation import Digits, parse_nested
from classify.errors import Source, SpecError
from classify.language.syntax import located
from classify.language.unknowns import map_member
from classify.output.views import grid_of
from classify.problem.problem import Shape
from classify.problem.values import Element, Value, to_json

# Words with at most one number, as in "Square 2". A row with a bad first cell is no heading.
_HEADING = re.compile(r"(?!(?:nan|inf|null|none|na)\b)[^\W\d]{2}\D*(?:\s[0-9]+\D*)?", re.IGNORECASE)
Line = tuple[Source, list[Any]]


@dataclass(frozen=True)
class Position:
    """A key that the layout implies, to be written in whichever numbering the file uses."""

    value: Value


def _depth(item: Any) -> int:
    return 1 + max(map(_depth, item), default=0) if isinstance(item, list) else 0


def _form_depth(form: Form) -> int:
    return 1 + max(map(_form_depth, form[1:]), default=0) if form[0] in ("tuple", "set") else 0


def _paragraphs(lines: Sequence[Source], has_words: bool) -> Iterator[list[Line]]:
    """Blank lines and headings part objects. A line with an open bracket runs on."""
    paragraph: list[Line] = []
    pending: list[Source] = []
    depth = 0
    for source in lines:
        text = source.text.strip()
        is_heading = text.endswith(":") or (not has_words and _HEADING.fullmatch(text))
        if not pending and (not text.strip(",;|-=+ \t") or is_heading):
            if paragraph and not re.fullmatch(r"[-=]*\+[-=+]*", text):  # that is a rule in a table
                yield paragraph
                paragraph = []
            continue
        pending.append(source)
        depth += sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))
        if depth <= 0 or source is lines[-1]:
            joined = re.sub(r"^\s*[0-9]+[:.)]\s+", "", " ".join(part.text for part in pending))
            if not has_words:  # as spreadsheets write numbers
                joined = re.sub(r'"([0-9]+)"|\b([0-9]+)\.0+\b', r"\1\2", joined)
            with located(pending[0]):
                paragraph.append((pending[0], parse_nested(joined.rstrip(". "))))
            pending, depth = [], 0
    if paragraph:
        yield paragraph


def _spelt_out(item: Any) -> list[Any] | None:
    """The characters of `124` or `12a`, where a is ten."""
    text = item.spelling if isinstance(item, Digits) else item
    if isinstance(text, str) and len(text) > 1 and re.fullmatch(r"[0-9a-zA-Z]+", text):
        return [int(character, 36) for character in text]
    return None


def typed_objects(
    lines: Sequence[Source], shape: Shape, forms: Sequence[Form]
) -> Iterator[tuple[Source, list[Any]]]:
    """Each object's place and its members, as nested lists."""
    has_words = any(
        isinstance(leaf, str) for leaf in _leaves([to_json(m) for m in shape.members[:50]])
    )
    paragraphs = list(_paragraphs(lines, has_words))
    depth = max(map(_form_depth, forms), default=1)
    sizes = {len(form) - 1 for form in forms}
    for paragraph in paragraphs:
        grids = _grids(paragraph, shape)
        if grids is not None:
            yield from grids
            continue
        if depth == 1:  # brackets round blocks that have none of their own: {124, 235}
            paragraph = [(source, _unwrapped(items, sizes)) for source, items in paragraph]
        rows = [(source, _members(items, depth, sizes)) for source, items in paragraph]
        is_wrapped = all(len(items) == 1 and _depth(items[0]) > depth for _, items in paragraph)
        runs_on = any(source.text.rstrip().endswith(",") for source, _ in paragraph[:-1])
        one_a_line = depth > 0 and all(len(members) == 1 for _, members in rows)
        if is_wrapped:
            for source, [whole] in paragraph:
                yield from (
                    (source, part) for part in (whole if _depth(whole) > depth + 1 else [whole])
                )
        elif one_a_line or runs_on or (len(paragraphs) > 1 and depth > 0):
            yield paragraph[0][0], [member for _, members in rows for member in members]
        else:
            yield from rows


def _unwrapped(items: list[Any], sizes: set[int]) -> list[Any]:
    if len(items) != 1 or _depth(items[0]) != 1 or len(items[0]) in sizes:
        return items
    spelt = [_spelt_out(item) for item in items[0]]
    return [spelt] if spelt and all(word and len(word) in sizes for word in spelt) else items


def _leaves(item: Any) -> list[Any]:
    return [leaf for part in item for leaf in _leaves(part)] if isinstance(item, list) else [item]


def _members(items: list[Any], depth: int, sizes: set[int]) -> list[Any]:
    if depth == 0 or any(isinstance(item, list) for item in items):
        return items
    spelt = [_spelt_out(item) for item in items]
    if all(word is not None and len(word) in sizes for word in spelt) and min(sizes) > 2:
        return spelt
    if len(items) in sizes:
        return [items]
    if all(word is not None and len(word) in sizes for word in spelt):
        return spelt
    size = min(sizes, default=0)
    is_run = len(sizes) == 1 and size and len(items) > size and len(items) % size == 0
    return [items[i : i + size] for i in range(0, len(items), size)] if is_run else [items]


def _grids(paragraph: list[Line], shape: Shape) -> list[tuple[Source, list[Any]]] | None:
    """Tables of a map's values, or matrices of zeros and ones. None if it is not such."""
    grid = grid_of(shape)
    is_list = shape.kind == "map" and all(isinstance(k, int | str | Element) for k in shape.keys)
    if grid is None and not is_list:
        return None
    keys = list(shape.keys if shape.kind == "map" else shape.members)
    width = len(grid[1]) if grid else len(keys)
    cells = []
    for source, items in paragraph:
        leaves = _leaves(items)
        if (
            all(len(_spelt_out(leaf) or ()) == width for leaf in leaves) and len(leaves) != width
        ) or (
            len(leaves) == width > 2
            and all(len(_spelt_out(leaf) or ()) == width for leaf in leaves)
        ):
            leaves = [digit for leaf in leaves for digit in _spelt_out(leaf) or ()]
        inner = [item for item in items if isinstance(item, list)]
        while len(inner) == 1 and _depth(inner[0]) > 1:
            inner = inner[0]
        if (
            inner
            and all(isinstance(i, list) for i in inner)
            and len(leaves) == len(keys) * (3 if grid else 2)
        ):
            return None  # the map's members, written out
        if shape.kind != "map" and (len(leaves) % width or not set(leaves) <= {0, 1}):
            return None
        if len(leaves) % width:
            raise SpecError(
                f"a row of '{shape.name}' has {width} entries, not {len(leaves)}", source
            )
        cells += [(source, leaf) for leaf in leaves]
    if len(cells) % len(keys):
        if shape.kind != "map":
            return None
        cause = (
            f"a table of '{shape.name}' has {len(keys) // width} rows, not {len(cells) // width}"
        )
        raise SpecError(cause, paragraph[0][0])
    if grid:
        keys = [(row, column) for row in grid[0] for column in grid[1]]
    objects = []
    for start in range(0, len(cells), len(keys)):
        entries = [(key, cell) for key, (_, cell) in zip(keys, cells[start : start + len(keys)])]
        if shape.kind == "map":
            members = [[*map(Position, map_member(key, 0)[:-1]), cell] for key, cell in entries]
        else:
            members = [list(map(Position, key)) for key, cell in entries if cell]
        objects.append((cells[start][0], members))
    return objects
