"""Learns clauses, with the pruners as the solver's theory, on the cubes of one order of atoms."""

from collections.abc import Iterator
from dataclasses import replace

from classify import _core
from classify.problem.circuit import Gate, Predicate
from classify.search import tuning
from classify.search.engine import Engine
from classify.search.learning import learning_of
from classify.search.plan import Plan, Request
from classify.search.strategies.interface import Candidate, Strategy, placement_work
from classify.switches import Declined


class ByLearning(Strategy):
    name = "learning"
    has_seeds = False
    is_sampled = False
    gains_when_whole = True  # cubes overrule the solver's own choices, and can double its time

    def match(self, engine: Engine, request: Request) -> Iterator[Candidate]:
        if request.method != "augmentation":
            raise Declined(f"the method is {request.method}")
        if request.backend not in ("auto", "sat"):
            raise Declined(f"the backend is {request.backend}")
        request.check_no_set_hinted()
        engine.shapes.placement()
        plan = replace(self.template(request, 0), backend="sat")
        # Either order may take ten times as long as the other. The likelier one goes first:
        # true atoms say more, but witnesses such as colourings are reused on false ones.
        for true_leads in (not engine.refuting, bool(engine.refuting)):
            yield Candidate(self, engine, replace(plan, true_leads=true_leads))

    def setup_work(self, engine: Engine) -> float:
        nodes = engine.problem.terms.nodes.values()
        work = super().setup_work(engine) + tuning.SETUP_PER_GATE * (len(nodes) + engine.atoms)
        work += placement_work(engine, len(engine.problem.points))
        sums = (node for node in nodes if type(node) is Gate and not node.is_conjunction)
        work += tuning.SETUP_PER_STATE * sum(map(_counter_states, sums))
        return work + tuning.SETUP_OF_PREDICATES * any(type(node) is Predicate for node in nodes)

    def build(self, engine: Engine, plan: Plan, rejection: _core.Rejection) -> _core.Strategy:
        start = learning_of(engine).trial(true_leads=plan.true_leads)
        return _core.grow_cubes(engine.space, start, plan.depth)

    def describe(self, engine: Engine, plan: Plan) -> list[str]:
        cubes = [f"cut the search into cubes by {plan.depth} choices"] if plan.depth else []
        return [*cubes, "learn clauses from conflicts, earlier images and witnesses"]

    def can_slice(self, plan: Plan, level: int) -> bool:
        return False


def _counter_states(gate: Gate) -> int:
    """About how many its clauses have."""
    bound = gate.high + 1 if gate.high < gate.total else gate.low
    return len(gate.literals) * min(bound, gate.total + 1 - gate.low)
