"""Second counts by Burnside's lemma, in plain Python and without the engine.

python by_burnside.py covers|paths|columns N

Each function below takes a permutation of the n points, and counts the objects that it fixes.
"""

import json
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise, permutations
from math import factorial, prod
from typing import TypeVar

T = TypeVar("T")
Permutation = tuple[int, ...]
Block = frozenset[int]


def orbits(items: Iterable[T], move: Callable[[T], T]) -> list[list[T]]:
    seen: set[T] = set()
    found = []
    for item in items:
        orbit = []
        while item not in seen:
            seen.add(item)
            orbit.append(item)
            item = move(item)
        if orbit:
            found.append(orbit)
    return found


def cycles(image: Permutation) -> list[list[int]]:
    return orbits(range(len(image)), image.__getitem__)


def block_orbits(blocks: Iterable[Block], image: Permutation) -> list[list[Block]]:
    return orbits(blocks, lambda block: frozenset(image[x] for x in block))


def covers(image: Permutation) -> dict[str, int]:
    """Adds one orbit of sets at a time, and remembers only which pairs of points are parted.

    Bit (p, q) says that some set holds p and not q, and bit (p, p) that some set holds p.
    """
    n = len(image)
    sets = (frozenset(x for x in range(n) if bits >> x & 1) for bits in range(1, 2**n))
    ways = Counter({0: 1})
    for orbit in block_orbits(sets, image):
        pairs = {
            (p, q) for held in orbit for p in held for q in range(n) if q == p or q not in held
        }
        added = sum(1 << p * n + q for p, q in pairs)
        for parted, number in list(ways.items()):
            ways[parted | added] += number
    weak = sum(
        number
        for parted, number in ways.items()
        if all(parted >> p * n + p & 1 for p in range(n))
        and all(
            parted >> p * n + q & 1 == parted >> q * n + p & 1 for p in range(n) for q in range(p)
        )
    )
    return {"strict": ways[2 ** (n * n) - 1], "weak": weak}


def supersets(masks: set[int], size: int) -> int:
    """How many subsets of range(size) contain one of the masks, by truth tables of 2^20 bits."""
    low = min(size, 20)
    tables: list[int] = []
    for i in range(low):
        tables = [table | table << 2**i for table in tables] + [(1 << 2**i) - 1 << 2**i]
    everything = (1 << 2**low) - 1
    total = 0
    for high in range(2 ** (size - low)):
        union = 0
        for mask in masks:
            if mask >> low & ~high == 0:
                holds = everything
                for i in range(low):
                    if mask >> i & 1:
                        holds &= tables[i]
                union |= holds
        total += union.bit_count()
    return total


def paths(image: Permutation) -> dict[str, int]:
    """Digraphs with a path of at least one arc through all vertices. Loops are a free choice."""
    n = len(image)
    arcs = orbits(permutations(range(n), 2), lambda arc: (image[arc[0]], image[arc[1]]))
    bit = {arc: 1 << i for i, orbit in enumerate(arcs) for arc in orbit}
    masks = {sum({bit[arc] for arc in pairwise(path)}) for path in permutations(range(n))}
    return {"with_loops": supersets(masks - {0}, len(arcs)) * 2 ** len(cycles(image))}


def partitions(n: int) -> Iterator[list[Block]]:
    if n == 0:
        yield []
        return
    for blocks in partitions(n - 1):
        yield [*blocks, frozenset({n - 1})]
        for block in blocks:
            yield [other | {n - 1} if other == block else other for other in blocks]


def columns(image: Permutation) -> dict[str, int]:
    """Operations with x(yz) = xz.

    Put two elements in one block if their columns are equal. The law says that yz is in the block
    of z. So an operation is a partition, and for each block any map from all elements into it. If
    k blocks form an orbit, one map settles the rest, and it must commute with the k-th power.
    """
    n = len(image)
    total = 0
    for blocks in partitions(n):
        moved = block_orbits(blocks, image)
        if sum(map(len, moved)) > len(blocks):
            continue
        ways = 1
        for orbit in moved:
            power = tuple(range(n))
            for _ in orbit:
                power = tuple(image[x] for x in power)
            inside = [len(cycle) for cycle in cycles(power) if cycle[0] in orbit[0]]
            ways *= prod(sum(k for k in inside if len(cycle) % k == 0) for cycle in cycles(power))
        total += ways
    return {"all": total}


def cycle_types(n: int) -> Iterable[tuple[Permutation, int]]:
    """One permutation of each cycle type, and how many have that type. The identity is first."""
    found: dict[tuple[int, ...], tuple[Permutation, int]] = {}
    for image in permutations(range(n)):
        lengths = tuple(sorted(map(len, cycles(image))))
        first, number = found.get(lengths, (image, 0))
        found[lengths] = first, number + 1
    return found.values()


def main() -> None:
    fixed = {"covers": covers, "paths": paths, "columns": columns}[sys.argv[1]]
    n = int(sys.argv[2])
    counts = [(fixed(image), number) for image, number in cycle_types(n)]
    answer: dict[str, int] = {}
    for kind, labelled in counts[0][0].items():
        classes, rest = divmod(sum(count[kind] * number for count, number in counts), factorial(n))
        assert rest == 0
        answer |= {kind: classes, f"labelled_{kind}": labelled}
    print(json.dumps(answer))


if __name__ == "__main__":
    main()
