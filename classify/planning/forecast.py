"""What a plan is expected to take: by a sample at first, and then by its real run."""

import math
from dataclasses import replace
from typing import NamedTuple

from classify.planning.constants import CLEAR_GAIN, DOUBT, FEWEST_FOR_PACE, SAMPLES
from classify.search.plan import LevelCost, Plan


class Run(NamedTuple):
    """How far a real search has come, with its jobs in a random order."""

    work: float = 0
    found: int = 0
    finished: int = 0
    jobs: int = 1
    slowing: float = math.inf  # its pace of late, over its pace in all
    best_pace: float = math.inf  # of this run and of the shorter ones before it

    @property
    def is_over(self) -> bool:
        return self.finished == self.jobs

    def following(self, earlier: "Run") -> "Run":
        """Its slowing is by the classes if it has enough of them, and else by the jobs."""
        before, now, pace = earlier.found, self.found, earlier.best_pace
        if now >= FEWEST_FOR_PACE:
            pace = min(pace, self.work / now)
        elif earlier.jobs == self.jobs:
            before, now = earlier.finished, self.finished
        if now < FEWEST_FOR_PACE or now <= before or self.work <= earlier.work:
            return self._replace(best_pace=pace)
        slowing = (1 - earlier.work / self.work) * now / (now - before)
        return self._replace(slowing=max(slowing, 1), best_pace=pace)


class Forecast(NamedTuple):
    plan: Plan
    work: float
    classes: float
    doubt: float = 1  # the factor by which the work may be too low; infinite for a mere guess
    is_exact: bool = False
    is_refuted: bool = False
    pace: float = 0  # the work for each class, once a real run has found enough of them
    objects: float = 0  # that its sample has met, before the parent test
    change: float = DOUBT  # the factor by which it differs from the sample before

    def after(self, run: Run) -> "Forecast":
        """A run can only raise the work, since its unfinished jobs may be the long ones."""
        if run.is_over:
            return Forecast(self.plan, run.work, run.found, is_exact=True)
        if not run.work or self.is_exact:
            return self
        by_jobs = (run.work * run.jobs + SAMPLES * self.work) / (run.finished + SAMPLES)
        at_least = 2 - run.finished / run.jobs  # times what it has done: it may be only halfway
        work, found = max(self.work, by_jobs), at_least * run.found
        if run.work > self.work:
            return self._refuted(run, max(work, at_least * run.work), found)
        if (pace := run.best_pace) == math.inf:
            # Jobs that end far sooner than was forecast are the empty ones, and say nothing.
            is_fair = self.doubt < math.inf and DOUBT * run.work * run.jobs > work * run.finished
            doubt = min(self.doubt, run.slowing) if is_fair else self.doubt
            return self._replace(work=work, classes=max(self.classes, run.found), doubt=doubt)
        if self.classes:  # the start of a search is no fair sample of it either
            pace = min(math.sqrt(pace * work / self.classes), CLEAR_GAIN * pace)
        return self._replace(work=work, classes=max(self.classes, found, 1), doubt=1, pace=pace)

    def _refuted(self, run: Run, work: float, found: float) -> "Forecast":
        """By a run that has outlasted it. With no pace, it may be off by as much again."""
        if run.found >= FEWEST_FOR_PACE:
            doubt = min(max(run.slowing, CLEAR_GAIN), DOUBT)
            return Forecast(self.plan, work, found, doubt, pace=run.work / run.found)
        doubt = self.doubt * run.work / self.work
        doubt = min(doubt, run.slowing) if doubt < math.inf else doubt
        return Forecast(self.plan, work, run.found, doubt, is_refuted=True)

    def cost(self, classes: float) -> float:
        """Where there are so many classes. All plans have the same ones, so a forecast with too few
        has missed a part of its search; but if it is steady and has met enough objects, then a few
        seeds own the classes and not the work."""
        if self.is_exact:
            return self.work
        missed = (self.pace / self.work if self.pace else 1 / (self.classes + 1)) * (classes + 1)
        if self.objects > classes:
            missed = min(missed, CLEAR_GAIN * self.change**2)
        return self.work * self.doubt * max(missed, 1)

    def remoteness(self, price: float) -> float:
        """The longer a search is beside a turn, the less that turn can settle."""
        return math.log10(max(self.work / price, 1)) ** 2 / 8 + 1 / 16

    def trusted(self) -> "Forecast":
        """Halfway between the sample and the doubt about it."""
        return self._replace(doubt=math.sqrt(self.doubt))

    def as_plan(self) -> Plan:
        """Its last level takes the work that the sample has missed."""
        if not self.plan.levels or self.work <= self.plan.work:
            return self.plan
        *above, last = self.plan.levels
        last = LevelCost(last.nodes, last.work + self.work - self.plan.work)
        return replace(self.plan, levels=(*above, last))
