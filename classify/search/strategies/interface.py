"""What a strategy is, and a candidate: one use of it, with the depth of its seeds left open."""

import contextlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import ClassVar

from classify import _core
from classify.backends.registry import LATTICE, NATIVE
from classify.search import tuning
from classify.search.engine import Engine
from classify.search.plan import NEVER, Plan, Request
from classify.shapes.supports import arrangements_in, chain_entries
from classify.switches import Declined


class Strategy(ABC):
    name: ClassVar[str]  # stored in plans, and the name of its switch
    first_level: ClassVar[int] = 0  # of its root
    # Whether it may stop at seeds and list their completions. If not, it takes every step itself.
    has_seeds: ClassVar[bool] = True
    takes_backends: ClassVar[bool] = False  # for those completions
    has_objects_above_seeds: ClassVar[bool] = False
    gains_when_whole: ClassVar[bool] = False  # a root may stand as a seed, and one thread lets it
    is_sampled: ClassVar[bool] = True  # by the planner; or else it is tried for real
    least_slices: ClassVar[int] = 1  # of a seed in a long search, where slices cost little
    enters_before_views: ClassVar[bool] = False  # since it works on words, whatever the members
    runs_on_terms: ClassVar[bool] = False  # and not on the circuit

    @property
    def suits_views(self) -> bool:
        return self.is_sampled and not self.runs_on_terms

    def candidates(self, engine: Engine, request: Request) -> Iterator["Candidate"]:
        """None if it declines, or is switched off."""
        if self.name not in engine.without:
            with contextlib.suppress(Declined):
                self.check_backend(request)
                yield from self.match(engine, request)

    def check_backend(self, request: Request) -> None:
        """The lattice solver is the core's own, and has a strategy that runs it there."""
        if request.backend == LATTICE and self.name not in (LATTICE, "orderly"):
            raise Declined(f"the backend is {request.backend}")

    @abstractmethod
    def match(self, engine: Engine, request: Request) -> Iterator["Candidate"]:
        """Each way in which it fits the problem and the request. With none, raises `Declined`."""

    @abstractmethod
    def build(self, engine: Engine, plan: Plan, rejection: _core.Rejection) -> _core.Strategy:
        """The plan in a form that the core runs."""

    @abstractmethod
    def describe(self, engine: Engine, plan: Plan) -> list[str]:
        """The plan's steps in words."""

    @abstractmethod
    def can_slice(self, plan: Plan, level: int) -> bool:
        """Whether the step from a node of this level can be shared among several jobs."""

    def setup_work(self, engine: Engine) -> float:
        """Of the form of the problem that it runs on."""
        return tuning.SETUP_PER_CASE * engine.cases

    def enters_first(self, engine: Engine) -> bool:
        """Its cost then sets what the planner spends on the others."""
        return False

    def enters_last(self, engine: Engine) -> bool:
        """The first to enter is set up whatever that costs, and takes a short search."""
        return False

    def template(self, request: Request, depth: int = NEVER, points: Sequence[int] = ()) -> Plan:
        plan = Plan(request.method, request.first_backend, self.name, depth, points=tuple(points))
        return replace(plan, view=request.view)


class Candidate:
    def __init__(self, strategy: Strategy, engine: Engine, template: Plan) -> None:
        assert template.strategy == strategy.name
        self.strategy, self.engine, self.template = strategy, engine, template
        self._probers: dict[Plan, _core.Prober] = {}

    @property
    def size(self) -> int:
        """How many literals a step may have to propagate."""
        return self.engine.model.size

    def can_grow(self, level: int) -> bool:
        return level < self.template.depth

    def can_finish(self, level: int, seeds_limit: int) -> bool:
        """`seeds_limit` bounds the seeds within one object, where they have to be listed."""
        return self.strategy.has_seeds or level == self.template.depth

    def grow_kernels(self, level: int) -> Sequence[str]:
        """Those that could take the step to the next level."""
        return ["usual"]

    def finish_kernels(self, level: int) -> Sequence[str]:
        """Those that could list the completions of this level."""
        return ["usual"]

    def plan(self, depth: int) -> Plan:
        return replace(self.template, depth=depth)

    def plan_to_the_end(self, level: int) -> Plan:
        """For a search that seems to die out at this level, but may not."""
        return self.template

    def root(self) -> _core.Node:
        return _core.Node(0, self.strategy.first_level, [])

    def assumptions(self, node: _core.Node) -> list[int]:
        """The literals that a backend would be given for this seed."""
        return [atom + 1 for atom in node.atoms]

    def prober(self, kernel: str, *, finishes: bool) -> _core.Prober:
        """It takes the same kind of step from a node of any level."""
        plan = replace(
            self.template,
            depth=0 if finishes and self.strategy.has_seeds else NEVER,
            grow_kernels=(kernel,) * (len(self.engine.problem.points) + 1),
            finish_kernel=kernel,
        )
        if plan not in self._probers:
            tree = self.engine.translated(self.build_trial(plan))
            self._probers[plan] = _core.Prober(tree, self.engine.goal, False)
        return self._probers[plan]

    def build_trial(self, plan: Plan) -> _core.Strategy:
        return self.strategy.build(self.engine, plan, rejection_of(plan, trial=True))


def rejection_of(plan: Plan, *, trial: bool) -> _core.Rejection:
    """A `trial` is for probing: it records no forms, but pays for them if the method would."""
    labels_all = plan.method == "recorded"
    records = labels_all and not trial
    return _core.Rejection(labels_all, records)


def placement_work(engine: Engine, cosets: int) -> float:
    """Of naming the atoms by their points, and of a chain with so many cosets at a level."""
    problem = engine.problem
    images = arrangements_in(problem, engine.order) * len(problem.group.generators)
    entries = chain_entries(cosets, len(problem.points), engine.order)
    return tuning.SETUP_PER_TUPLE * images + tuning.SETUP_PER_ENTRY * entries


def native_kernel(engine: Engine, name: str) -> _core.Kernel:
    if name == "usual":
        name = "bit_sets" if engine.model.only_items else "propagation"
    return _core.Kernel[name]


def sets_to_grow(engine: Engine, request: Request) -> Iterator[tuple[str, list[int]]]:
    """The name and the points of each set, or of the one that the hint `grow` names."""
    for name, elements in engine.problem.sets.items():
        if request.grow in (None, name):
            yield name, [element.point for element in elements]


def sets_that_fit(
    engine: Engine, request: Request, check: Callable[[str, list[int]], object]
) -> Iterator[list[int]]:
    """The points of each set to grow that `check` does not decline. Declines if there is none."""
    reasons, has_one = [], False
    for name, points in sets_to_grow(engine, request):
        try:
            check(name, points)
        except Declined as reason:
            reasons.append(str(reason))
        else:
            has_one = True
            yield points
    if not has_one:
        raise Declined("; ".join(dict.fromkeys(reasons)) or "there is no set to grow")


def has_use_for_seeds(engine: Engine, request: Request) -> bool:
    """With no symmetry to break, they would only take an outside solver's problem apart."""
    return engine.order > 1 or request.first_backend == NATIVE or request.grow is not None


def how_many(plan: Plan) -> str:
    return "the" if plan.depth == NEVER else f"the first {plan.depth}"


def describe_completion(plan: Plan, means: str | None = None) -> list[str]:
    means = means or f"with {plan.backend}"
    return [] if plan.depth == NEVER else [f"list the completions of each seed {means}"]
