"""Decides tables cell by cell, with propagation on terms and the least-image test at every node."""

from collections.abc import Iterator
from dataclasses import replace

from classify import _core
from classify.problem.circuit import Gate
from classify.problem.problem import Problem
from classify.problem.values import elements_in
from classify.search import tuning
from classify.search.engine import Engine
from classify.search.plan import Plan, Request
from classify.search.strategies.interface import Candidate, Strategy, placement_work
from classify.shapes.supports import chain_entries
from classify.switches import Declined

_MAX_CHAIN = 7e8  # entries; a search to the end of such a chain stores about half a gigabyte


class ByTables(Strategy):
    name = "tables"
    has_seeds = False
    has_objects_above_seeds = True
    runs_on_terms = True

    def match(self, engine: Engine, request: Request) -> Iterator[Candidate]:
        request.check_native()
        request.check_no_set_hinted()
        if not _suits(engine.problem):
            raise Declined("the constraints are only sums of blocks, which exact cover does better")
        tables = engine.shapes.tables()
        cosets = max(map(len, engine.shapes.placement().orbits), default=1)
        if chain_entries(cosets, len(engine.problem.points), engine.order) > _MAX_CHAIN:
            raise Declined("the group's chain of stabilizers would take too much memory")
        stagings = list(tables.stagings())
        for diagonal_first in (False, True) if tables.has_diagonal else (False,):
            for stages in stagings:
                plan = replace(self.template(request), stages=stages, diagonal_first=diagonal_first)
                yield TableCandidate(self, engine, plan)

    def setup_work(self, engine: Engine) -> float:
        problem = engine.problem
        images = len(problem.atoms) * len(problem.group.generators)
        nodes = problem.terms.nodes.values()
        literals = sum(len(node.literals) for node in nodes if type(node) is Gate)
        work = tuning.SETUP_PER_TERM * len(nodes) + tuning.SETUP_PER_OPERAND * literals
        work += tuning.SETUP_PER_IMAGE * images
        placing = placement_work(engine, len(problem.atoms))
        return work + placing + tuning.SETUP_OF_WITNESSES * bool(problem.exists)

    def enters_last(self, engine: Engine) -> bool:
        has_many_points = len(engine.problem.points) > tuning.FEW_POINTS
        return has_many_points and self.setup_work(engine) >= super().setup_work(engine)

    def build(self, engine: Engine, plan: Plan, rejection: _core.Rejection) -> _core.Strategy:
        tables = engine.shapes.tables()
        questions = tables.questions(plan.stages, diagonal_first=plan.diagonal_first)
        return _core.grow_tables(
            engine.symmetry, tables.model, tables.orbits, tables.atoms, questions, engine.verify
        )

    def describe(self, engine: Engine, plan: Plan) -> list[str]:
        how = "cell by cell, the diagonal first" if plan.diagonal_first else "cell by cell"
        stages = [" and ".join(stage) for stage in plan.stages if stage] or ["the unknowns"]
        return [f"decide {names} {how}, keeping least images" for names in stages]

    def can_slice(self, plan: Plan, level: int) -> bool:
        return False


class TableCandidate(Candidate):
    @property
    def size(self) -> int:
        return 0  # its steps are one decision long


def _suits(problem: Problem) -> bool:
    """Not where it has only bounds on sums of blocks, which the kernels take better."""
    if any(shape.kind in ("map", "element") for shape in problem.find):
        return True
    roots = set(map(abs, problem.terms.roots))
    has_terms = any(variable not in roots for variable in problem.terms.nodes)
    return has_terms or all(len(elements_in(atom.moved)) <= 2 for atom in problem.atoms)
