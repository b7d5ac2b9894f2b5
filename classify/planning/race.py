"""The entrants take turns on growing budgets. docs/internals/planning.md describes the race."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

from classify import activity
from classify.planning.budget import budget_of
from classify.planning.constants import (
    CEILING,
    CLEAR_GAIN,
    DOUBT,
    ENTRY_FEE,
    MOST_FOR_RIVALS,
)
from classify.planning.entrant import Entrant, Standings, route_of
from classify.planning.forecast import Forecast, Run
from classify.planning.trees import TreeEntrant
from classify.search import tuning
from classify.search.engine import Engine
from classify.search.plan import Plan, Request
from classify.search.strategies import Entry


class _Bid(NamedTuple):
    price: float
    handicap: float
    take: Callable[[], None]

    @property
    def weighted(self) -> float:
        return self.price * self.handicap


@dataclass
class _Waiting:
    entry: Entry
    last_cost: float = 0  # of letting its last candidate in

    @cached_property
    def setup(self) -> float:
        return self.entry.setup_work()


class Race:
    """One rule: the next turn is the one with the least price times handicap."""

    def __init__(self, engine: Engine, field: Iterable[Entry], request: Request) -> None:
        self.engine, self.request = engine, request
        self.trees: list[TreeEntrant] = []
        self.solvers: list[Entrant] = []
        self._waiting = [_Waiting(entry) for entry in field]
        self._is_final = False
        self._fees = 0.0
        self._set_up = 0.0  # what the forms of the problem have cost
        self._started: dict[Plan, tuple[Entrant, Forecast]] = {}
        self._real_work: dict[Plan, float] = {}
        self._before_runs = 0.0  # of what has been spent

    @property
    def spent(self) -> float:
        return self._on_trees + sum(own.spent for own in self.solvers)

    @property
    def _on_trees(self) -> float:
        return self._fees + sum(own.spent for own in self.trees)

    def standings(self) -> Standings:
        return Standings([*self.trees, *self.solvers], self.request.limit, is_final=self._is_final)

    def run(self, *, is_final: bool) -> Standings | None:
        """Until nobody can afford a turn. None if no candidate fits. Unless the choice `is_final`,
        the real run will test the leader."""
        self._is_final = is_final
        while not self.trees and self._waiting:
            affordable = (own for own in self._waiting if own.setup <= MOST_FOR_RIVALS)
            self._admit(next(affordable, self._waiting[0]))
        while self.trees:
            standings = self.standings()
            _tell_of(standings)
            bid = min(self._bids(standings), key=lambda own: own.weighted, default=None)
            if bid is None:
                return standings
            bid.take()
        return None

    def _bids(self, standings: Standings) -> Iterator[_Bid]:
        """Those that the budget allows."""
        leader, forecast = standings.leader, standings.forecast
        if forecast and forecast.is_exact:
            return
        real = sum(self._real_work.values())
        budget = budget_of(standings, real, self.request.allowance, is_final=self._is_final)
        is_dear = leader.price > ENTRY_FEE
        handicap = forecast.remoteness(leader.price) if forecast and is_dear else 1 / DOUBT
        can_afford = leader.spent + leader.price <= budget.leader or not leader.is_ready
        if can_afford and self.spent + leader.price <= budget.total:
            yield _Bid(leader.price, handicap, partial(leader.take_turn, standings))
        if budget.rivals < ENTRY_FEE:  # even to ask their prices takes time
            return
        # A leader that is far from its end leaves them what it has not used.
        left = budget.rivals + (max(budget.leader - leader.spent, 0) if handicap > 1 else 0)
        left -= self._fees + sum(own.spent for own in self.trees if own is not leader)
        left = max(left, budget.beside_runs - (self._on_trees - self._before_runs))
        bids = [*map(self._entry, self._waiting), *_turns(self.trees, standings)]
        bids = [own for own in bids if max(own.price, own.weighted) <= budget.rivals]
        # If the best bid has to wait, so do the cheaper ones, or it would never come to it.
        if (best := min(bids, key=lambda own: own.weighted, default=None)) and best.price <= left:
            yield best
        solvers = (own for own in self.solvers if own.spent + own.price <= budget.rivals)
        yield from (own for own in _turns(solvers, standings) if own.weighted <= budget.rivals)

    def _entry(self, waiting: _Waiting) -> _Bid:
        """Another strategy tells more than another start of the same, and each newcomer less
        than those before it."""
        handicap = max(len(self.trees) / 8, 1) if waiting.last_cost else 1 / 8
        return _Bid(self._fee(waiting) + waiting.last_cost, handicap, partial(self._admit, waiting))

    def _fee(self, waiting: _Waiting) -> float:
        fee = tuning.SETUP_PER_LITERAL * max(own.candidate.size for own in self.trees)
        if waiting.last_cost:
            return fee
        fee += tuning.SETUP_PER_ATOM * self.engine.atoms
        return ENTRY_FEE + fee + max(waiting.setup - self._set_up, 0)

    def _admit(self, waiting: _Waiting) -> None:
        candidate = next(waiting.entry.candidates, None)
        if candidate is None:
            self._waiting.remove(waiting)
            return
        is_first = not self.trees
        if not is_first:  # the first has to be paid for in any case
            self._fees += self._fee(waiting)
        self._set_up = max(self._set_up, waiting.setup)
        self.trees.append(entrant := TreeEntrant(candidate, len(self.trees)))
        entrant.take_turn(self.standings())
        # It has paid more than that to enter, and a sample so small mostly misleads.
        while not is_first and entrant.spent + entrant.price < 2 * ENTRY_FEE:
            entrant.take_turn(self.standings())
        waiting.last_cost = entrant.spent

    def start(self, entrant: Entrant, forecast: Forecast) -> Plan:
        """For a real run, which may have begun already."""
        for plan, (own, begun) in self._started.items():
            if own is entrant and route_of(begun.plan) == route_of(forecast.plan):
                return plan
        plan = entrant.hand_over(forecast)
        self._started[plan] = entrant, forecast
        return plan

    def review(self, plan: Plan, run: Run) -> Plan:
        """At a pause of a real run: the plan to go on with."""
        holder, begun = self._started[plan]
        holder.record(begun.plan, run)
        self._real_work[plan], self._before_runs = run.work, self._before_runs or self._on_trees
        standings = self.run(is_final=False)
        assert standings
        same = (own for own in holder.forecasts if route_of(own.plan) == route_of(begun.plan))
        own, best = next(same, None) or begun.after(run), standings.forecast
        # Classes come in bursts, so a run with a pace is judged by that, however it has slowed.
        left = (own._replace(doubt=1) if own.pace else own.trusted()).cost(
            standings.classes
        ) - run.work
        if (
            best
            and CLEAR_GAIN * (best if best.pace else best.trusted()).cost(standings.classes) < left
        ):
            return self.start(standings.leader, best)
        return plan


def _turns(entrants: Iterable[Entrant], standings: Standings) -> Iterator[_Bid]:
    for own in entrants:
        if own is not standings.leader and own.price < math.inf:
            yield _Bid(own.price, own.handicap(standings), partial(own.take_turn, standings))


def _tell_of(standings: Standings) -> None:
    if own := standings.forecast:
        is_doubted = standings.is_blind or standings.cost > CEILING * own.work
        activity.note(guess=standings.cost / own.doubt, is_doubted=is_doubted)
