"""Reads a catalogue in any format that classify writes, or as people type it."""

import gzip
import json
import re
import sys
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from classify.catalogues.graph_lines import decode_graph, is_nauty_line
from classify.catalogues.members import MemberFinder, NoSuchMember
from classify.catalogues.notation import parse_nested
from classify.catalogues.typed import Position, typed_objects
from classify.errors import CheckError, ClassifyError, ExpressionError, Source, SpecError
from classify.language.syntax import located
from classify.output.formats import counted_from_zero
from classify.output.graphs import graph_view
from classify.problem.problem import Problem
from classify.problem.values import to_json
from classify.spec.decoding import decode, plain_symbols

Fields = dict[str, list[Any]]
_COMMENT_TAIL = re.compile(r"#(?!N/A|[A-Z/0]+[!?])")  # a spreadsheet's #N/A or #REF! is no comment
_COMMENT = re.compile(r"\s*" + _COMMENT_TAIL.pattern)


@dataclass(frozen=True)
class Entry:
    place: str
    atoms: list[int]


def read_text(path: str) -> str:
    try:
        data = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
        return decode(gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data, path)
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise ClassifyError(f"{path} is a damaged or unfinished gzip file") from None
    except OSError as error:
        raise ClassifyError(f"cannot read {path}: {error.strerror}") from None


def read_catalogue(problem: Problem, path: str, base: int | None = None) -> Iterator[Entry]:
    """An object that the unknowns cannot hold is a CheckError; text that makes no sense is not."""
    finder = MemberFinder(problem)
    lines = [
        Source(text, path, number)
        for number, text in enumerate(read_text(path).split("\n"), 1)
        if not _COMMENT.match(text)
    ]
    first = next((line.text.strip() for line in lines if line.text.strip()), "")
    names = "|".join(re.escape(shape.name) for shape in problem.find)
    usual: int | None = 0
    if re.match(r'\[\s*\{\s*"', "".join(line.text for line in lines[:5]).strip()):
        raise SpecError(
            "this is one JSON array; JSON Lines, one object a line, is needed", lines[0]
        )
    if re.match(r'\{\s*"', first):
        read = _json_rows
    elif any(re.search(r":=|^\s*return\b", line.text) for line in lines[:20]):
        read, usual = _gap_rows, 1
    elif (
        re.match(rf"({names}): ", first + " ") and not re.fullmatch(rf"({names}):", first)
    ) or all(re.match(rf"({names}):", line.text) for line in lines if line.text.strip()):
        read = _named_rows
    elif is_nauty_line(first) and _is_graph(problem):
        read, base = _graph_rows, 0
    else:
        read, usual = _typed_rows, None
    if base is None:
        base = _numbering(finder, read(finder, lines), usual)
    shifted = counted_from_zero(problem) if base else set()
    for number, (source, fields) in enumerate(read(finder, lines), 1):
        place = f"object {number} ({source.file}:{source.line})"
        if read is _typed_rows:
            fields = {name: _placed(members, shifted) for name, members in fields.items()}
        try:
            atoms = finder.atoms(fields, base)
        except NoSuchMember as error:
            raise CheckError(f"{place} is invalid: {error}") from None
        yield Entry(place, atoms)


def _placed(item: Any, shifted: set[str]) -> Any:
    if isinstance(item, Position):
        is_shifted = getattr(item.value, "owner", None) in shifted
        return item.value + 1 if is_shifted else to_json(item.value)
    return [_placed(part, shifted) for part in item] if isinstance(item, list) else item


def _numbering(
    finder: MemberFinder, rows: Iterator[tuple[Source, Fields]], usual: int | None
) -> int:
    """A 0 shows that the file counts from 0, and an n that it counts from 1."""
    first = None
    for source, fields in rows:
        numbers = [
            pair
            for name, members in fields.items()
            for member in members
            for pair in finder.counted_numbers(name, member)
        ]
        first = first or (source if numbers else None)
        if any(number == 0 for number, _ in numbers):
            return 0
        if any(number == size for number, size in numbers):
            return 1
    group = finder.problem.group
    # Where every set is permuted freely, both readings give the same class.
    if usual is None and first and (group.preserved or group.listed or group.twists):
        cause = "cannot tell whether the elements are numbered from 0 or from 1; give --base 0 or 1"
        raise SpecError(cause, first)
    return usual or 0


def _filled(lines: list[Source]) -> Iterator[Source]:
    return (line for line in lines if line.text.strip())


def _json_rows(finder: MemberFinder, lines: list[Source]) -> Iterator[tuple[Source, Fields]]:
    for line in _filled(lines):
        with located(line):
            try:
                row = json.loads(line.text)
            except ValueError as error:
                raise ExpressionError(
                    f"this line is not JSON ({error}); is it cut short?"
                ) from None
            if not isinstance(row, dict):
                raise ExpressionError("this line is not a JSON object")
            fields = finder.fields_of(row)
        yield line, fields


def _gap_rows(finder: MemberFinder, lines: list[Source]) -> Iterator[tuple[Source, Fields]]:
    start = next(_filled(lines))
    places = iter([line for line in lines for _ in re.findall(r"\brec\s*\(", line.text)])
    with located(start):
        items = parse_nested("\n".join(line.text for line in lines))
        found = [item for item in items if isinstance(item, list | dict)]
        if len(found) != 1:
            raise ExpressionError("a GAP catalogue is one list of records")
    for row in found[0] if isinstance(found[0], list) else found:
        place = next(places, start)
        with located(place):
            fields = finder.fields_of(row if isinstance(row, dict) else {"blocks": row})
        yield place, fields


def _named_rows(finder: MemberFinder, lines: list[Source]) -> Iterator[tuple[Source, Fields]]:
    for line in _filled(lines):
        with located(line):
            parts = re.split(r"""(?:^|;)\s*(\w+):(?=(?:[^']*'[^']*')*[^']*$)""", line.text.strip())
            if parts[0]:
                raise ExpressionError("expected a line of the form 'name: members'")
            fields = finder.fields_of(dict(zip(parts[1::2], map(parse_nested, parts[2::2]))))
        yield line, fields


def _is_graph(problem: Problem) -> bool:
    return len(problem.find) == 1 and graph_view(problem.sets, problem.find[0]) is not None


def _graph_rows(finder: MemberFinder, lines: list[Source]) -> Iterator[tuple[Source, Fields]]:
    shape = finder.problem.find[0]
    view = graph_view(finder.problem.sets, shape)
    assert view
    vertices = [to_json(vertex) for vertex in view.vertices]
    for line in _filled(lines):
        text = line.text.strip().rpartition("<<")[2]
        with located(line):
            size, pairs = decode_graph(text, len(vertices))
            if text.startswith("&") != view.directed and not view.is_two_sided and shape.members:
                raise ExpressionError(
                    f"'{shape.name}' has {'arcs' if view.directed else 'edges'}, and this has not"
                )
        invalid = f"the graph at {line.file}:{line.line} is invalid"
        if size != len(vertices):
            raise CheckError(f"{invalid}: it has {size} vertices, not {len(vertices)}")
        if view.is_two_sided:
            known = set(view.ends.values())
            pairs = [pair if pair in known else (pair[1], pair[0]) for pair in pairs]
            if strays := [pair for pair in pairs if pair not in known]:
                raise CheckError(f"{invalid}: {strays[0]} lies within one side")
        yield line, {shape.name: [[vertices[u], vertices[v]] for u, v in pairs]}


def _typed_rows(finder: MemberFinder, lines: list[Source]) -> Iterator[tuple[Source, Fields]]:
    shapes = finder.problem.find
    if len(shapes) > 1:
        example = "; ".join(f"{shape.name}: ..." for shape in shapes)
        raise SpecError(
            f"with several unknowns, each line must name them: {example}", next(_filled(lines))
        )
    lines = [
        Source(plain_symbols(_COMMENT_TAIL.split(line.text)[0]), line.file, line.line)
        for line in lines
    ]
    for source, members in typed_objects(lines, shapes[0], finder.forms[shapes[0].name]):
        yield source, {shapes[0].name: members}
