"""Second counts from nauty's generators, without the engine.

python by_nauty.py set-systems|claw-free N
"""

import json
import shutil
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import combinations, combinations_with_replacement, permutations, product

import pynauty

Edge = tuple[int, int]
Neighbours = dict[int, list[int]]


def nauty(program: str, *arguments: object, stdin: str = "") -> str:
    """Debian puts a prefix on the names."""
    path = shutil.which(program) or f"nauty-{program}"
    command = [path, "-q", *map(str, arguments)]
    return subprocess.run(command, input=stdin, capture_output=True, text=True, check=True).stdout


def families(weight: int) -> Iterator[list[int]]:
    """Each family of distinct nonempty sets whose sizes add up to the weight, as bit masks."""
    if weight == 0:
        yield []
    for points, sets in product(range(1, weight + 1), repeat=2):
        if points * sets < weight or sets >= 2**points:
            continue
        for line in nauty("genbg", "-z", "-d1:1", points, sets, f"{weight}:{weight}").split():
            bits = "".join(f"{ord(letter) - 63:06b}" for letter in line[1:])
            starts = (v * (v - 1) // 2 for v in range(points, points + sets))
            yield [int(bits[start : start + points], 2) for start in starts]


def has_representatives(family: list[int]) -> bool:
    """By Hall's theorem: any k of the sets cover at least k points."""
    unions = [0]
    for held in family:
        unions += [union | held for union in unions]
    return all(union.bit_count() >= chosen.bit_count() for chosen, union in enumerate(unions))


def isolates_points(family: list[int]) -> bool:
    for point in range(max(family, default=0).bit_length()):
        common = -1
        for held in family:
            if held >> point & 1:
                common &= held
        if common != 1 << point:
            return False
    return True


def set_systems(weight: int) -> Counter[str]:
    counts: Counter[str] = Counter()
    for family in families(weight):
        intersecting = all(a & b for a, b in combinations(family, 2))
        antichain = all(a & ~b for a, b in permutations(family, 2))
        counts["antichains"] += antichain
        counts["intersecting_antichains"] += intersecting and antichain
        counts["isolating"] += isolates_points(family)
        counts["with_representatives"] += has_representatives(family)
    return counts


def cubic_multigraphs(order: int) -> Iterator[list[Edge]]:
    """The connected ones, with loops."""
    for line in nauty("multig", "-T", "-l3", stdin=nauty("geng", "-c", "-D3", order)).splitlines():
        numbers = list(map(int, line.split()))[2:]
        triples = zip(numbers[::3], numbers[1::3], numbers[2::3])
        yield [(x, y) for x, y, times in triples for _ in range(times)]


def diamond(v: int) -> list[Edge]:
    """Its ends are v and v + 3."""
    return [edge for edge in combinations(range(v, v + 4), 2) if edge != (v, v + 3)]


def claw_free_candidates(order: int) -> Iterator[list[Edge]]:
    """Every connected claw-free cubic graph, most of them several times.

    Each vertex is in a triangle. So the graph is K4, or its vertices fall into diamonds and
    triangles. It is then a ring of diamonds, or a cubic multigraph with a triangle for each vertex
    and a string of diamonds on each edge. A loop needs at least one diamond.
    """
    if order % 4 == 0:
        yield [e for v in range(0, order, 4) for e in (*diamond(v), (v + 3, (v + 4) % order))]
    for triangles in range(2, order // 3 + 1, 2):
        diamonds, rest = divmod(order - 3 * triangles, 4)
        if rest:
            continue
        inner = [e for t in range(triangles) for e in combinations(range(3 * t, 3 * t + 3), 2)]
        for frame in cubic_multigraphs(triangles):
            for places in combinations_with_replacement(range(len(frame)), diamonds):
                if any(x == y and i not in places for i, (x, y) in enumerate(frame)):
                    continue
                corners = [[3 * t, 3 * t + 1, 3 * t + 2] for t in range(triangles)]
                edges, unused = list(inner), 3 * triangles
                for i, (x, y) in enumerate(frame):
                    end = corners[x].pop()
                    for _ in range(places.count(i)):
                        edges += [(end, unused), *diamond(unused)]
                        end, unused = unused + 3, unused + 4
                    edges.append((end, corners[y].pop()))
                yield edges


def connected_without(neighbours: Neighbours, gone: int) -> bool:
    stack = [neighbours[gone][0]]
    seen = {gone, *stack}
    while stack:
        fresh = set(neighbours[stack.pop()]) - seen
        seen |= fresh
        stack += fresh
    return len(seen) == len(neighbours)


def claw_free(n: int) -> Counter[str]:
    classes: dict[bytes, Neighbours] = {}
    for edges in claw_free_candidates(2 * n):
        neighbours: Neighbours = {v: [] for v in range(2 * n)}
        for x, y in edges:
            neighbours[x].append(y)
            neighbours[y].append(x)
        assert all(len(set(around) - {v}) == 3 for v, around in neighbours.items())
        classes[pynauty.certificate(pynauty.Graph(2 * n, adjacency_dict=neighbours))] = neighbours
    blocks = sum(all(connected_without(graph, v) for v in graph) for graph in classes.values())
    return Counter(connected=len(classes), biconnected=blocks)


if __name__ == "__main__":
    count = {"set-systems": set_systems, "claw-free": claw_free}[sys.argv[1]]
    print(json.dumps(count(int(sys.argv[2]))))
