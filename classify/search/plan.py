"""A plan as plain data, so that it can be stored, sent and compared."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from classify.backends.registry import NATIVE
from classify.switches import Declined

NEVER = 1 << 30  # a depth that no search reaches


@dataclass(frozen=True)
class Request:
    """What the user and the spec's hints ask of a plan."""

    method: str = "augmentation"
    backend: str = "auto"
    seed: str | None = None
    grow: str | None = None
    verify: bool = False
    view: tuple[str, ...] = ()  # as in a plan
    allowance: float = math.inf  # of work for planning, where there is less than the usual
    limit: int | None = None  # of the classes, where the run may end before the search does

    @property
    def first_backend(self) -> str:
        """The one that candidates are planned for; `auto` may try another afterwards."""
        return NATIVE if self.backend == "auto" else self.backend

    @property
    def allows_shortcuts(self) -> bool:
        """Whether a strategy may be its own solver, and skip what a double count needs."""
        return self.method == "augmentation" and self.first_backend == NATIVE and not self.verify

    def check_shortcuts(self) -> None:
        self.check_native()
        if self.verify:
            raise Declined("it skips what the double count of --verify needs")

    def check_native(self) -> None:
        """For a strategy that is its own solver."""
        if self.method != "augmentation":
            raise Declined(f"the method is {self.method}")
        if self.first_backend != NATIVE:
            raise Declined(f"the backend is {self.backend}")

    def check_no_set_hinted(self) -> None:
        if self.grow:
            raise Declined(f"the hint 'grow' names {self.grow}")


@dataclass(frozen=True)
class Extensions:
    """The pieces added in turn, and then the step that lists all completions."""

    pieces: tuple[tuple[int, ...], ...] = ()
    scope: tuple[int, ...] = ()
    anchor: int = -1
    excluded: tuple[int, ...] = ()
    # Chosen from the start. So many of the first pieces are released from them, and not added.
    held: tuple[int, ...] = ()


@dataclass(frozen=True)
class LevelCost:
    """Estimates: how many nodes a level has, and the work of the step from them."""

    nodes: float
    work: float


@dataclass(frozen=True)
class Plan:
    method: str
    backend: str
    strategy: str  # its name
    depth: int  # of the seeds
    sequences: tuple[Extensions, ...] = ()
    # "usual" is bit sets on a pure exact cover problem, and propagation on any other.
    grow_kernels: tuple[str, ...] = ()  # by level; the usual one for the rest
    finish_kernel: str = "usual"
    points: tuple[int, ...] = ()  # of the set whose traces are counted, or whose rows are added
    levels: tuple[LevelCost, ...] = ()
    stages: tuple[tuple[str, ...], ...] = ()  # of the unknowns, where tables are decided
    diagonal_first: bool = False  # within each of those stages
    true_leads: bool = False  # in the order of the objects, where clauses are learnt
    on_converse: bool = False  # where a partial order is grown from its other end
    guide: str = ""  # what chooses the next orbit of members
    view: tuple[str, ...] = ()  # the kind and the subject of each view on the way to the steps

    @property
    def work(self) -> float:
        return sum(level.work for level in self.levels)


def plan_to_json(plan: Plan) -> dict[str, Any]:
    """Stored plans and their fingerprints have the strategy under the key `growth`."""
    return {"growth" if key == "strategy" else key: value for key, value in asdict(plan).items()}


def plan_from_json(data: Mapping[str, Any]) -> Plan:
    fields = {key: _as_tuples(value) for key, value in data.items()}
    fields["strategy"] = fields.pop("growth")
    fields["levels"] = tuple(LevelCost(**level) for level in data["levels"])
    fields["sequences"] = tuple(
        Extensions(**{key: _as_tuples(value) for key, value in sequence.items()})
        for sequence in data["sequences"]
    )
    return Plan(**fields)


def _as_tuples(value: Any) -> Any:
    return tuple(map(_as_tuples, value)) if isinstance(value, list) else value
