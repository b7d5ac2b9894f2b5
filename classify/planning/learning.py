"""Clause learning as an entrant. Its turns are slices of its real search, and the run goes on from
where they end. It speeds up as it learns, so random paths say little about it."""

import math
import random
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from classify import _core
from classify.planning.constants import (
    CLEAR_GAIN,
    CUBE_BUDGET,
    DOUBT,
    ENTRY_FEE,
    GROWTH,
    MOST_FOR_RIVALS,
)
from classify.planning.entrant import Entrant, Standings
from classify.planning.forecast import Forecast, Run
from classify.planning.probing import Population, resample
from classify.planning.trees import TreeEntrant
from classify.search import tuning
from classify.search.engine import Engine
from classify.search.jobs import UNLIMITED_WORK
from classify.search.learning import learning_of
from classify.search.plan import NEVER, LevelCost, Plan, Request
from classify.search.strategies.interface import Candidate
from classify.search.strategies.learning import ByLearning


class LearningEntrant(Entrant):
    def __init__(self, engine: Engine, request: Request, trees: Sequence[TreeEntrant]) -> None:
        super().__init__()
        self._engine, self._request, self._trees = engine, request, trees
        self._slice = ENTRY_FEE
        self._is_surveyed = False

    @property
    def price(self) -> float:
        if self._is_survey_due:
            return min(self._slice, CUBE_BUDGET * tuning.CUBES)
        return self._slice + (0 if self.spent else self._fee)

    @property
    def _is_survey_due(self) -> bool:
        return not self._is_surveyed and MOST_FOR_RIVALS / GROWTH < self._slice < math.inf

    @property
    def has_declined(self) -> bool:
        return self._slice == math.inf and not self.spent

    @property
    def _fee(self) -> float:
        has_circuit = any(own.candidate.size for own in self._trees)
        return self._setup - has_circuit * tuning.SETUP_PER_CASE * self._engine.cases

    @cached_property
    def _setup(self) -> float:
        return ByLearning().setup_work(self._engine)

    @cached_property
    def _candidates(self) -> list[Candidate]:
        """One for each order of the objects."""
        return list(ByLearning().candidates(self._engine, self._request))

    def _search(self, plan: Plan) -> _core.LearningTrial:
        return learning_of(self._engine).trial(true_leads=plan.true_leads)

    def handicap(self, standings: Standings) -> float:
        """It is good where classes are rare, and then gets most of the work, which is kept."""
        if not (leader := standings.forecast):
            return 1
        if self._request.backend != "auto" and (leader.objects or leader.classes):
            return math.inf  # the solver that the user has named will do
        work = standings.cost / leader.doubt
        if standings.is_blind:  # the first entrant may be as near the truth
            work = max(work, next(iter(standings.best.values())).work)
        # Unless a witness can refute them, many objects mean many classes.
        objects = 0 if self._engine.refuting else leader.objects
        pace = work / (max(standings.classes, math.sqrt(objects)) + 1)
        run = max(self.runs.values(), default=Run())
        by_price = math.sqrt((self.spent + self.price) / (run.found + 1) / pace)
        return max(by_price, run.work / (run.found + 1) / pace, GROWTH**-2)

    def take_turn(self, standings: Standings) -> None:
        if not self._candidates:
            self._slice = math.inf
            return
        self.spent = self.spent or self._fee
        first = self._candidates[0].template
        self.samples = self.samples or [Forecast(first, ENTRY_FEE, 0, math.inf)]
        if self._is_survey_due:
            self._is_surveyed = True
            is_lost = not standings.forecast or standings.forecast.doubt >= DOUBT
            self._survey(standings.to_beat(self), DOUBT if is_lost else DOUBT**2)
            return
        plan = self.samples[0].plan
        search = self._search(plan)
        if self._advance(search, [], max(self._slice, self._fee)):
            self.record(plan, Run(tuning.COST_OF_KEPT * search.found, search.found, finished=1))
            self._slice = math.inf
        else:
            self.record(plan, Run(search.work, search.found))
            self._slice = search.work

    def _advance(self, search: _core.LearningTrial, cube: list[int], budget: float) -> bool:
        before = search.work
        is_done = search.advance(cube, int(budget))
        self.spent += search.work - before
        return is_done

    def _survey(self, to_beat: float, doubt: float) -> None:
        """Its estimates can fall short by any factor, above all on designs."""
        ceiling = to_beat / doubt
        for candidate in self._candidates:
            # It is no less than some times the work that has not finished the search.
            if (work := max(self._work_of(candidate, ceiling), GROWTH * self._slice)) < ceiling:
                self.samples = [Forecast(candidate.template, work, 0, doubt)]
                ceiling = work / CLEAR_GAIN  # the first order has a head start
            if ceiling < GROWTH * self._slice:
                return

    def _work_of(self, candidate: Candidate, ceiling: float) -> float:
        """Follows a sample of the cubes that outlast a small budget, until none does."""
        search, cutter = self._search(candidate.template), _cutter(candidate)
        cubes, work, start = [(candidate.root(), 1.0)], 0.0, self.spent
        generator = random.Random(1)
        while cubes:
            sample, cubes = resample(_children(cubes, cutter), 8, generator), []
            for node, weight in sample:
                before = self.spent
                if self._advance(search, node.atoms, CUBE_BUDGET):
                    work += weight * (self.spent - before)
                else:
                    cubes.append((node, weight))
            least = work + CUBE_BUDGET * sum(weight for _, weight in cubes)
            if least > ceiling or self.spent - start > MOST_FOR_RIVALS / 2:
                return math.inf
        return work

    def hand_over(self, forecast: Forecast) -> Plan:
        self._slice = math.inf  # the run reads what has been found, so that must not change
        if forecast.is_exact:
            return replace(forecast.plan, levels=(LevelCost(1, forecast.work),))
        [candidate] = (own for own in self._candidates if own.template == forecast.plan)
        cubes, counts, cutter = [(candidate.root(), 1.0)], [1.0], _cutter(candidate)
        while 0 < len(cubes) < tuning.CUBES and len(counts) <= tuning.DEEPEST_CUBE:
            cubes = _children(cubes, cutter)
            counts.append(len(cubes))
        levels = [LevelCost(count, count * tuning.PROBE_COST) for count in counts[:-1]]
        last = LevelCost(counts[-1], forecast.work)
        return replace(forecast.plan, depth=len(levels), levels=(*levels, last))


def _cutter(candidate: Candidate) -> _core.Prober:
    tree = candidate.build_trial(replace(candidate.template, depth=NEVER))
    return _core.Prober(tree, candidate.engine.goal, False)


def _children(cubes: Population, cutter: _core.Prober) -> Population:
    probes = ((cutter.probe(node, UNLIMITED_WORK, 0, 2, 0), weight) for node, weight in cubes)
    return [(child, weight) for probe, weight in probes for child, _ in probe.nodes]
