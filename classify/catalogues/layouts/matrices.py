"""Finds the matrices in a file: typed, printed by numpy or Sage, or framed by pandas."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from classify.catalogues.document import Paragraph, Row
from classify.catalogues.layouts.cutting import is_count
from classify.catalogues.notation import Unreadable, depth_of, leaves_of, spelt_out
from classify.catalogues.numbering import as_number


class Matrix(NamedTuple):
    line: int
    rows: list[list[Any]]
    labels: Sequence[Any] = ()  # of the columns, where the rows have the same


def matrices_of(paragraphs: list[Paragraph], height: int | None, width: int | None) -> list[Matrix]:
    """One of the sizes may be left to each paragraph."""
    found = []
    for paragraph in paragraphs:
        if (
            paragraph.rows
            and all(depth_of(row.items) > 2 for row in paragraph.rows)
            and height != 1
        ):
            nested = (m for row in paragraph.rows for m in _nested(row.items, row.line))
            own = [m._replace(rows=[_cells(row, width) for row in m.rows]) for m in nested]
        else:
            own = _framed(paragraph.rows, width) or _plain(paragraph, height, width)
        for matrix in own:
            sizes = {len(row) for row in matrix.rows}
            if height not in (None, len(matrix.rows)):
                raise Unreadable(f"a table has {height} rows, not {len(matrix.rows)}", matrix.line)
            if len(sizes) > 1 or (width is not None and sizes - {width}):
                wanted = width or len(matrix.rows[0])
                raise Unreadable(_wrong_width(wanted, min(sizes - {wanted})), matrix.line)
        found += own
    return found


def _wrong_width(width: int, found: int) -> str:
    return f"a row has {width} entries, not {found}"


def _nested(item: Any, line: int) -> Iterator[Matrix]:
    line = getattr(item, "line", line)
    if not isinstance(item, list) or not all(isinstance(part, list) for part in item):
        raise Unreadable("these brackets hold no table", line)
    if depth_of(item) == 2:
        yield Matrix(line, item)
    else:
        for part in item:
            yield from _nested(part, line)


def _cells(items: list[Any], width: int | None) -> list[Any]:
    """Digits run together are cells, where only that gives whole rows."""
    cells = leaves_of(items)
    words = [spelt_out(cell) for cell in cells]
    if width is None:
        return words[0] if len(cells) == 1 else cells
    are_rows = all(len(word) == width for word in words) and (len(cells) != width or width > 2)
    is_one_run = len(cells) == 1 and len(words[0]) % width == 0
    return (
        [cell for word in words for cell in word]
        if width > 1 and (are_rows or is_one_run)
        else cells
    )


def _framed(rows: list[Row], width: int | None) -> list[Matrix] | None:
    """Tables with labels along the top and down the side."""
    if len(rows) < 2 or rows[0].label is not None:
        return None
    lines = [[*([] if r.label is None else [r.label]), *leaves_of(r.items)] for r in rows]
    if any(isinstance(cell, dict) for line in lines for cell in line):
        return None
    lines = [list(map(as_number, line)) for line in lines]
    header, full = lines[0], len(lines[1])
    has_corner = len(header) == full and isinstance(header[0], str)
    has_corner = has_corner and all(header[0] not in line for line in lines[1:])
    labels = header[1:] if has_corner else header
    if len(labels) != full - 1 or width not in (None, full - 1) or len(set(labels)) < len(labels):
        return None
    if len(labels) < 2 or (
        all(isinstance(x, int) for x in labels) and not is_count(sorted(labels))
    ):
        return None
    starts = [i for i, line in enumerate(lines) if line == header]
    found = []
    for start, end in zip(starts, [*starts[1:], len(lines)]):
        body = lines[start + 1 : end]
        if any(len(line) != full for line in body) or len({line[0] for line in body}) < len(body):
            return None
        found.append(_in_order(rows[start].line, labels, body))
    return found


def _in_order(line: int, labels: list[Any], body: list[list[Any]]) -> Matrix:
    by_label = {row[0]: dict(zip(labels, row[1:])) for row in body}

    def ordered(names: list[Any]) -> list[Any]:
        return sorted(names) if all(isinstance(name, int) for name in names) else names

    columns, is_square = ordered(labels), set(labels) == set(by_label)
    rows = columns if is_square else ordered(list(by_label))
    return Matrix(line, [[by_label[r][c] for c in columns] for r in rows], columns * is_square)


def _is_size_line(cells: list[Any], height: int | None, width: int | None) -> bool:
    if height is None or width is None:
        return len(cells) in (1, 2) and (height or width) in cells and (height or width or 0) > 1
    is_size = (
        cells == [height, width] or cells == [height] == [width] or cells == [height, width, 1]
    )
    return is_size and len(cells) != width


def _plain(paragraph: Paragraph, height: int | None, width: int | None) -> list[Matrix]:
    rows = [
        (row.line, _cells(row.items, width))
        for row in paragraph.rows
        if not (_is_size_line(row.items, height, width) and _is_before_table(row, paragraph, width))
    ]
    indices = [cells for _, cells in rows[:: (height or 0) + 1]]
    if height and width != 1 and len(rows) > 1 and all(len(cells) == 1 for cells in indices):
        is_numbered = is_count([cells[0] for cells in indices])  # each table under its number
        rows = [row for i, row in enumerate(rows) if i % (height + 1) or not is_numbered]
    if not rows:
        raise Unreadable("there is no table here", paragraph.line)
    period = height or len(rows)
    is_wider = (width is None and period > 2) or all(len(cells) - 1 == width for _, cells in rows)
    if is_wider and period > 1 and all(cells for _, cells in rows):
        index = [cells[0] for _, cells in rows]
        if all(is_count(index[i : i + period]) for i in range(0, len(rows), period)):
            rows = [(line, cells[1:]) for line, cells in rows]
    has_header = rows[0][1] == list(range(len(rows[0][1])))
    if height and width and height != width:  # it may be a taller rectangle's first row
        has_header &= "," in paragraph.rows[0].text
    if has_header and (len(rows) - 1 == height > 1 if height and width else len(rows[0][1]) > 2):
        rows = rows[1:] or rows
    cut = []
    for line, cells in rows:
        step = width or len(cells)
        if not step or len(cells) % step or not cells:
            raise Unreadable(_wrong_width(step, len(cells)), line)
        cut += [(line, cells[i : i + step]) for i in range(0, len(cells), step)]
    period = height or len(cut) or 1
    if len(cut) % period:
        raise Unreadable(f"a table has {height} rows, not {len(cut)}", paragraph.line)
    return [
        Matrix(cut[start][0], [cells for _, cells in cut[start : start + period]])
        for start in range(0, len(cut), period)
    ]


def _is_before_table(row: Row, paragraph: Paragraph, width: int | None) -> bool:
    """A size such as 10 or 11 may also be a row of digits."""
    return row is not paragraph.rows[-1] and (
        width is None or len(_cells(row.items, width)) % width > 0
    )
