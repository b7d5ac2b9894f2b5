"""Races the candidates on counted work. docs/planning.md describes the race."""

import contextlib
import math
from collections.abc import Iterator

from classify.search import tuning
from classify.search.probing import OutOfAllowance, Sampler
from classify.search.strategies.interface import Candidate
from classify.search.survey import ClassCount, Option, Survey


class Entrant:
    def __init__(self, candidate: Candidate, sampler: Sampler, classes: ClassCount) -> None:
        self.candidate, self.sampler, self.classes = candidate, sampler, classes
        self.options: list[Option] = []
        self.surveys = 0
        self.fruitless = 0  # surveys that found no depth below their ceiling
        self.spent = 0.0  # on its last survey
        self.first_budget = tuning.FIRST_BUDGET + tuning.BUDGET_PER_LITERAL * candidate.size
        self.budget = self.first_budget // tuning.BUDGET_GROWTH  # of its last survey
        self._survey = Survey(candidate, sampler)

    @property
    def best(self) -> Option | None:
        return min(self.options, key=self.classes.cost_of, default=None)

    @property
    def cost(self) -> float:
        return min(map(self.classes.cost_of, self.options), default=math.inf)

    @property
    def work(self) -> float:
        """Without the doubt that its cost may carry."""
        return self.best.plan.work if self.best else math.inf

    @property
    def is_cheap(self) -> bool:
        """So cheap that a look at another candidate would not pay."""
        return self.cost < max(tuning.NOT_WORTH_PLANNING, tuning.CHEAP_BUDGETS * self.first_budget)

    def survey(self, ceiling: float) -> None:
        before = self.sampler.spent
        self.budget = min(tuning.BUDGET_GROWTH * self.budget, tuning.MAX_BUDGET)
        near = min(ceiling, tuning.NEAR_CEILING * self.cost)
        options = self._survey.options(self.budget, near)
        if not options and near < ceiling:
            options = self._survey.options(self.budget, ceiling)
        self.classes.add(options)
        self.options = options
        self.surveys += 1
        self.fruitless += not options
        self.spent = self.sampler.spent - before

    def is_trusted(self) -> bool:
        """Small samples mostly fall short, so an estimate counts only if a budget near enough to
        it has failed to refute it."""
        best = self.best
        if best is None or best.is_exact:
            return best is not None
        if self.surveys > 1 and best.classes and self.sampler.spent > self.cost:
            return True  # more planning would cost more than the search
        last = best.plan.levels[-1]
        look = tuning.REAL_LOOK if best.completions else tuning.REAL_LOOK_IF_BLIND
        if last.nodes < tuning.FEWEST_SAMPLES and self.budget < min(last.work, look):
            return False
        if self.candidate.is_sure:
            wanted = tuning.TRUST_SHARE_UNRIVALLED * self.work
        else:
            wanted = max(tuning.TRUST_SHARE * self.work, min(self.cost, tuning.REAL_LOOK))
        levels = max(len(best.plan.levels), tuning.FEWEST_LEVELS)
        return levels * self.budget >= min(wanted, tuning.MAX_BUDGET)

    def may_overtake(self, leader: "Entrant") -> bool:
        if self.fruitless >= tuning.MOST_FRUITLESS or self.surveys > leader.surveys + 1:
            return False
        if self.best is None:
            return True
        if self.best.is_exact:
            return False
        return self.budget < tuning.ROUGH_BUDGET or self.cost < tuning.MARGIN * leader.cost


class Race:
    def __init__(self, limit: float) -> None:
        """`limit` bounds the work of planning, once there is any plan."""
        self._entrants: list[Entrant] = []
        self._limit = min(limit, tuning.MAX_PLANNING)
        self._sampler, self._classes = Sampler(), ClassCount()
        self._sampler.allowance = tuning.MAX_PLANNING_WITHOUT_PLAN

    def winner(self, candidates: Iterator[Candidate]) -> Entrant:
        with contextlib.suppress(OutOfAllowance):
            self._admit(candidates)
            self._refine()
        assert self._entrants
        return min(self._entrants, key=lambda entrant: entrant.cost)

    def _survey(self, entrant: Entrant, ceiling: float) -> None:
        entrant.survey(ceiling)
        if entrant.options:
            self._sampler.allowance = self._limit

    def _admit(self, candidates: Iterator[Candidate]) -> None:
        """Surveys each candidate once, until one makes the rest needless."""
        for candidate in candidates:
            entrant = Entrant(candidate, self._sampler, self._classes)
            self._entrants.append(entrant)
            self._survey(entrant, tuning.CEILING * min(other.cost for other in self._entrants))
            while (candidate.is_sure or entrant.is_cheap) and not entrant.is_trusted():
                self._survey(entrant, math.inf)
            saw_classes = entrant.best and entrant.best.classes
            is_outspent = self._sampler.spent > tuning.ADMISSION_SHARE * entrant.cost
            if candidate.is_sure or entrant.is_cheap or (saw_classes and is_outspent):
                return

    def _refine(self) -> None:
        """Surveys the leader until it is trusted, and its rivals while that is cheap beside it."""
        while True:
            leader, *others = sorted(self._entrants, key=lambda each: (each.cost, each.spent))
            room = self._room_for_rivals(leader)
            rivals = [
                other
                for other in others
                if other.may_overtake(leader) and tuning.BUDGET_GROWTH * other.spent < room
            ]
            rival = min(rivals, key=lambda other: other.spent, default=None)
            if rival and rival.spent < tuning.RIVAL_EFFORT * leader.spent:
                self._survey(rival, tuning.CEILING * leader.cost)
            elif not leader.is_trusted():
                runner_up = others[0].cost if others else math.inf
                self._survey(leader, tuning.CEILING * runner_up)
            else:
                return

    def _room_for_rivals(self, leader: Entrant) -> float:
        allowance = min(tuning.PLANNING_SHARE * leader.work, tuning.MAX_FOR_RIVALS)
        room, best = allowance - self._sampler.spent, leader.best
        if best and not best.is_exact and not best.classes:
            return max(room, tuning.BLIND_LEADER_ROOM * leader.spent)
        return room
