"""Pictures of objects, as SVG that stands alone."""

import math
from collections import Counter
from collections.abc import Sequence
from html import escape
from typing import Any

from classify.output.escaping import printable
from classify.output.views import Matrix, Network, Schedule, Table, compact, view_of
from classify.problem.problem import Sets, Shape
from classify.problem.values import Value, in_order

INK, FAINT, ACCENT = "#1f2933", "#e4e7eb", "#2563a8"


def draw(sets: Sets, shape: Shape, members: Sequence[Value]) -> str:
    view = view_of(sets, shape, members)
    if isinstance(view, Network):
        return _network(view)
    if isinstance(view, Table):
        return _table(view)
    if isinstance(view, Matrix):
        return _matrix(view)
    rows = [members[i : i + 4] for i in range(0, len(members), 4)]
    return _schedule(view or Schedule(dict(enumerate(map(list, rows)))), named=view is not None)


def svg(width: float, height: float, parts: Sequence[str]) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {height:g}" '
        f'width="{width:g}" height="{height:g}" font-family="sans-serif" font-size="11" '
        f'style="background:#fff">{"".join(parts)}</svg>'
    )


def label(x: float, y: float, text: str, anchor: str = "middle", colour: str = INK) -> str:
    return (
        f'<text x="{x:.1f}" y="{y + 4:.1f}" text-anchor="{anchor}" fill="{colour}">'
        f"{escape(printable(text))}</text>"
    )


def box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return (
        f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" fill="{colour}"/>'
    )


def _tint(number: int, count: int) -> str:
    return f"hsl({(210 + 360 * number // max(count, 1)) % 360},62%,{84 - 9 * (number % 2)}%)"


def _positions(view: Network) -> list[tuple[float, float]]:
    import networkx as nx

    count = len(view.graph.vertices)
    graph: Any = nx.empty_graph(count)
    graph.add_edges_from(view.edges)
    # Springs untangle a sparse connected graph; anything else is clearest on a circle.
    if count > 3 and nx.is_connected(graph) and graph.number_of_edges() <= 1.6 * count:
        layout = nx.spring_layout(graph, seed=1, iterations=300)
        spread = [(float(layout[v][0]), float(layout[v][1])) for v in range(count)]
        if min(math.dist(a, b) for i, a in enumerate(spread) for b in spread[:i]) > 0.2:
            return spread
    angles = [2 * math.pi * v / count for v in range(count)]
    return [(math.sin(angle), -math.cos(angle)) for angle in angles]


def _network(view: Network) -> str:
    radius, dot = max(70, 6 * len(view.graph.vertices)), 9
    middle = radius + 26
    points = [(middle + radius * x, middle + radius * y) for x, y in _positions(view)]
    parts = []
    counted = Counter(view.edges)
    for (u, v), weight in zip(counted, view.weights or counted.values()):
        (x, y), (to_x, to_y) = points[u], points[v]
        if u == v:
            parts.append(
                f'<circle cx="{x:.1f}" cy="{y - 13:.1f}" r="8" fill="none" stroke="{INK}"/>'
            )
            continue
        length = math.dist(points[u], points[v])
        dx, dy = (to_x - x) / length, (to_y - y) / length
        parts.append(f'<path d="M{x:.1f} {y:.1f}L{to_x:.1f} {to_y:.1f}" stroke="{INK}"/>')
        if view.graph.directed:
            tip_x, tip_y = to_x - dot * dx, to_y - dot * dy
            back = f"l{-8 * dx - 3 * dy:.1f} {-8 * dy + 3 * dx:.1f}l{6 * dy:.1f} {-6 * dx:.1f}z"
            parts.append(f'<path d="M{tip_x:.1f} {tip_y:.1f}{back}" fill="{INK}"/>')
        if weight != 1:
            at_x, at_y = x + 0.4 * length * dx, y + 0.4 * length * dy
            parts += [box(at_x - 5, at_y - 6, 10, 12, "#fff"), label(at_x, at_y, str(weight))]
    for (x, y), vertex in zip(points, view.graph.vertices):
        parts.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{dot}" fill="{ACCENT}"/>')
        parts.append(label(x, y, compact(vertex), colour="#fff"))
    return svg(2 * middle, 2 * middle, parts)


def _table(view: Table) -> str:
    texts = {value: compact(value) for row in view.cells for value in row}
    width, height = max([22, *(8 + 7 * len(text) for text in texts.values())]), 22
    number = {value: i for i, value in enumerate(view.values)}
    parts = []
    for i, row in enumerate(view.cells):
        for j, value in enumerate(row):
            tint = _tint(number.get(value, 0), len(number))
            parts.append(box(j * width, i * height, width - 1, height - 1, tint))
            parts.append(label((j + 0.5) * width, (i + 0.5) * height, texts[value]))
    return svg(len(view.columns) * width, len(view.rows) * height, parts)


def _matrix(view: Matrix) -> str:
    columns = len(view.cells[0]) if view.cells else 0
    width, height = (9 if columns > 24 else 13), 13
    margin = 6 + 7 * max((len(compact(row)) for row in view.rows), default=0)
    parts = []
    for i, (name, row) in enumerate(zip(view.rows, view.cells)):
        parts.append(label(margin - 4, (i + 0.5) * height, compact(name), "end"))
        for j, cell in enumerate(row):
            colour = ACCENT if cell else FAINT
            parts.append(box(margin + j * width, i * height, width - 1, height - 1, colour))
    return svg(margin + columns * width, len(view.rows) * height, parts)


def _game(game: Value) -> str:
    if not isinstance(game, frozenset):
        return compact(game)
    parts = in_order(game)
    if all(isinstance(part, frozenset) for part in parts):
        return " v ".join("+".join(map(compact, in_order(part))) for part in parts)
    return ("–" if len(parts) == 2 else " ").join(map(compact, parts))


def _schedule(view: Schedule, named: bool) -> str:
    games = [[_game(game) for game in row] for row in view.rounds.values()]
    width, height = 12 + 6.5 * max((len(text) for row in games for text in row), default=0), 21
    margin = 12 + 7 * max((len(compact(name)) for name in view.rounds), default=0) if named else 0
    parts = []
    for i, (name, row) in enumerate(zip(view.rounds, games)):
        if named:
            parts.append(label(margin - 6, (i + 0.5) * height, compact(name), "end"))
        for j, text in enumerate(row):
            parts.append(
                box(margin + j * width, i * height, width - 2, height - 2, _tint(i, len(games)))
            )
            parts.append(label(margin + (j + 0.5) * width - 1, (i + 0.5) * height - 1, text))
    return svg(margin + width * max(map(len, games), default=0), height * len(games), parts)
