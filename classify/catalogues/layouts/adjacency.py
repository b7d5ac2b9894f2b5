"""Graphs as rows of numbers, as nauty's programs, networkx and people list them."""

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from classify.catalogues.document import Row
from classify.catalogues.layouts.page import Fit, Page, Standing
from classify.catalogues.members import Target
from classify.catalogues.notation import Contradiction, Unreadable, depth_of, spelt_out
from classify.catalogues.written import Cells, Edges, Field, Written

_ORDER = re.compile(r"Graph \d+, order (\d{1,9})\b")
_MAX_COPIES = 1000


def _order(target: Target) -> int:
    assert target.graph
    return len(target.graph.vertices)


def _stated_order(heading: str) -> int | None:
    found = _ORDER.match(heading)
    return int(found[1]) if found else None


def neighbours_field(
    target: Target, lists: Sequence[tuple[Any, Sequence[Any]]], order: int | None, line: int
) -> Edges:
    """An undirected edge may show at one end or at both, but all must do the same."""
    pairs = [(vertex, other) for vertex, others in lists for other in others]
    shown = {(str(u), str(v)) for u, v in pairs}
    if not target.is_directed and len({(v, u) in shown for u, v in shown if u != v}) > 1:
        raise Unreadable("some edges are listed at both ends and some at one: are they arcs?", line)
    return Edges(pairs, "neighbours", order, [vertex for vertex, _ in lists])


def adjacency_lists(page: Page) -> Fit | None:
    """`0 : 1 2;`, as listg and dreadnaut write."""
    labels = [row.label for row in page.rows if row.label is not None]
    if not labels or any(depth_of(row.items) > 2 for row in page.rows):
        return None
    if any(depth_of(row.items) == 2 and len(row.items) > 1 for row in page.rows):
        return None
    if any(
        isinstance(label, str) and (" " in label or label == page.target.name) for label in labels
    ):
        return None
    objects, are_whole = [], True
    for paragraph in page.paragraphs:
        for line, order, lists in _labelled_lists(paragraph.rows, _stated_order(paragraph.heading)):
            are_whole &= len(lists) == (order or _order(page.target))
            if order is not None and len(lists) != order:
                raise Unreadable(f"this graph lists {len(lists)} of its {order} vertices", line)
            objects.append(Written(line, [neighbours_field(page.target, lists, order, line)]))
    are_ended = all(row.text.endswith(";") for row in page.rows)
    if not are_whole and not are_ended and all(isinstance(label, str) for label in labels):
        return None
    is_marked = are_ended or (are_whole and any(len(row.items) != 2 for row in page.rows))
    return Fit(objects, Standing.MARKED if is_marked else Standing.USUAL)


def _labelled_lists(
    rows: list[Row], order: int | None
) -> Iterator[tuple[int, int | None, list[tuple[Any, list[Any]]]]]:
    lists: dict[Any, list[Any]] = {}
    line, last = 0, None
    for row in rows:
        items = row.items[0] if depth_of(row.items) == 2 else row.items
        if row.label is None and last is not None:
            last += items
        elif row.label is None and not (len(items) == 1 and isinstance(items[0], int)):
            raise Unreadable("a list of neighbours starts with its vertex and a colon", row.line)
        else:
            if lists and (row.label is None or row.label in lists):
                yield line, order, list(lists.items())
                lists = {}
            line = line if lists else row.line
            if row.label is None:
                order = items[0]
                continue
            last = lists[row.label] = list(items)
        last = None if row.text.endswith(";") else last
    yield line, order, list(lists.items())


def adjlist(page: Page) -> Fit | None:
    """networkx's: a line for each vertex, which comes first."""
    order, objects = _order(page.target), []
    for paragraph in page.paragraphs:
        if not order or not paragraph.rows or len(paragraph.rows) % order:
            return None
        for start in range(0, len(paragraph.rows), order):
            rows = paragraph.rows[start : start + order]
            if not all(
                depth_of(row.items) == 1 and row.items and row.label is None for row in rows
            ):
                return None
            if len({repr(row.items[0]) for row in rows}) < order:
                return None
            lists = [(row.items[0], row.items[1:]) for row in rows]
            objects.append(
                Written(rows[0].line, [neighbours_field(page.target, lists, None, rows[0].line)])
            )
    return Fit(objects)


def multiline_adjlist(page: Page) -> Fit | None:
    """networkx's: a vertex and a count, then so many neighbours, each with its attributes."""
    lists: list[tuple[Any, list[Any]]] = []
    rows = iter(page.rows)
    for row in rows:
        if len(row.items) != 2 or not isinstance(count := row.items[1], int) or count < 0:
            return None
        others = [more.items for more in itertools.islice(rows, min(count, len(page.rows)))]
        if len(others) < count or not all(
            len(other) == 2 and isinstance(other[1], list | dict) for other in others
        ):
            return None
        lists.append((row.items[0], [other[0] for other in others]))
    if len(lists) != _order(page.target) or len(lists) == len(page.rows):
        return None
    line = page.rows[0].line
    return Fit([Written(line, [neighbours_field(page.target, lists, None, line)])], Standing.MARKED)


def lists_field(lists: Sequence[Any], base: int, line: int) -> Edges:
    if not all(isinstance(own, list) and all(isinstance(v, int) for v in own) for own in lists):
        raise Unreadable("lists of neighbours hold only numbers", line)
    pairs = [(u, v - base) for u, own in enumerate(lists) for v in own]
    return Edges(pairs, "neighbours", len(lists), from_zero=True)


def neighbour_lists(page: Page) -> Fit | None:
    """The neighbours of each vertex in turn, without the vertex."""
    order, directed = _order(page.target), page.target.is_directed
    graphs: list[tuple[int, list[Any]]] = []
    for paragraph in page.paragraphs:
        if all(depth_of(row.items) > 2 for row in paragraph.rows):
            graphs += [pair for row in paragraph.rows for pair in _two_deep(row.items, row.line)]
        else:
            lists = [r.items[0] if depth_of(r.items) == 2 else r.items for r in paragraph.rows]
            if any(len(row.items) > 1 and depth_of(row.items) > 1 for row in paragraph.rows):
                return None
            graphs.append((paragraph.line, lists))
    every = [own for _, lists in graphs for own in lists]
    if any(len(lists) != order for _, lists in graphs) or not all(
        isinstance(own, list) for own in every
    ):
        return None
    if not all(isinstance(vertex, int) for own in every for vertex in own):
        return None
    if directed:  # the numbering must show, since the lists' places do not move with it
        used = {vertex for own in every for vertex in own}
        bases = [0] if 0 in used else [1] if order in used or page.usual_base or not used else []
    else:
        bases = [b for b in (0, 1) if all(_is_symmetric(lists, b) for _, lists in graphs)]
    if not bases:
        return None
    objects = [Written(line, [lists_field(lists, bases[0], line)]) for line, lists in graphs]
    is_usual = not directed or ("[" in page.text and any(len(own) != 2 for own in every))
    return Fit(objects, Standing.USUAL if is_usual else Standing.LAST)


def _two_deep(item: Any, line: int) -> Iterator[tuple[int, Any]]:
    line = getattr(item, "line", line)
    if depth_of(item) <= 2:
        yield line, item if isinstance(item, list) else [item]
    else:
        for part in item:
            yield from _two_deep(part, line)


def _is_symmetric(lists: list[list[int]], base: int) -> bool:
    pairs = {(u, v - base) for u, own in enumerate(lists) for v in own}
    return all(u != v and (v, u) in pairs for u, v in pairs)


class _Counted(NamedTuple):
    line: int
    order: int
    extras: list[int]
    edges: list[list[int]]


def _counted(page: Page, step: int, extra: int) -> Iterator[_Counted]:
    """Each graph has `extra` numbers after its two counts, and `step` numbers to an edge."""
    rows = iter(page.rows)
    for row in rows:
        if len(row.items) < 2 or row.label is not None or row.items[1] < 0:
            raise Unreadable("a graph starts with its numbers of vertices and edges", row.line)
        order, size, *numbers = row.items
        wanted = extra + step * size
        if len(numbers) not in (0, extra, wanted):
            raise Unreadable(f"this line does not hold the {size} edges that it promises", row.line)
        while len(numbers) < wanted and (more := next(rows, None)) and len(more.items) % step == 0:
            numbers += more.items
        if len(numbers) != wanted:
            raise Unreadable(f"the {size} edges promised here do not follow", row.line)
        edges = [numbers[i : i + step] for i in range(extra, wanted, step)]
        yield _Counted(row.line, order, numbers[:extra], edges)


def _counted_graphs(page: Page, step: int) -> list[_Counted] | None:
    """None where the first row is more likely an edge than a graph's counts."""
    order = _order(page.target)
    is_stated = _stated_order(page.paragraphs[0].heading) is not None
    firsts = [paragraph.rows[0].items[:1] for paragraph in page.paragraphs if paragraph.rows]
    failures = []
    for extra in (0, 1):  # with -G, the order of a group comes third
        graphs: list[_Counted] = []
        try:
            graphs.extend(_counted(page, step, extra))
        except Unreadable as error:
            failures.append((sum(graph.order == order for graph in graphs), error))
            continue
        are_alike = len({graph.order for graph in graphs}) == 1 < len(graphs) and any(
            graph.edges for graph in graphs
        )
        are_alike &= all(max(edge[:2]) <= g.order for g in graphs for edge in g.edges)
        return graphs if is_stated or graphs[0].order == order or are_alike else None
    read, failure = max(failures, key=lambda pair: pair[0])
    is_sure = is_stated or read > 1 or (len(firsts) > 1 and all(f == [order] for f in firsts))
    if is_sure or firsts[0] == [order]:
        raise (Contradiction if is_sure else Unreadable)(failure.cause, failure.line)
    return None


def _counted_fit(page: Page, step: int) -> Fit | None:
    has_counts = page.is_flat and len(page.rows[0].items) > 1
    if not has_counts or not (graphs := _counted_graphs(page, step)):
        return None
    objects = []
    for line, order, _, edges in graphs:
        if step == 3 and not all(0 < edge[2] <= _MAX_COPIES for edge in edges):
            raise Unreadable("the third entry of an edge is no multiplicity", line)
        pairs = [edge[:2] for edge in edges for _ in range(edge[2] if step == 3 else 1)]
        objects.append(Written(line, [Edges(pairs, "pairs", order)]))
    return Fit(objects, Standing.MARKED)


def counted_edges(page: Page) -> Fit | None:
    """The numbers of vertices and edges, then the edges: listg -e, directg -T."""
    return _counted_fit(page, 2)


def multig(page: Page) -> Fit | None:
    """The same, with a multiplicity after each edge."""
    return _counted_fit(page, 3)


def vcolg(page: Page) -> Fit | None:
    """The same, with the colours of the vertices before the edges."""
    targets = page.finder.targets
    graph = next((t for t in targets if t.graph and not t.is_map), None)
    colours = next((t for t in targets if t is not graph), None)
    if len(targets) != 2 or not graph or not colours or not page.is_flat:
        return None
    if not colours.is_map or len(colours.shape.keys) != _order(graph):
        return None
    objects = []
    for line, order, cells, pairs in _counted(page, 2, _order(graph)):
        edges = Edges(pairs, "pairs", order, from_zero=True)
        fields: list[Field] = [edges if target is graph else Cells(cells) for target in targets]
        objects.append(Written(line, fields))
    return Fit(objects, Standing.MARKED)


def upper_triangle(page: Page) -> Fit | None:
    """Row by row, in one line as gentourng and multig -A write it, or in many as listg -t does."""
    order, target = _order(page.target), page.target
    objects: list[Written] = []
    pairs = list(itertools.combinations(range(order), 2))
    if order < 2 or not page.is_flat:
        return None
    rows = iter(page.rows)
    for row in rows:
        if row.items == [order] and order not in (10, 11):
            row = next(rows, row)
        cells, own = _digits(row), pairs
        if len(cells) == len(pairs) + order + 1 and cells[0] == order:
            cells, own = cells[1:], list(itertools.combinations_with_replacement(range(order), 2))
        elif len(cells) == order - 1:
            for length in range(order - 2, 0, -1):
                if not (more := next(rows, None)) or len(_digits(more)) != length:
                    return None
                cells = cells + _digits(more)
        elif not target.is_directed or len(row.items) > 1:
            return None  # programs differ on the order of an undirected graph's pairs
        if len(cells) != len(own) or not all(
            0 <= k <= (_MAX_COPIES if own is not pairs else 1) for k in cells
        ):
            if not objects:
                return None
            raise Unreadable(f"an upper triangle has {len(own)} zeros and ones", row.line)
        if target.is_directed and own is pairs:
            edges = [pair if bit else pair[::-1] for pair, bit in zip(own, cells)]
        else:
            edges = [pair for pair, k in zip(own, cells) for _ in range(k)]
        objects.append(Written(row.line, [Edges(edges, from_zero=True)]))
    return Fit(objects, Standing.MARKED if len(pairs) > order else Standing.USUAL)


def _digits(row: Row) -> list[int]:
    return spelt_out(row.items[0]) if len(row.items) == 1 else row.items


def _tree_rows(page: Page) -> bool:
    order = _order(page.target)
    return page.is_flat and all(len(r.items) == order and r.items[:2] == [0, 1] for r in page.rows)


def parent_arrays(page: Page) -> Fit | None:
    """gentreeg -p."""
    if not _tree_rows(page) or not all(
        0 < p <= v for r in page.rows for v, p in enumerate(r.items) if v
    ):
        return None
    trees = [(row.line, [(p - 1, v) for v, p in enumerate(row.items) if v]) for row in page.rows]
    return Fit(
        [Written(line, [Edges(e, "edges", from_zero=True)]) for line, e in trees], Standing.LAST
    )


def level_arrays(page: Page) -> Fit | None:
    """gentreeg -l."""
    if not _tree_rows(page):
        return None
    objects = []
    for row in page.rows:
        path, edges = [0], []
        for vertex, level in enumerate(row.items[1:], 1):
            if not 0 < level <= len(path):
                return None
            path[level:] = [vertex]
            edges.append((path[-2], vertex))
        objects.append(Written(row.line, [Edges(edges, "edges", from_zero=True)]))
    return Fit(objects, Standing.LAST)
