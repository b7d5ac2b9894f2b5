"""A circuit as input to Knuth's programs: DLX1 where that suffices, and otherwise DLX3."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from classify.encoders.cnf import encode_cnf
from classify.encoders.exact_cover import encode_exact_cover
from classify.errors import ClassifyError
from classify.problem.circuit import Circuit

_COMMENT_WIDTH = 20_000  # characters, of up to four bytes each


class Program(NamedTuple):
    """Its limits as published, under the names that they have in its source."""

    name: str
    max_cols: int
    max_level: int
    max_nodes: int


DLX1 = Program("DLX1", 100_000, 10_000, 25_000_000)
DLX3 = Program("DLX3", 10_000, 500, 100_000_000)


class Item(NamedTuple):
    name: str
    low: int = 1
    high: int = 1

    def __str__(self) -> str:
        if self.low == self.high:
            return self.name if self.high == 1 else f"{self.high}|{self.name}"
        return f"{self.low}:{self.high}|{self.name}"


class DlxText:
    """Option xN makes variable N true. The solutions are those of the circuit, one for one."""

    def __init__(self, circuit: Circuit) -> None:
        self._primary: list[Item] = []
        self._secondary: list[str] = []
        self._options: list[list[str]] = []
        self._encode(circuit.inputs, *_rows_of(circuit))
        if not self._primary:  # the programs want one
            self._primary.append(Item("always"))
            self._options.append(["always"])
        is_plain = all(item.low == item.high == 1 for item in self._primary)
        self.program = DLX1 if is_plain else DLX3
        self._header = " ".join([*map(str, self._primary), "|", *self._secondary])
        if excess := self._excess(self.program):
            raise ClassifyError(
                f"the model is too large for Knuth's {self.program.name}: {excess}; "
                "dimacs and cpsat have no such limit"
            )

    @property
    def caveat(self) -> str | None:
        """What may still stop a program that is given this text."""
        if excess := self._excess(DLX3):
            return f"this is for DLX1, and too large for DLX3: {excess}"
        # A level takes one option, or settles that an item with slack gets no more.
        owed = sum(item.high for item in self._primary if item.name[0] != "c")
        shared = sum(item.high for item in self._primary) - owed
        own = sum(option[0][0] == "c" for option in self._options)
        levels = owed + min(shared, own) + sum(item.low < item.high for item in self._primary)
        if levels >= self.program.max_level:
            return (
                f"if {self.program.name} stops with too many levels, compile it with max_level "
                f"above {levels}"
            )
        return None

    def lines(self, comments: Iterable[str]) -> Iterator[str]:
        for comment in comments:
            yield comment[:_COMMENT_WIDTH]
            for start in range(_COMMENT_WIDTH, len(comment), _COMMENT_WIDTH):
                yield "| " + comment[start : start + _COMMENT_WIDTH]
        yield self._header
        yield from map(" ".join, self._options)

    def _encode(
        self, inputs: int, variables: int, rows: Sequence[tuple[Sequence[int], int, int]]
    ) -> None:
        items_of: dict[int, list[str]] = {}
        barred: set[int] = set()
        needed: set[int] = set()
        for number, (literals, low, high) in enumerate(rows, 1):
            name, low = f"c{number}", max(low, 0)
            if low > high:
                self._primary.append(Item(name))  # and no option covers it
            elif high == 0:  # no item may have that bound, so its options are left out
                barred.update(literals)
            else:
                for literal in set(literals):
                    items_of.setdefault(literal, []).append(name)
                if (low, high) == (0, 1):
                    self._secondary.append(name)
                else:
                    self._primary.append(Item(name, low, high))
                if low == high == 1:
                    needed.update(literals)
        for variable in range(1, variables + 1):
            label = [f"x{variable}"] if variable <= inputs and variable not in barred else []
            self._secondary += label
            true, false = [*items_of.get(variable, ()), *label], items_of.get(-variable, [])
            # Unless an item of its own is bound to decide the variable, item vN does, with a
            # second option for false.
            if not false and -variable not in barred and (variable in needed or variable in barred):
                self._options += [] if variable in barred else [true]
                continue
            self._primary.append(Item(f"v{variable}"))
            for literal, items in ((variable, true), (-variable, false)):
                if literal not in barred:
                    self._options.append([f"v{variable}", *items])

    def _excess(self, program: Program) -> str | None:
        items = len(self._primary) + len(self._secondary)
        entries = items + sum(len(option) + 1 for option in self._options)
        sizes = (
            (items, program.max_cols - 1, "items"),
            (len(self._header), 9 * program.max_cols + 1, "characters in its line of items"),
            (entries, program.max_nodes - 2, "entries"),
        )
        for size, most, what in sizes:
            if size > most:
                return f"it has {size} {what}, and {most} is the most"
        return None


def _rows_of(circuit: Circuit) -> tuple[int, list[tuple[Sequence[int], int, int]]]:
    """The number of variables, and bounds on sums of their literals."""
    cover = encode_exact_cover(circuit, circuit.inputs)
    if cover.side_constraints or cover.late or any(item.weights for item in cover.items):
        cnf = encode_cnf(circuit)
        return cnf.variables, [(clause, 1, len(clause)) for clause in cnf.clauses]
    return cover.options, [(item.literals, item.low, item.high) for item in cover.items]
