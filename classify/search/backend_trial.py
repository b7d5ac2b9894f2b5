"""Gives the SAT solver a trial on real seeds, where a long search finds few completions."""

import math
from dataclasses import replace

from classify.problem.circuit import Predicate
from classify.search.engine import Engine
from classify.search.plan import LevelCost, Plan
from classify.search.strategies.interface import Candidate
from classify.search.survey import Option

_WORTH_A_TRIAL = 4e9
_PER_COMPLETION = 2e5
_TRIAL_SHARE = 0.03
_MAX_TRIAL = 4e9
_FEW_SEEDS = 300
_SEEDS_TRIED = 6


def plan_for_sat(
    engine: Engine, candidate: Candidate, options: list[Option], best: Option
) -> Plan | None:
    """A plan for `sat`, if the solver's own counters say that it is much the cheaper."""
    expected = math.sqrt(best.cost * best.plan.work)  # between the sample and the doubt about it
    if expected < _WORTH_A_TRIAL or 10 * _PER_COMPLETION * best.completions > expected:
        return None
    if not candidate.strategy.takes_backends:
        return None
    if any(isinstance(node, Predicate) for node in engine.circuit.nodes.values()):
        return None  # the solver would not see them
    shallow = [o for o in options if o.seeds and o.plan.levels[-1].nodes <= _FEW_SEEDS]
    if not shallow:
        return None
    from classify.backends.sat import SatBackend

    option, allowed = shallow[-1], min(_TRIAL_SHARE * expected, _MAX_TRIAL)
    completions = 0

    def work() -> float:
        return backend.sat.work() + _PER_COMPLETION * completions

    backend = SatBackend(engine.circuit, engine.atoms, lambda: work() > allowed)
    seeds = option.seeds[:_SEEDS_TRIED]
    for node, _ in seeds:
        for _ in backend.completions(candidate.assumptions(node)):
            completions += 1
    nodes = option.plan.levels[-1].nodes
    levels = (*option.plan.levels[:-1], LevelCost(nodes, work() / len(seeds) * nodes))
    plan = replace(option.plan, backend="sat", levels=levels)
    return plan if work() <= allowed and 3 * plan.work < expected else None
