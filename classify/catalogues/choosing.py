"""Tries every layout on a file, and takes one only where the others give no reason for doubt."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from classify.catalogues.batches import Entry
from classify.catalogues.layouts import (
    adjacency,
    blocks,
    graph_languages,
    graph_strings,
    mace4,
    records,
    tables,
)
from classify.catalogues.layouts.page import Fit, Page, Reader, Standing
from classify.catalogues.notation import Contradiction, Unreadable
from classify.catalogues.numbering import numberings
from classify.catalogues.written import Cells
from classify.problem.values import elements_in

_OBJECTS_JUDGED = 30


class Layout(NamedTuple):
    read: Reader
    needs: Literal["anything", "one unknown", "a graph"]
    is_declared: bool = False  # the text shows it at a glance, so no other is tried


# Where two layouts agree, the earlier is named.
LAYOUTS = {
    "mace4": Layout(mace4.mace4, "anything", is_declared=True),
    "graphml": Layout(graph_languages.graphml, "a graph", is_declared=True),
    "gml": Layout(graph_languages.gml, "a graph", is_declared=True),
    "dot": Layout(graph_languages.dot, "a graph", is_declared=True),
    "dimacs": Layout(graph_languages.dimacs, "a graph", is_declared=True),
    "hcp": Layout(graph_languages.hcp, "a graph", is_declared=True),
    "magma": Layout(graph_languages.magma, "a graph", is_declared=True),
    "dreadnaut-output": Layout(graph_languages.dreadnaut_output, "a graph", is_declared=True),
    "dreadnaut": Layout(graph_languages.dreadnaut, "a graph", is_declared=True),
    "greechie": Layout(graph_strings.greechie, "a graph", is_declared=True),
    "incidence-graphs": Layout(graph_strings.incidence_graphs, "one unknown"),
    "hasse": Layout(graph_strings.hasse, "a graph"),
    "records": Layout(records.records, "anything", is_declared=True),
    "node-link": Layout(records.node_link, "a graph", is_declared=True),
    "grape": Layout(records.grape, "a graph", is_declared=True),
    "dicts": Layout(records.dicts, "one unknown", is_declared=True),
    "quoted-nauty": Layout(graph_strings.quoted, "a graph", is_declared=True),
    "oapackage": Layout(tables.oapackage, "one unknown", is_declared=True),
    "table": Layout(tables.table, "one unknown"),
    "blocks": Layout(blocks.blocks, "one unknown"),
    "matrix": Layout(tables.matrix, "one unknown"),
    "counted-edges": Layout(adjacency.counted_edges, "a graph"),
    "multig": Layout(adjacency.multig, "a graph"),
    "adjacency-lists": Layout(adjacency.adjacency_lists, "a graph"),
    "labelled-edges": Layout(blocks.labelled_edges, "a graph"),
    "adjlist": Layout(adjacency.adjlist, "a graph"),
    "neighbour-lists": Layout(adjacency.neighbour_lists, "a graph"),
    "upper-triangle": Layout(adjacency.upper_triangle, "a graph"),
    "bipartite-matrix": Layout(tables.whole_adjacency, "a graph"),
    "incidence": Layout(tables.incidence, "one unknown"),
    "incidence-by-block": Layout(tables.incidence_by_block, "one unknown"),
    "signs": Layout(tables.signs, "one unknown"),
    "levels": Layout(tables.levels, "one unknown"),
    "words": Layout(blocks.words, "one unknown"),
    "rounds": Layout(blocks.rounds, "one unknown"),
    "numbered-blocks": Layout(blocks.numbered_blocks, "one unknown"),
    "grouped-blocks": Layout(blocks.grouped_blocks, "one unknown"),
    "counted-blocks": Layout(blocks.counted_blocks, "one unknown"),
    "blocks-after-header": Layout(blocks.blocks_after_header, "one unknown"),
    "blocks-by-paragraph": Layout(blocks.blocks_by_paragraph, "one unknown"),
    "blocks-by-line": Layout(blocks.blocks_by_line, "one unknown"),
    "columns": Layout(blocks.columns, "one unknown"),
    "permutations": Layout(tables.permutations, "one unknown"),
    "edges-both-ways": Layout(blocks.edges_both_ways, "a graph"),
    "parent-arrays": Layout(adjacency.parent_arrays, "a graph"),
    "level-arrays": Layout(adjacency.level_arrays, "a graph"),
    "sections": Layout(records.sections, "anything"),
    "vcolg": Layout(adjacency.vcolg, "anything"),
    "unknowns-in-turn": Layout(records.unknowns_in_turn, "anything"),
}
_ON_TEXT = list(LAYOUTS)[: list(LAYOUTS).index("records")]  # the rest read rows


class Referee(NamedTuple):
    is_valid: Callable[[Sequence[int]], bool]
    form: Callable[[Sequence[int]], object]


@dataclass
class Reading:
    layout: str
    standing: Standing
    base: int
    entries: list[Entry]
    referee: Referee

    @cached_property
    def is_held(self) -> bool:
        return not any(entry.fault for entry in self.entries)

    @cached_property
    def verdicts(self) -> list[bool]:
        """On some objects from all over the file."""
        sample = self.entries[:: len(self.entries) // _OBJECTS_JUDGED + 1]
        return [not entry.fault and self.referee.is_valid(entry.atoms) for entry in sample]

    def first_difference(self, other: "Reading") -> int | None:
        """The line from which the two give different classes."""
        form = self.referee.form
        for mine, theirs in zip(self.entries, other.entries):
            is_same = mine.atoms == theirs.atoms or form(mine.atoms) == form(theirs.atoms)
            if not is_same or bool(mine.fault) != bool(theirs.fault):
                return min(mine.line, theirs.line)
        shorter, longer = sorted((self.entries, other.entries), key=len)
        return longer[len(shorter)].line if len(longer) > len(shorter) else None


def _applies(layout: Layout, page: Page) -> bool:
    if layout.needs == "anything":
        return True
    return len(page.finder.targets) == 1 and (layout.needs != "a graph" or bool(page.target.graph))


def _readings(page: Page, name: str, fit: Fit, base: int | None, referee: Referee) -> list[Reading]:
    finder = page.finder
    # A table's places are elements too, so its entries cannot be renamed apart from them.
    placed = {
        element.owner
        for written in fit.objects[:1]
        for target, field in zip(finder.targets, written.fields)
        if isinstance(field, Cells)
        for element in elements_in(target.shape.keys)
    }
    mentions = [finder.mentions(written) for written in fit.objects]
    readings = []
    for numbering in numberings(mentions, finder.free_sets - placed, base, page.usual_base):
        found = [finder.find(written, numbering) for written in fit.objects]
        entries = [Entry(w.line, own.atoms, own.fault) for w, own in zip(fit.objects, found)]
        strays, size = sum(own.strays for own in found), sum(own.size for own in found)
        # A few strays are the file's faults; many mean that it is in some other layout.
        is_excused = strays <= max(size // 4, size > 1) and fit.standing == Standing.USUAL
        if strays and not is_excused and fit.standing != Standing.MARKED:
            first = next(entry for entry in entries if entry.fault)
            raise Unreadable(first.fault or "", first.line)
        readings.append(Reading(name, fit.standing, numbering.base, entries, referee))
    return readings


def _fits(page: Page, names: Sequence[str]) -> Iterator[tuple[str, Fit | Unreadable]]:
    for name in names:
        layout = LAYOUTS[name]
        if not _applies(layout, page):
            continue
        try:
            fit: Fit | Unreadable | None = None
            if name in _ON_TEXT or page.has_rows:
                fit = layout.read(page)
        except Unreadable as error:
            fit = error
        if fit is not None:
            yield name, fit
            if layout.is_declared:
                return


def choose(page: Page, layout: str | None, base: int | None, referee: Referee) -> Reading:
    readings: list[Reading] = []
    failures: list[tuple[str, Unreadable]] = []
    last: Fit | None = None
    for name, fit in _fits(page, [layout] if layout else list(LAYOUTS)):
        if isinstance(fit, Fit) and layout:
            fit = fit._replace(standing=min(fit.standing, Standing.USUAL))
        try:
            if isinstance(fit, Unreadable):
                raise fit
            is_plain_again = last and fit.standing > last.standing and fit.objects == last.objects
            if not is_plain_again:
                readings += _readings(page, name, fit, base, referee)
            last = fit if name == "blocks" else last
        except Unreadable as error:
            failures.append((name, error))
    is_marked = any(reading.standing == Standing.MARKED for reading in readings)
    is_contradicted = any(isinstance(error, Contradiction) for _, error in failures)
    if not readings or (is_contradicted and not is_marked):
        raise _refusal(page, layout, failures)
    return _best(readings)


def _refusal(page: Page, layout: str | None, failures: list[tuple[str, Unreadable]]) -> Unreadable:
    first_line = next(i for i, line in enumerate(page.text.split("\n"), 1) if line.strip())
    if failures:
        name, error = max(failures, key=lambda f: (isinstance(f[1], Contradiction), f[1].line))
        if layout or LAYOUTS[name].is_declared:
            return error
        return Unreadable(f"no layout fits; read as `{name}`, {error.cause}", error.line)
    if not page.paragraphs and (not layout or layout not in _ON_TEXT):
        return Unreadable("this file has text, but no object", first_line)
    line = page.rows[0].line if page.has_rows else first_line
    return Unreadable(f"this is not the layout `{layout}`" if layout else "no layout fits", line)


def _best(readings: list[Reading]) -> Reading:
    readings.sort(key=lambda reading: reading.standing)
    held = [r for r in readings if r.is_held or r.standing == Standing.MARKED]
    if held and held[0].standing == Standing.DOUBTFUL and not readings[0].is_held:
        held.insert(0, readings[0])
    if not held:
        return min(readings, key=lambda r: sum(bool(entry.fault) for entry in r.entries))
    top = [reading for reading in held if reading.standing == held[0].standing]
    lower = [r for r in held if held[0].standing < r.standing < Standing.LAST]
    if len(top) == 1 and not lower:
        return top[0]
    if valid := [reading for reading in top if all(reading.verdicts)]:
        return _agreed(valid + [r for r in top if any(r.verdicts) and not all(r.verdicts)])
    if valid := [reading for reading in lower if all(reading.verdicts)]:
        is_clear = valid[0].standing < Standing.DOUBTFUL and not any(any(r.verdicts) for r in top)
        return _agreed(valid if is_clear else [top[0], *valid])
    return max(top, key=lambda reading: (sum(reading.verdicts), reading.is_held))


def _agreed(readings: list[Reading]) -> Reading:
    first = readings[0]
    for other in readings[1:]:
        if (line := first.first_difference(other)) is None:
            continue
        if other.layout == first.layout:
            cause = "cannot tell whether the elements are numbered from 0 or from 1"
            raise Unreadable(f"{cause}; give --base 0 or 1", line)
        raise ambiguity(first.layout, other.layout, line)
    return first


def ambiguity(one: str, other: str, line: int) -> Unreadable:
    return Unreadable(f"two layouts fit and differ; give --layout {one} or --layout {other}", line)
