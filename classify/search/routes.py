"""The ways in which a problem could be searched, each with the depth of its seeds left open."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from classify import _core
from classify.backends.registry import NATIVE
from classify.problem.values import Value, elements_in
from classify.search.engine import Engine, orbits_of
from classify.search.plan import NEVER, Plan, Rungs, strategy_of

_MAX_PIECE_ORBIT = 6000
_MAX_STARTS = 3
_MAX_SEED_MEMBERS = 8  # any so many members of an object are a seed, and their orbits get listed


class Route:
    """Adds members, or the vertices of a relation. Subclassed for rows and ladders."""

    blind_doubt = 100  # how many times larger a search may be than paths that met no object say
    lists_top_levels = False  # whole, and takes no sample's word for seeds above them

    def __init__(self, engine: Engine, plan: Plan, is_sure: bool = False) -> None:
        self.engine, self.template = engine, plan
        self.is_sure = is_sure  # to be the best, so that no later route is tried
        self.ladder: _core.Ladder | None = None
        self._probers: dict[Plan, _core.Prober] = {}

    def can_grow(self, level: int) -> bool:
        return level < self.template.depth

    def can_finish(self, level: int, seeds_limit: int) -> bool:
        if self.template.is_specialised:
            return level == self.template.depth
        return self.template.growth != "members" or level <= _MAX_SEED_MEMBERS

    def kernels(self, level: int, finish: bool) -> Sequence[str]:
        """The kernels worth trying on a step."""
        if finish and self.engine.model.is_packing and not self.template.is_specialised:
            return ["packing"]
        may_differ = (
            finish and not self.template.is_specialised and not self.engine.model.only_items
        )
        return (
            ["propagation", "bit_sets"]
            if may_differ and self.engine.model.has_demands
            else ["usual"]
        )

    def plan(self, depth: int) -> Plan:
        return replace(self.template, depth=depth)

    def plan_to_the_end(self, level: int) -> Plan:
        """For a search that seems to die out at this level, but may not."""
        return self.template

    def root(self) -> _core.Node:
        return _core.Node(0, self.template.first_level, [])

    def prober(self, finish: bool, kernel: str) -> _core.Prober:
        plan = replace(
            self.template,
            depth=0 if finish and not self.template.is_specialised else NEVER,
            grow_kernels=(kernel,) * (len(self.engine.problem.points) + 1),
            finish_kernel=kernel,
        )
        if plan not in self._probers:
            strategy = strategy_of(self.engine, plan, trial=True, ladder=self.ladder)
            self._probers[plan] = _core.Prober(strategy, self.engine.goal, False)
        return self._probers[plan]

    def assumptions(self, node: _core.Node) -> list[int]:
        return [atom + 1 for atom in node.atoms]


class RowRoute(Route):
    """Adds rows, and lists the others by a clique search."""

    blind_doubt = 1  # its paths are few steps long

    def __init__(self, engine: Engine, plan: Plan, name: str, is_hinted: bool) -> None:
        self.rows = engine.rows[name]
        points = tuple(element.point for element in engine.problem.sets[name])
        plan = replace(plan, growth="rows", depth=NEVER, points=points)
        super().__init__(engine, plan, is_hinted or self.rows.is_plain)
        # Under huge groups a step lists a few classes many times, and samples of it mislead.
        self.lists_top_levels = self.is_sure

    def can_grow(self, level: int) -> bool:
        return level < self.rows.height

    def kernels(self, level: int, finish: bool) -> Sequence[str]:
        return ["usual"]


class LadderRoute(Route):
    """Adds pieces (points, or their orbits under H) from a pool, in an order found on demand."""

    ladder: _core.Ladder

    def __init__(
        self, engine: Engine, plan: Plan, rungs: Rungs, pool: list[list[int]], first: int = 0
    ) -> None:
        super().__init__(engine, plan)
        self.rungs, self.pool, self.first = rungs, list(pool), first
        self.ladder = _core.Ladder(engine.space, rungs.scope, rungs.anchor, rungs.excluded)

    def can_grow(self, level: int) -> bool:
        if level == len(self.rungs.pieces) and self.pool:
            parts = self._next_parts(level)
            piece = tuple(point for part in parts for point in part)
            if self.ladder.add_level(piece, _MAX_PIECE_ORBIT):
                self.rungs = replace(self.rungs, pieces=(*self.rungs.pieces, piece))
                self.pool = [part for part in self.pool if part not in parts]
            else:
                self.pool = []
        return level < len(self.rungs.pieces)

    def _next_parts(self, level: int) -> list[list[int]]:
        """Stay in the smallest orbit, which finishes one block of the group before the next, and
        take along whatever the choice already singles out."""
        points = len(self.engine.problem.points)
        least = _core.orbits(points, [g[:points] for g in self.ladder.generators(level)])
        orbits: dict[int, list[list[int]]] = {}
        for part in self.pool:
            orbits.setdefault(min(least[point] for point in part), []).append(part)
        chosen = [point for piece in self.rungs.pieces for point in piece]
        home = self.engine.point_orbit[chosen[-1] if chosen else self.pool[self.first][0]]
        orbit = min(
            orbits.values(), key=lambda o: (self.engine.point_orbit[o[0][0]] != home, len(o))
        )
        movers = self.ladder.stabilizer_with(orbit[0])
        parts = [part for part in orbit if all(g[part[0]] in part for g in movers)]
        return parts if 0 < len(parts) < len(orbit) and parts[0] is orbit[0] else orbit[:1]

    def can_finish(self, level: int, seeds_limit: int) -> bool:
        return self.ladder.prepare_finish(level, seeds_limit)

    def kernels(self, level: int, finish: bool) -> Sequence[str]:
        if finish and self.engine.model.is_packing:
            return ["packing"]
        if not self.engine.model.only_items and self.ladder.is_coverable(level, finish):
            return ["propagation", "bit_sets"]
        return ["usual"]

    def plan(self, depth: int) -> Plan:
        rungs = replace(self.rungs, pieces=self.rungs.pieces[:depth])
        return replace(self.template, depth=depth, ladders=(rungs,))

    def plan_to_the_end(self, level: int) -> Plan:
        while self.can_grow(level):
            level += 1
        while level > 0 and not self.can_finish(level, _MAX_PIECE_ORBIT):
            level -= 1
        return self.plan(level)

    def root(self) -> _core.Node:
        return _core.Node(0, 0, [self.rungs.anchor] if self.rungs.anchor >= 0 else [])

    def assumptions(self, node: _core.Node) -> list[int]:
        true = set(node.atoms)
        return [a + 1 if a in true else -a - 1 for a in self.ladder.decided(node.level)]


def _parts(engine: Engine, points: Sequence[int]) -> list[list[int]]:
    wanted = set(points)
    orbits = orbits_of(len(engine.problem.points), engine.problem.prescribed)
    return [orbit for orbit in orbits if orbit[0] in wanted]


def anchored_route(
    engine: Engine, plan: Plan, anchor: int, excluded: Sequence[int] = ()
) -> LadderRoute:
    pool = _parts(engine, engine.symmetry.points_of(anchor))
    route = LadderRoute(engine, plan, Rungs(anchor=anchor, excluded=tuple(excluded)), pool)
    level = 0
    while route.can_grow(level):
        level += 1
    return route


def anchor_orbits(engine: Engine, unknown: str | None = None) -> list[list[int]]:
    """The orbits of the atoms that could mark a seed."""
    atoms = engine.problem.atoms
    return [
        orbit
        for orbit in engine.atom_orbits
        if atoms[engine.orbits[orbit[0]][0]].layer == 0
        and unknown in (None, atoms[engine.orbits[orbit[0]][0]].unknown)
        and engine.checker.implied([orbit[0] + 1]) is not None
    ]


def is_unavoidable(engine: Engine, atoms: Sequence[int]) -> bool:
    return engine.checker.implied([-atom - 1 for atom in atoms]) is None


def seeded_plan(engine: Engine, plan: Plan, unknown: str) -> Plan:
    """One ladder for each orbit of marks. An object belongs to the first orbit that it meets."""
    ladders: list[Rungs] = []
    excluded: list[int] = []
    for orbit in anchor_orbits(engine, unknown):
        ladders.append(anchored_route(engine, plan, orbit[0], excluded).rungs)
        excluded += orbit
        if is_unavoidable(engine, excluded):
            break
    else:
        ladders.append(Rungs(excluded=tuple(excluded)))
    return replace(plan, ladders=tuple(ladders), depth=min(len(r.pieces) for r in ladders))


def routes(engine: Engine, plan: Plan, grow: str | None, general_only: bool) -> Iterator[Route]:
    """The likeliest winners come first. `grow` is the spec's hint."""
    problem = engine.problem
    if plan.method == "orderly":
        yield Route(engine, replace(plan, growth="orderly", depth=NEVER))
        return
    if not general_only and grow in (None, *problem.sets) and engine.relation:
        vertices = replace(plan, growth="relation", depth=len(problem.points) - 1)
        yield Route(engine, vertices, is_sure=not engine.relation.has_more)
    for name in engine.rows if plan.method == "augmentation" and plan.backend == NATIVE else ():
        if grow in (None, name):
            yield RowRoute(engine, plan, name, is_hinted=grow == name)
    if not general_only and grow is None and _suits_one_listing(engine):
        listing = LadderRoute(engine, plan, Rungs(), [])
        listing.is_sure = True
        yield listing
    for name, elements in problem.sets.items():
        if not general_only and grow in (None, name) and _has_traces(engine, elements):
            points = tuple(element.point for element in elements)
            yield Route(engine, replace(plan, growth="traces", depth=len(points), points=points))
    for name, elements in problem.sets.items():
        if grow in (None, name):
            yield from _ladder_routes(engine, plan, [element.point for element in elements])
    if grow is None:
        unavoidable = (o for o in anchor_orbits(engine)[:50] if is_unavoidable(engine, o))
        for _, orbit in zip(range(_MAX_STARTS), unavoidable):
            yield anchored_route(engine, plan, orbit[0])
    if not problem.sets.get(grow or ""):
        yield Route(engine, replace(plan, growth="members", depth=NEVER))


def _suits_one_listing(engine: Engine) -> bool:
    """Propagation with the whole group at hand drops each image as soon as it shows. Seeds cannot
    do much better, and samples underrate them where most paths end in conflicts."""
    problem = engine.problem
    # The clauses that order a member's copies give propagation nothing to work with.
    if engine.model.only_items or any(atom.layer for atom in problem.atoms):
        return False
    if engine.relation or any(_has_traces(engine, elements) for elements in problem.sets.values()):
        return False
    return engine.order <= _core.most_listed_elements(engine.atoms, True)


def _has_traces(engine: Engine, elements: Sequence[Value]) -> bool:
    """Whether the set is permuted freely, on its own, and items bound how members meet it."""
    problem, points = engine.problem, {element.point for element in elements}
    group = problem.group
    preserved = {element.point for element in elements_in(group.preserved)}
    if problem.prescribed or len(points) < 3 or points & (preserved | set(group.listed)):
        return False
    model = engine.model
    if engine.symmetry.vertices() > len(problem.points) or model.has_gates or not model.has_demands:
        return False
    return any(
        len(points.intersection(engine.symmetry.points_of(o[0]))) > 1 for o in engine.atom_orbits
    )


def _ladder_routes(engine: Engine, plan: Plan, points: list[int]) -> Iterator[Route]:
    pool, own = _parts(engine, points), set(points)
    starts = {engine.point_orbit[part[0]]: i for i, part in reversed(list(enumerate(pool)))}
    # Deciding what touches the chosen points and what lies inside them differ only then.
    touched = (elements_in(atom.moved) for atom in engine.searched.atoms)
    most = max((len(own & {element.point for element in each}) for each in touched), default=0)
    has_several = most > 1
    if not most and engine.problem.group.copies:
        return  # the copies stand in for these points
    for first in sorted(starts.values())[:_MAX_STARTS]:
        yield LadderRoute(engine, plan, Rungs(), pool, first)
        if has_several:
            yield LadderRoute(engine, plan, Rungs(scope=tuple(points)), pool, first)
