"""The seeds themselves, classified."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from classify import _core
from classify.errors import ClassifyError
from classify.planning.planner import winner_of
from classify.planning.race import Race
from classify.search.engine import Engine
from classify.search.jobs import children_of, prober_pool
from classify.search.plan import Plan, Request
from classify.search.strategies import Entry, build
from classify.search.strategies.elements import ByElements, anchor_orbits, build_sequence
from classify.switches import check_is_on

_MAX_SEEDS = 5_000_000


class Seed(NamedTuple):
    true: list[int]
    false: list[int]
    aut: int


def seed_plans(engine: Engine, request: Request) -> list[Plan]:
    """With the hint `seed`, one plan for each orbit of marks; otherwise the planner's own."""
    # Only a seed of this strategy decides a fixed set of atoms.
    strategy, request = ByElements(), replace(request, method="augmentation")
    check_is_on(strategy.name, engine.without, "listing the seeds")
    if not request.seed:
        field = [Entry(float, strategy.candidates(engine, request))]
        return [winner_of(Race(engine, field, request), is_final=True).plan]
    orbits = anchor_orbits(engine, request.seed)
    anchored = [strategy.anchored(engine, request, orbit[0]) for orbit in orbits]
    return [candidate.plan(len(candidate.extensions.pieces)) for candidate in anchored]


def seeds_of(engine: Engine, plan: Plan, workers: int) -> Iterator[Seed]:
    """Every object is isomorphic to one that extends a seed."""
    strategy = build(engine, plan)
    for root, extensions in zip(strategy.roots(), plan.sequences):
        nodes: list[_core.Node] | None = [root]
        with prober_pool(engine, strategy, workers) as pool:
            for _ in extensions.pieces:
                nodes = children_of(pool, nodes or [], _MAX_SEEDS)
                if nodes is None:
                    raise ClassifyError(f"there are more than {_MAX_SEEDS} seeds, too many to list")
        decided = build_sequence(engine, extensions).decided(len(extensions.pieces))
        chosen = [point for piece in extensions.pieces for point in piece]
        marks = [extensions.anchor] if extensions.anchor >= 0 else []
        for node in nodes or []:
            true = set(node.atoms)
            order, _ = engine.labeller.group(node.atoms, marks, chosen)
            yield Seed(sorted(true), [atom for atom in decided if atom not in true], order)
