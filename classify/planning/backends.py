"""Outside solvers: `sat` as an entrant, and the depth for a backend that the user names."""

import math
from collections.abc import Sequence
from dataclasses import replace

from classify.planning.constants import CLEAR_GAIN, GROWTH, SAMPLES
from classify.planning.entrant import Entrant, Standings
from classify.planning.forecast import Forecast
from classify.planning.learning import LearningEntrant
from classify.planning.trees import TreeEntrant
from classify.search import tuning
from classify.search.plan import LevelCost, Plan


class SatEntrant(Entrant):
    """Completes some seeds of the best other entrant for real, by the solver's own counters.
    It stands in where the core's own clause learning, which prunes by the group, does not run."""

    def __init__(self, trees: Sequence[TreeEntrant], learning: LearningEntrant | None) -> None:
        super().__init__()
        self._trees, self._learning = trees, learning
        self._budget = tuning.SETUP_OF_SAT

    @property
    def price(self) -> float:
        if self.samples or (self._learning and not self._learning.has_declined):
            return math.inf
        tree = next(filter(_suits_sat, self._trees), None)
        return self._budget + self._fee(tree) if tree else math.inf

    def _fee(self, tree: TreeEntrant) -> float:
        return tuning.SAT_PER_LITERAL * tree.candidate.size

    def handicap(self, standings: Standings) -> float:
        """It lists slowly, so it can win only where classes are rare."""
        return GROWTH * max(math.sqrt(self._budget / standings.pace), 1)

    def take_turn(self, standings: Standings) -> None:
        from classify.backends.sat import SatBackend

        tree = min(filter(_suits_sat, self._trees), key=standings.cost_of)
        candidate, engine, budget = tree.candidate, tree.candidate.engine, self._budget
        if not (plan := _shallow_plan(tree)):
            self._budget = math.inf
            return
        seeds, completions = tree.survey.levels[plan.depth].population[:SAMPLES], 0

        def work() -> float:
            return backend.sat.work() + tuning.backend_costs("sat")[1] * completions

        backend = SatBackend(engine.circuit, engine.atoms, lambda: work() > budget)
        for node, _ in seeds:
            for _ in backend.completions(candidate.assumptions(node)):
                completions += 1
        self.spent += work() + tuning.SETUP_OF_SAT + self._fee(tree)
        self._budget *= GROWTH
        if work() <= budget:
            nodes = plan.levels[-1].nodes
            levels = (*plan.levels[:-1], LevelCost(nodes, work() / len(seeds) * nodes))
            plan = replace(plan, backend="sat", levels=levels)
            # So few seeds are a rough sample, and say nothing of the classes.
            self.samples = [Forecast(plan, plan.work + 1, standings.classes, doubt=GROWTH)]


def _suits_sat(tree: TreeEntrant) -> bool:
    """The solver would not see a structure function."""
    engine = tree.candidate.engine
    is_plain = all(view.is_recoding for view in engine.way_here)
    return tree.candidate.strategy.takes_backends and is_plain and not engine.circuit.has_predicates


def _shallow_plan(tree: TreeEntrant) -> Plan | None:
    """With many seeds, little is learnt below each."""
    few = [own.plan for own in _with_seeds(tree) if own.plan.levels[-1].nodes <= tuning.CUBES]
    if not few and tree.candidate.can_finish(0, 1):
        return replace(tree.candidate.plan(0), levels=(LevelCost(1, 0),))
    return max(few, key=lambda own: own.depth, default=None)


def _with_seeds(tree: TreeEntrant) -> list[Forecast]:
    """The others would leave the backend out."""
    levels = tree.survey.levels
    depths = {depth for depth, level in levels.items() if level.population}
    return [own for own in tree.forecasts if own.plan.levels and own.plan.depth in depths]


def plan_for_named_backend(tree: TreeEntrant, best: Forecast, classes: float) -> Plan:
    """Leaves it as much of the search as is nearly free, since it may see what probes cannot."""
    forecasts = _with_seeds(tree) or [best]
    tolerated = CLEAR_GAIN * min(own.cost(classes) for own in forecasts) + tuning.BACKEND_SLACK
    plans = (own.as_plan() for own in forecasts if own.cost(classes) <= tolerated)
    return min(plans, key=lambda plan: plan.depth)
