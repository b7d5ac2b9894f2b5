"""Adds pieces (points, or their orbits under H), each with the atoms that it decides."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from classify import _core
from classify.problem.values import elements_in, show
from classify.search.engine import Engine, orbits_of
from classify.search.plan import Extensions, Plan, Request
from classify.search.strategies.interface import (
    Candidate,
    Strategy,
    describe_completion,
    has_use_for_seeds,
    native_kernel,
    rejection_of,
    sets_to_grow,
)
from classify.switches import Declined

_NO_LIMIT = 1 << 40
_MAX_PIECE_ORBIT = 6000  # the parent test lists the orbit of a piece
_MAX_STARTS = 3  # orbits to start from, for each set and among the marks; each is a candidate
_MAX_MARK_ORBITS = 50  # that are tested for whether every object meets them


class ByElements(Strategy):
    name = "elements"
    takes_backends = True

    def match(self, engine: Engine, request: Request) -> Iterator[Candidate]:
        if request.method == "orderly":
            raise Declined("the method is orderly")
        if not has_use_for_seeds(engine, request):
            yield self.unseeded(engine, request)
            return
        if request.grow is None:
            orbits = anchor_orbits(engine)[:_MAX_MARK_ORBITS]
            unavoidable = (orbit for orbit in orbits if is_unavoidable(engine, orbit))
            for orbit in islice(unavoidable, _MAX_STARTS):
                yield self.anchored(engine, request, orbit[0])
        has_one = False
        for _, points in sets_to_grow(engine, request):
            for candidate in self._on_set(engine, request, points):
                has_one = True
                yield candidate
        if request.grow is None:
            yield self.unseeded(engine, request)
        elif not has_one:
            raise Declined(f"the hint 'grow' names {request.grow}, which has no elements to add")

    def _on_set(self, engine: Engine, request: Request, points: list[int]) -> Iterator[Candidate]:
        pool, copies = _parts(engine, points), _copies_that_follow(engine)
        if any(point in own for own in copies.values() for point in points[:1]):
            return  # they are added with their elements
        pool = [part + [copy for point in part for copy in copies.get(point, ())] for part in pool]
        points = sorted(point for part in pool for point in part)
        most = _most_in_one_atom(engine, set(points))
        starts: dict[int, int] = {}  # by orbit of points: the first part in it
        for number, part in enumerate(pool):
            starts.setdefault(engine.point_orbit[part[0]], number)
        if not most and engine.problem.group.copies:
            return  # the copies stand in for these points
        template = self.template(request)
        for first in islice(starts.values(), _MAX_STARTS):
            yield ElementCandidate(self, engine, template, Extensions(), pool, first)
            # Deciding what touches the chosen points and what lies inside them differ only then.
            if most > 1:
                inside = Extensions(scope=tuple(points))
                yield ElementCandidate(self, engine, template, inside, pool, first)

    def unseeded(self, engine: Engine, request: Request) -> "ElementCandidate":
        """Its one seed is empty, so it fits any problem."""
        return ElementCandidate(self, engine, self.template(request), Extensions(), [])

    def anchored(
        self, engine: Engine, request: Request, anchor: int, excluded: Sequence[int] = ()
    ) -> "ElementCandidate":
        """From one marked member, by its own points."""
        pool = _parts(engine, engine.symmetry.points_of(anchor))
        extensions = Extensions(anchor=anchor, excluded=tuple(excluded))
        candidate = ElementCandidate(self, engine, self.template(request), extensions, pool)
        level = 0
        while candidate.can_grow(level):
            level += 1
        return candidate

    def seeded_plan(self, engine: Engine, request: Request, unknown: str) -> Plan:
        """One sequence for each orbit of marks. An object belongs to the first that it meets."""
        sequences: list[Extensions] = []
        excluded: list[int] = []
        for orbit in anchor_orbits(engine, unknown):
            sequences.append(self.anchored(engine, request, orbit[0], excluded).extensions)
            excluded += orbit
            if is_unavoidable(engine, excluded):
                break
        else:
            sequences.append(Extensions(excluded=tuple(excluded)))
        depth = min(len(extensions.pieces) for extensions in sequences)
        return replace(self.template(request, depth), sequences=tuple(sequences))

    def build(self, engine: Engine, plan: Plan, rejection: _core.Rejection) -> _core.Strategy:
        assert plan.sequences, "a template is no plan"
        sequences = [build_sequence(engine, extensions) for extensions in plan.sequences]
        depths = [len(extensions.pieces) for extensions in plan.sequences]
        return _grow(engine, plan, rejection, sequences, depths)

    def finish_kernels(self, candidate: "ElementCandidate", level: int) -> Sequence[str]:
        return candidate.usual_finish_kernels(level)

    def describe(self, engine: Engine, plan: Plan) -> list[str]:
        seeds = [_describe_sequence(engine, extensions) for extensions in plan.sequences]
        return seeds + describe_completion(plan)

    def can_slice(self, plan: Plan, level: int) -> bool:
        return True


class ElementCandidate(Candidate):
    """Takes its pieces from a pool, in an order found on demand."""

    def __init__(
        self,
        strategy: Strategy,
        engine: Engine,
        template: Plan,
        extensions: Extensions,
        pool: list[list[int]],
        first: int = 0,
    ) -> None:
        super().__init__(strategy, engine, template)
        self.extensions, self.pool, self.first = extensions, list(pool), first
        self.sequence = _sequence_of(engine, extensions)

    def can_grow(self, level: int) -> bool:
        if level == len(self.extensions.pieces) and self.pool:
            parts = self._next_parts(level)
            piece = tuple(point for part in parts for point in part)
            if self.sequence.add_level(piece, _MAX_PIECE_ORBIT):
                self.extensions = replace(self.extensions, pieces=(*self.extensions.pieces, piece))
                self.pool = [part for part in self.pool if part not in parts]
            else:
                self.pool = []
        return level < len(self.extensions.pieces)

    def _next_parts(self, level: int) -> list[list[int]]:
        """Stay in the smallest orbit, which finishes one block of the group before the next, and
        take along whatever the choice already singles out."""
        points = len(self.engine.problem.points)
        least = _core.orbits(points, [g[:points] for g in self.sequence.generators(level)])
        orbits: dict[int, list[list[int]]] = {}
        for part in self.pool:
            orbits.setdefault(min(least[point] for point in part), []).append(part)
        chosen = [point for piece in self.extensions.pieces for point in piece]
        home = self.engine.point_orbit[chosen[-1] if chosen else self.pool[self.first][0]]
        orbit = min(
            orbits.values(), key=lambda o: (self.engine.point_orbit[o[0][0]] != home, len(o))
        )
        movers = self.sequence.stabilizer_with(orbit[0])
        parts = [part for part in orbit if all(g[part[0]] in part for g in movers)]
        return parts if 0 < len(parts) < len(orbit) and parts[0] is orbit[0] else orbit[:1]

    def can_finish(self, level: int, seeds_limit: int) -> bool:
        return self.sequence.prepare_finish(level, seeds_limit)

    def grow_kernels(self, level: int) -> Sequence[str]:
        return self._kernels(level, finishes=False)

    def finish_kernels(self, level: int) -> Sequence[str]:
        assert isinstance(self.strategy, ByElements)
        return self.strategy.finish_kernels(self, level)

    def usual_finish_kernels(self, level: int) -> Sequence[str]:
        if self.engine.model.is_packing:
            return ["packing"]
        kernels = self._kernels(level, finishes=True)
        if level > 0 or self.engine.model.only_items:
            return kernels
        # No seed has broken the group, so propagation has to prune by all of it.
        return ["least_image", *kernels[1:]]

    def _kernels(self, level: int, *, finishes: bool) -> Sequence[str]:
        only_items = self.engine.model.only_items
        if self.sequence.is_coverable(level, finishes):
            return ["usual"] if only_items else ["propagation", "bit_sets"]
        return ["multicover", "propagation"] if only_items and finishes else ["usual"]

    def plan(self, depth: int) -> Plan:
        extensions = replace(self.extensions, pieces=self.extensions.pieces[:depth])
        return replace(self.template, depth=depth, sequences=(extensions,))

    def plan_to_the_end(self, level: int) -> Plan:
        while self.can_grow(level):
            level += 1
        while level > 0 and not self.can_finish(level, _MAX_PIECE_ORBIT):
            level -= 1
        return self.plan(level)

    def root(self) -> _core.Node:
        return _core.Node(0, 0, [self.extensions.anchor] if self.extensions.anchor >= 0 else [])

    def assumptions(self, node: _core.Node) -> list[int]:
        true = set(node.atoms)
        return [a + 1 if a in true else -a - 1 for a in self.sequence.decided(node.level)]

    def build_trial(self, plan: Plan) -> _core.Strategy:
        rejection = rejection_of(plan, trial=True)
        return _grow(self.engine, plan, rejection, [self.sequence], [plan.depth])


def _grow(
    engine: Engine,
    plan: Plan,
    rejection: _core.Rejection,
    sequences: list[_core.ExtensionSequence],
    depths: list[int],
) -> _core.Strategy:
    grow = [native_kernel(engine, name) for name in (*plan.grow_kernels, "usual")]
    finish = native_kernel(engine, plan.finish_kernel)
    return _core.grow_elements(engine.space, sequences, depths, grow, finish, rejection)


def _sequence_of(engine: Engine, extensions: Extensions) -> _core.ExtensionSequence:
    sequence = _core.ExtensionSequence(
        engine.space, extensions.scope, extensions.anchor, extensions.excluded, extensions.held
    )
    for level, piece in enumerate(extensions.pieces):
        add = sequence.add_derived_level if level < len(extensions.held) else sequence.add_level
        add(piece, _NO_LIMIT)
    return sequence


def build_sequence(engine: Engine, extensions: Extensions) -> _core.ExtensionSequence:
    sequence = _sequence_of(engine, extensions)
    sequence.prepare_finish(len(extensions.pieces), _NO_LIMIT)
    return sequence


def _copies_that_follow(engine: Engine) -> dict[int, list[int]]:
    """By element: its copies, where G moves them together, so that one alone is a poor piece."""
    group, copies = engine.problem.group, dict[int, list[int]]()
    has_guises, generated = "guises" in engine.rewriting.applied, set(group.generated_points)
    for copy, element in group.copies:
        if copy != element and (has_guises or copy in generated):
            copies.setdefault(element, []).append(copy)
    return copies


def _most_in_one_atom(engine: Engine, points: set[int]) -> int:
    most = 0
    for atom in engine.searched.atoms:
        most = max(most, len(points.intersection(e.point for e in elements_in(atom.moved))))
    return most


def _parts(engine: Engine, points: Sequence[int]) -> list[list[int]]:
    wanted = set(points)
    orbits = orbits_of(len(engine.problem.points), engine.problem.prescribed)
    return [orbit for orbit in orbits if orbit[0] in wanted]


def anchor_orbits(engine: Engine, unknown: str | None = None) -> list[list[int]]:
    """The orbits of the atoms that could mark a seed."""
    found = []
    for orbit in engine.atom_orbits:
        atom = engine.problem.atoms[engine.orbits[orbit[0]][0]]
        is_wanted = atom.layer == 0 and unknown in (None, atom.unknown)
        if is_wanted and engine.checker.implied([orbit[0] + 1]) is not None:
            found.append(orbit)
    return found


def is_unavoidable(engine: Engine, atoms: Sequence[int]) -> bool:
    return engine.checker.implied([-atom - 1 for atom in atoms]) is None


def _describe_sequence(engine: Engine, extensions: Extensions) -> str:
    problem = engine.problem
    points = [problem.points[point] for piece in extensions.pieces for point in piece]
    if extensions.anchor >= 0:
        atom = problem.atoms[engine.orbits[extensions.anchor][0]]
        return f"seeds: the member {show(atom.member)} of {atom.unknown}, and all that meets it"
    if not points:
        return "the one seed is empty"
    reach = "inside" if extensions.scope else "that touch"
    return (
        f"seeds: {len(points)} of {points[0].owner} in {len(extensions.pieces)} steps, "
        f"with the members {reach} them"
    )
