"""Holds a plan to its forecast: a real run that outlasts it pauses, and the others race again."""

import contextlib
import math
from collections.abc import Callable
from typing import Generic, TypeVar

from classify.planning.planner import Choice
from classify.planning.race import Entrant, Race
from classify.planning.sprints import Challengers, Sprint
from classify.problem.garbage import collector_paused
from classify.search import tuning
from classify.search.engine import Engine
from classify.search.jobs import UNLIMITED_WORK
from classify.search.plan import Plan

Result = TypeVar("Result")


class Outlasted(Exception):
    """A run has had all the work that it may."""


class Probation(Generic[Result]):
    """Of one real run, which pauses at `allowance` and asks for a review. `search` runs another
    plan from its start. Only a plan that finishes takes over, so no classes of two plans are ever
    added up, and a rival's false forecast wastes only a share of the run."""

    def __init__(
        self,
        choice: Choice,
        search: Callable[[Plan, "Probation[Result]"], Result],
        most: float = math.inf,
        reward: float = 0,
    ) -> None:
        """It may have the `most` work, or else the `reward` for each class that it finds."""
        self._choice, self._search = choice, search
        self._most = int(min(most, UNLIMITED_WORK))
        self._forecast = choice.winner and choice.winner.best
        self._reward = reward
        plan, race, holder, _ = choice
        self._challengers = Challengers(race, holder, plan) if race and holder else None
        self._wasted = 0.0  # on rivals that did not finish
        self._next_sprints = 0  # the work from which on they are due again
        self.allowance = 0
        self.allowance = self._next_pause(0)

    def review(self, found: int) -> Result | None:
        """What another plan has come to, if one has finished. Otherwise this run may go on."""
        work, (_, race, holder, _) = self.allowance, self._choice
        if work >= self._most and not self._is_rewarded(found):
            raise Outlasted
        if other := self._by_pace(found):
            return other
        if not (race and holder):
            self._most = max(self._most, int(self._reward * found))
            self.allowance = min(self._most, 2 * work)
            return None
        if not self.keeps_pace(found):
            left = work * self._share_left(race, found)
            holder.refute(work + left)
            if other := self._by_learning(race, left, found) or self._by_rival(race, left, found):
                return other
        self.allowance = self._next_pause(found)
        return None

    def _next_pause(self, found: int) -> int:
        due = tuning.SPRINTS_AT * self._forecast_work if self.awaits_sprints else math.inf
        due = max(min(due, self._patience(found)), tuning.LEAST_PATIENCE, 2 * self.allowance)
        return int(min(due, self._most))

    @property
    def _forecast_work(self) -> float:
        race, own = self._choice.race, self._forecast
        return own.plan.work * race.share_wanted(own) if race and own else 0

    @property
    def awaits_sprints(self) -> bool:
        """Early in a run that is forecast as long, and as slow for each class. Samples may have
        underrated a rival, or the race may never have come to it."""
        own, work = self._forecast, self._forecast_work
        if not own or own.is_exact or self._next_sprints or work < tuning.WORTH_SPRINTS:
            return False
        is_slow = own.plan.work > tuning.SPRINT_GAIN * tuning.BEST_PACE * own.classes
        return is_slow and self.allowance < tuning.CHALLENGE_SHARE * work

    def keeps_pace(self, found: int) -> bool:
        """Whether the classes found make up for the work beyond the forecast."""
        if not self._choice.race:
            return self._is_rewarded(found)
        return self._patience(found) > self.allowance

    def _is_rewarded(self, found: int) -> bool:
        return int(self._reward * found) > self.allowance

    def _patience(self, found: int) -> int:
        """The work that refutes the forecast. Classes beyond the forecast's are no fault of the
        plan, since every other would have to find them too."""
        if not self._choice.race:
            return UNLIMITED_WORK
        own = self._forecast
        surplus = max(found / max(own.classes, 1), 1) if own and not own.is_blind else 1
        return int(max(tuning.PATIENCE * self._forecast_work * surplus, tuning.LEAST_PATIENCE))

    def _share_left(self, race: Race, found: int) -> float:
        """For each unit of work done. The first classes of a search are no fair sample of it, so
        they count only up to a point."""
        classes = min(race.classes, race.wanted or math.inf)
        return min(max(classes / (found + 1) - 1, 1), tuning.MOST_LEFT)

    def _by_pace(self, found: int) -> Result | None:
        """A rival that finds classes far faster runs on, until it falls back to this run's pace."""
        work, challengers = self.allowance, self._challengers
        if not challengers or work < self._next_sprints:
            return None
        if not challengers.are_worth_trying(work, found):
            return None
        self._next_sprints = tuning.BUDGET_GROWTH * work
        share = max(tuning.CHALLENGE_SHARE * work, tuning.SPRINTS_SHARE * self._forecast_work)
        budget = min(share, tuning.MAX_SPRINTS)
        with collector_paused():
            plan = challengers.far_faster(work, found, budget)
        if plan is None:
            return None
        credit = max(2 * budget, work)  # its first jobs may happen to have no class
        pace = work / (found + 1)
        reward = min(pace, self._promised_pace(found))
        theirs = Probation(Choice(plan), self._search, credit, reward)
        theirs._challengers, theirs._next_sprints = challengers, 2 * work
        with contextlib.suppress(Outlasted):
            return self._search(plan, theirs)
        if theirs.allowance <= credit or reward < pace:
            challengers.readmit(plan)
        return None

    def _promised_pace(self, found: int) -> float:
        """Until the forecast is refuted. A slow start is not enough: few jobs own most classes."""
        own = self._forecast
        if not own or own.is_blind or not self.keeps_pace(found):
            return math.inf
        return own.plan.work / max(own.classes, 1)

    def _by_learning(self, race: Race, left: float, found: int) -> Result | None:
        """It goes on from its trial, where it has an advantage or no class is known. With both,
        this run has nothing to show for its work, and the two get equal shares."""
        trial = self._choice.trial
        if not trial or not (trial.has_advantage or not (found or race.has_seen_classes)):
            return None
        is_barren = trial.has_advantage and not (found or race.has_seen_classes)
        with collector_paused():
            trial.run_for(left if is_barren else tuning.CHALLENGE_SHARE * left)
            if is_barren and not trial.plan and self._choice.winner:
                trial.wins(self._choice.winner.best, math.inf)
        if trial.plan is None:
            return None
        return self._search(trial.plan, Probation(Choice(trial.plan), self._search))

    def _by_rival(self, race: Race, left: float, found: int) -> Result | None:
        with collector_paused():
            entrants = race.reopen(tuning.CHALLENGE_SHARE * left)
        for rival in entrants:
            if rival is self._choice.winner or not (best := rival.best):
                continue
            most = _work_to_finish(race, rival, found)
            if self._wasted + most <= tuning.CHALLENGE_SHARE * left:
                with contextlib.suppress(Outlasted):
                    return self._search(best.plan, Probation(Choice(best.plan), self._search, most))
                self._wasted += most
                rival.refute(tuning.BUDGET_GROWTH * most)
        return None


def _work_to_finish(race: Race, rival: Entrant, found: int) -> float:
    """Twice its cost; more if it has foreseen fewer classes than have been found already."""
    assert rival.best
    shortfall = 1 if rival.best.is_blind else max(found / max(rival.best.classes, 1), 1)
    return 2 * max(rival.cost, rival.best.cost * shortfall) * race.share_wanted(rival.best)


def rehearsed(engine: Engine, choice: Choice) -> Plan:
    """For a run that cannot change its plan. A search that is forecast as very short is first run
    on probation, with no output, and on one thread so that all machines agree."""

    def search(plan: Plan, probation: Probation[Plan]) -> Plan:
        with contextlib.closing(Sprint(engine, plan, probation.allowance, wanted)) as run:
            while not run.finishes_within(probation.allowance):
                keeps_pace = probation.keeps_pace(run.found)
                if other := probation.review(run.found):
                    return other
                if keeps_pace and not probation.awaits_sprints:
                    break
        return plan

    wanted = choice.race.wanted if choice.race else None
    probation = Probation(choice, search, tuning.MAX_REHEARSAL)
    is_exact = choice.winner and choice.winner.best and choice.winner.best.is_exact
    is_short = probation.allowance <= tuning.LEAST_PATIENCE and not is_exact
    is_early = probation.allowance <= tuning.MAX_REHEARSAL / tuning.BUDGET_GROWTH
    if is_short or (is_early and probation.awaits_sprints):
        with contextlib.suppress(Outlasted):
            return search(choice.plan, probation)
    return choice.plan
