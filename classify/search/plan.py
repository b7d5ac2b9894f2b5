"""A plan as plain data, so that it can be stored, sent and compared."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from classify import _core
from classify.search.engine import Engine

NO_LIMIT = 1 << 40
NEVER = 1 << 30  # a depth that no search reaches


@dataclass(frozen=True)
class Rungs:
    """A ladder: the pieces added in turn, and then the step that lists all completions."""

    pieces: tuple[tuple[int, ...], ...] = ()
    scope: tuple[int, ...] = ()
    anchor: int = -1
    excluded: tuple[int, ...] = ()


@dataclass(frozen=True)
class LevelCost:
    """Estimates: how many nodes a level has, and the work of the step from them."""

    nodes: float
    work: float


@dataclass(frozen=True)
class Plan:
    method: str
    backend: str
    growth: str  # relation, traces, rows, elements, members or orderly
    depth: int  # of the seeds
    ladders: tuple[Rungs, ...] = ()
    # "usual" is bit sets on a pure exact cover problem, and propagation on any other.
    grow_kernels: tuple[str, ...] = ()  # by level; the usual one for the rest
    finish_kernel: str = "usual"
    points: tuple[int, ...] = ()  # of the set whose traces are counted, or whose rows are added
    levels: tuple[LevelCost, ...] = ()

    @property
    def work(self) -> float:
        return sum(level.work for level in self.levels)

    @property
    def is_specialised(self) -> bool:
        """A kernel of its own takes every step, so there is no choice of depth."""
        return self.growth in ("relation", "traces")

    @property
    def first_level(self) -> int:
        return int(self.growth == "relation")


def plan_from_json(data: Mapping[str, Any]) -> Plan:
    ladders = tuple(
        Rungs(tuple(map(tuple, r["pieces"])), tuple(r["scope"]), r["anchor"], tuple(r["excluded"]))
        for r in data["ladders"]
    )
    levels = tuple(LevelCost(**level) for level in data["levels"])
    tuples = {key: tuple(data[key]) for key in ("points", "grow_kernels")}
    return Plan(**{**data, "ladders": ladders, "levels": levels, **tuples})


def build_ladder(engine: Engine, rungs: Rungs) -> _core.Ladder:
    ladder = _core.Ladder(engine.space, rungs.scope, rungs.anchor, rungs.excluded)
    for piece in rungs.pieces:
        ladder.add_level(piece, NO_LIMIT)
    ladder.prepare_finish(len(rungs.pieces), NO_LIMIT)
    return ladder


def strategy_of(
    engine: Engine, plan: Plan, trial: bool = False, ladder: _core.Ladder | None = None
) -> _core.Strategy:
    """A `trial` is for probing: it records no forms, but pays for them if the method would."""
    recorded = plan.method == "recorded"
    rejection = _core.Rejection(recorded, recorded and not trial)
    usual = "bit_sets" if engine.model.only_items else "propagation"
    names = (*plan.grow_kernels, "usual", plan.finish_kernel)
    *grow, finish = (_core.Kernel[usual if name == "usual" else name] for name in names)
    if plan.growth == "relation":
        assert engine.relation
        return engine.relation.strategy(engine.space)
    if plan.growth == "traces":
        return _core.grow_traces(engine.space, plan.points)
    if plan.growth == "rows":
        rows = engine.rows[engine.problem.points[plan.points[0]].owner]
        return _core.grow_rows(engine.space, rows.shape, plan.depth)
    if plan.growth == "members":
        return _core.grow_members(engine.space, plan.depth, finish, rejection)
    if plan.growth == "orderly":
        twists = [t.atoms for t in engine.problem.group.twists] if engine.is_direct else []
        return _core.grow_orderly(engine.space, plan.depth, finish, twists)
    ladders = [ladder] if ladder else [build_ladder(engine, rungs) for rungs in plan.ladders]
    depths = [plan.depth] if ladder else [len(rungs.pieces) for rungs in plan.ladders]
    return _core.grow_elements(engine.space, ladders, depths, grow, finish, rejection)
