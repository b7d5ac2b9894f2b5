"""Adds points, deciding only how many members meet the chosen ones in each way."""

from collections.abc import Iterator

from classify import _core
from classify.problem.values import elements_in
from classify.search.engine import Engine
from classify.search.plan import Plan, Request
from classify.search.strategies.interface import Candidate, Strategy, sets_to_grow


class ByTraces(Strategy):
    name = "traces"
    has_seeds = False

    def candidates(self, engine: Engine, request: Request) -> Iterator[Candidate]:
        if not request.allows_shortcuts:
            return
        for _, points in sets_to_grow(engine, request):
            if has_traces(engine, set(points)):
                yield Candidate(self, engine, self.template(request, len(points), points))

    def build(self, engine: Engine, plan: Plan, rejection: _core.Rejection) -> _core.Strategy:
        return _core.grow_traces(engine.space, plan.points)

    def describe(self, engine: Engine, plan: Plan) -> list[str]:
        owner = engine.problem.points[plan.points[0]].owner
        return [f"add the elements of {owner} one at a time, counting how the members meet them"]

    def can_slice(self, plan: Plan, level: int) -> bool:
        return True


def has_traces(engine: Engine, points: set[int]) -> bool:
    """Whether the set is permuted freely, on its own, and items bound how members meet it."""
    problem, group, model = engine.problem, engine.problem.group, engine.model
    restricted = {element.point for element in elements_in(group.preserved)} | set(group.listed)
    if problem.prescribed or len(points) < 3 or points & restricted:
        return False
    if engine.symmetry.vertices() > len(problem.points) or model.has_gates or not model.has_demands:
        return False
    touched = (engine.symmetry.points_of(orbit[0]) for orbit in engine.atom_orbits)
    return any(len(points.intersection(each)) > 1 for each in touched)
