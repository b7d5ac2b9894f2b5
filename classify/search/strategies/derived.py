"""Starts from the members through several points, and releases those points one by one.

The blocks through a point of a t-design form a design again, with a large group. Listed in one
step they come in very many copies, so here each derived structure is a level of its own.
"""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import replace

from classify.backends.registry import LATTICE, NATIVE
from classify.search.engine import Engine
from classify.search.plan import Extensions, Plan, Request
from classify.search.strategies.elements import ByElements, ElementCandidate
from classify.search.strategies.interface import Candidate, describe_completion
from classify.search.strategies.lattice import check_is_linear
from classify.switches import Declined

_FEWEST_IN_COMMON = 3  # with two, the seeds would be those of `elements`


class ByDerived(ByElements):
    name = "derived"
    takes_backends = False

    def match(self, engine: Engine, request: Request) -> Iterator[Candidate]:
        if request.method == "orderly":
            raise Declined("the method is orderly")
        if request.first_backend != NATIVE:
            raise Declined(f"the backend is {request.backend}")
        request.check_no_set_hinted()
        if engine.order == 1 or engine.problem.prescribed or engine.problem.group.copies:
            raise Declined("the group is trivial, is prescribed, or moves values")
        # With all the points of a sum held, a level would decide that sum and no other.
        held = _most_points_in_common(engine)[:-1]
        if not held:
            raise Declined("no sum asks for members through the same three elements")
        pieces = ((), *((point,) for point in reversed(held[1:])))
        yield _Derived(self, engine, request, Extensions(pieces, held=tuple(held)))

    def describe(self, engine: Engine, plan: Plan) -> list[str]:
        held = plan.sequences[0].held
        owner = engine.problem.points[held[0]].owner
        return [
            f"seeds: the members through {len(held)} of {owner}, "
            "and then through one fewer at each step, down to one",
            *describe_completion(plan, "with lattice" if plan.finish_kernel == LATTICE else None),
        ]


class _Derived(ElementCandidate):
    """Its seeds are the members through one point."""

    def __init__(
        self, strategy: ByDerived, engine: Engine, request: Request, extensions: Extensions
    ) -> None:
        template = strategy.template(request, len(extensions.pieces))
        self._by_lattice = request.backend == "auto" and _suits_lattice(engine)
        if self._by_lattice:
            kernels = (LATTICE,) * template.depth
            template = replace(template, grow_kernels=kernels, finish_kernel=LATTICE)
        super().__init__(strategy, engine, template, extensions, [])

    @property
    def size(self) -> int:
        """No path through a step is shorter than its reduction."""
        return self.engine.atoms**2 if self._by_lattice else super().size

    def can_finish(self, level: int, seeds_limit: int) -> bool:
        return level == self.template.depth and super().can_finish(level, seeds_limit)

    def grow_kernels(self, level: int) -> Sequence[str]:
        return [LATTICE] if self._by_lattice else super().grow_kernels(level)

    def finish_kernels(self, level: int) -> Sequence[str]:
        return [LATTICE] * self._by_lattice + [*super().finish_kernels(level)]

    def plan_to_the_end(self, level: int) -> Plan:
        return self.plan(self.template.depth)


def _suits_lattice(engine: Engine) -> bool:
    """A derived structure leaves the equations little freedom, which propagation cannot see."""
    with contextlib.suppress(Declined):
        check_is_linear(engine)
        return LATTICE not in engine.without
    return False


def _most_points_in_common(engine: Engine) -> list[int]:
    """To all the members of a sum that needs some of them; none if that is under three."""
    points_of, most = engine.symmetry.points_of, set[int]()
    if all(len(points_of(orbit[0])) < _FEWEST_IN_COMMON for orbit in engine.atom_orbits):
        return []
    # A point of every member tells none apart, as in a view whose members are whole columns.
    everywhere = set(points_of(0)).intersection(*map(points_of, range(engine.atoms)))
    for row in engine.circuit.sums:
        literals, least = row.literals, max(len(most) + 1, _FEWEST_IN_COMMON)
        if row.low <= 0 or len(literals) < 2 or min(literals) < 0 or max(literals) > engine.atoms:
            continue
        common = set(points_of(literals[0] - 1)) - everywhere
        for literal in reversed(literals):
            common.intersection_update(points_of(literal - 1))
            if len(common) < least:
                break
        else:
            most = common
    return sorted(most)
