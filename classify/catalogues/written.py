"""What a layout's reader hands over: objects as they are written, not yet numbered."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from classify.problem.values import Value


@dataclass(frozen=True)
class At:
    """A value that the layout implies by position, so the file's numbering does not touch it."""

    value: Value


class Members(NamedTuple):
    """As nested lists."""

    items: Sequence[Any]


class Cells(NamedTuple):
    """A map's values, in the order of its keys."""

    items: Sequence[Any]


class Edges(NamedTuple):
    """A graph. Its ends are vertices as written, or with `from_zero` their places."""

    pairs: Sequence[Sequence[Any]]
    # Plain pairs are whichever the spec has. Among neighbours, an edge may show at both its ends.
    kind: Literal["edges", "arcs", "pairs", "neighbours"] = "pairs"
    order: int | None = None
    vertices: Sequence[Any] = ()  # those named besides, which may show the numbering
    from_zero: bool = False


Field = Members | Cells | Edges


class Written(NamedTuple):
    line: int
    fields: Sequence[Field]  # one for each unknown
