"""What takes part in the race, and how the entrants stand."""

import math
from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence

from classify.planning.constants import DOUBT
from classify.planning.forecast import Forecast, Run
from classify.search.plan import Plan


class Entrant(ABC):
    def __init__(self) -> None:
        self.spent = 0.0
        self.samples: list[Forecast] = []  # of its plans, before any run
        self.runs: dict[Hashable, Run] = {}  # the longest of each plan

    @property
    @abstractmethod
    def price(self) -> float:
        """Of its next turn; infinite if it takes no more."""

    @abstractmethod
    def take_turn(self, standings: "Standings") -> None: ...

    @abstractmethod
    def handicap(self, standings: "Standings") -> float:
        """As a rival. The more it has, the less likely it is to win, and the less work it gets."""

    @property
    def is_ready(self) -> bool:
        """To be run for real."""
        return True

    def may_lead(self, forecast: Forecast) -> bool:
        """Whether this forecast of its own is tested enough."""
        return True

    def hand_over(self, forecast: Forecast) -> Plan:
        """For the real run."""
        return forecast.as_plan()

    @property
    def forecasts(self) -> list[Forecast]:
        return [own.after(self.runs.get(route_of(own.plan), Run())) for own in self.samples]

    def best(self, classes: float) -> Forecast | None:
        return min(self.forecasts, key=lambda own: own.cost(classes), default=None)

    def record(self, plan: Plan, run: Run) -> None:
        last = self.runs.get(route_of(plan), Run())
        if not last.is_over and (run.is_over or run.work > last.work):
            self.runs[route_of(plan)] = run.following(last)


def route_of(plan: Plan) -> Hashable:
    """What tells the plans of one entrant apart."""
    return plan.depth, plan.finish_kernel, plan.true_leads


class Standings:
    """The leader has the cheapest forecast. The first entrant leads while there is none, and
    during its first survey unless another has seen a class."""

    def __init__(
        self, entrants: Sequence[Entrant], limit: int | None, *, is_final: bool = False
    ) -> None:
        self.limit = limit  # of the classes
        # Samples mostly fall short, so the highest counts, as far as it is trusted.
        forecasts = (own for entrant in entrants for own in entrant.forecasts)
        self.classes = max((own.classes / own.trusted().doubt for own in forecasts), default=0)
        self.best: dict[Entrant, Forecast] = {}
        for entrant in entrants:
            if (best := entrant.best(self.classes)) and best.doubt < math.inf:
                if entrant is entrants[0]:  # it asks most of the shape, and is right most often
                    best = best.trusted()
                elif is_final and best.doubt > DOUBT:  # the lowest of many wild guesses
                    best = best._replace(doubt=DOUBT * best.doubt)
                self.best[entrant] = best
        self._eligible = [own for own, best in self.best.items() if own.may_lead(best)]
        self.leader = min(self._eligible, key=self.cost_of, default=entrants[0])
        if not entrants[0].is_ready and self._is_blind(self.leader):
            self.leader = entrants[0]
        self.forecast = self.best.get(self.leader)
        self.cost = self.cost_of(self.leader)

    def cost_of(self, entrant: Entrant) -> float:
        return self.best[entrant].cost(self.classes) if entrant in self.best else math.inf

    def to_beat(self, entrant: Entrant) -> float:
        others = (own for own in self._eligible if own is not entrant)
        return min(map(self.cost_of, others), default=math.inf)

    @property
    def pace(self) -> float:
        """The leader's work for each class."""
        return self.cost / (self.classes + 1)

    @property
    def is_blind(self) -> bool:
        """The leader has seen no class."""
        return self._is_blind(self.leader)

    def _is_blind(self, entrant: Entrant) -> bool:
        return entrant not in self.best or not self.best[entrant].classes
