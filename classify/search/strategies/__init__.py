"""The ways to search, one to a file. A new one is added to `STRATEGIES`, and gets a switch."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from classify import _core
from classify.backends.registry import NATIVE
from classify.search import tuning
from classify.search.engine import Engine
from classify.search.plan import Plan, Request
from classify.search.strategies.codes import BySelfDualCodes, BySubcodes
from classify.search.strategies.derived import ByDerived
from classify.search.strategies.elements import ByElements
from classify.search.strategies.inputs import FromInputs
from classify.search.strategies.interface import Candidate, Strategy, rejection_of
from classify.search.strategies.lattice import ByLattice
from classify.search.strategies.learning import ByLearning
from classify.search.strategies.members import ByMembers
from classify.search.strategies.orbitwise import Orbitwise
from classify.search.strategies.orderly import Orderly
from classify.search.strategies.points import ByPoints
from classify.search.strategies.relation import (
    ByCycles,
    ByExtremes,
    ByNeighbourhoods,
    BySide,
    ByVertices,
)
from classify.search.strategies.rows import ByRows
from classify.search.strategies.tables import ByTables
from classify.search.strategies.traces import ByTraces
from classify.search.views import Key, recodings_of, view_of, viewed, views_of

# The more a strategy asks of a problem's shape, the earlier it stands.
STRATEGIES = (
    BySelfDualCodes(),
    BySubcodes(),
    ByCycles(),
    ByExtremes(),
    ByNeighbourhoods(),
    ByVertices(),
    ByRows(),
    BySide(),
    ByTables(),
    ByPoints(),
    ByTraces(),
    ByDerived(),
    ByElements(),
    Orbitwise(),
    ByMembers(),
    ByLattice(),
    ByLearning(),
    Orderly(),
)


class Entry(NamedTuple):
    setup_work: Callable[[], float]  # of the form of the problem that they run on
    candidates: Iterator[Candidate]


def candidates(engine: Engine, request: Request) -> Iterator[Candidate]:
    for entry in entries(engine, request, STRATEGIES):
        yield from entry.candidates


def worth_sampling(engine: Engine, request: Request) -> list[Strategy]:
    has_views = request.allows_shortcuts and not request.grow
    points = ByPoints()
    if points.needs_no_rivals(viewed(engine, recodings_of(engine) if has_views else ()), request):
        return [points]
    return [strategy for strategy in STRATEGIES if strategy.is_sampled]


def entries(engine: Engine, request: Request, strategies: Sequence[Strategy]) -> Iterator[Entry]:
    """On the spec's own atoms and on each view, in the order of docs/internals/planning.md.
    Lazy, since matching a shape takes time and a short search needs only the first."""
    has_views = request.allows_shortcuts and not request.grow
    recodings = recodings_of(engine) if has_views else ()
    recoded = viewed(engine, recodings)
    smaller, larger = _views_by_size(recoded) if has_views else ([], [])
    if tuning.RECODING_GAIN * recoded.atoms < engine.atoms:
        strategies = sorted(strategies, key=lambda strategy: not strategy.suits_views)
    strategies = _in_order_of_entry(strategies, recoded)
    late = [strategy for strategy in strategies if strategy.enters_last(engine)]
    strategies = [strategy for strategy in strategies if strategy not in late]
    for strategy in strategies:
        if strategy.enters_before_views:
            yield _entry_of_strategy(engine, request, recodings, strategy)
    for key in smaller:
        yield _entry_of_view(engine, request, recodings, key)
    for strategy in strategies:
        if not strategy.enters_before_views:
            yield _entry_of_strategy(engine, request, recodings, strategy)
    for key in larger:
        yield _entry_of_view(engine, request, recodings, key)
    for strategy in late:
        yield _entry_of_strategy(engine, request, recodings, strategy)


def _views_by_size(engine: Engine) -> tuple[list[Key], list[Key]]:
    """Those with fewer members to choose from than the problem has, and the others."""
    views, problem = views_of(engine), engine.problem
    size = engine.atoms if problem.prescribed else sum(len(s.members) for s in problem.find)
    ranked = sorted(views, key=lambda key: (not views[key].rows, views[key].size))
    smaller = [key for key in ranked if views[key].size < size]
    return smaller, [key for key in ranked if key not in smaller]


def _entry_of_strategy(
    engine: Engine, request: Request, recodings: Key, strategy: Strategy
) -> Entry:
    """On the recoded atoms if it fits those. A strategy on terms keeps the spec's own, since whole
    cells propagate more."""
    own = strategy.candidates(engine, request)
    if not recodings or not strategy.suits_views:
        return Entry(partial(strategy.setup_work, engine), own)
    recoded = viewed(engine, recodings)
    first = strategy.candidates(recoded, replace(request, view=recodings))
    return Entry(partial(strategy.setup_work, recoded), _or_else(first, own))


def _or_else(first: Iterator[Candidate], second: Iterator[Candidate]) -> Iterator[Candidate]:
    if candidate := next(first, None):
        yield candidate
        yield from first
    else:
        yield from second


def _entry_of_view(engine: Engine, request: Request, recodings: Key, key: Key) -> Entry:
    view = view_of(viewed(engine, recodings), key)
    work = tuning.SETUP_OF_VIEW + tuning.VIEW_PER_MEMBER * view.size
    request = replace(request, view=recodings + key, grow=view.rows)
    return Entry(partial(float, work), _on_view(engine, request))


def _on_view(engine: Engine, request: Request) -> Iterator[Candidate]:
    inner = viewed(engine, request.view)
    for strategy in [ByRows()] if request.grow else _in_order_of_entry(STRATEGIES, inner):
        if strategy.suits_views:
            yield from strategy.candidates(inner, request)


def _in_order_of_entry(strategies: Sequence[Strategy], engine: Engine) -> list[Strategy]:
    return sorted(strategies, key=lambda strategy: not strategy.enters_first(engine))


def strategy_of(plan: Plan) -> Strategy:
    [strategy] = (own for own in (*STRATEGIES, FromInputs()) if own.name == plan.strategy)
    return strategy


def is_metered(plan: Plan) -> bool:
    """An outside solver does not count its work."""
    return plan.backend == NATIVE or not strategy_of(plan).takes_backends


def build(engine: Engine, plan: Plan, *, trial: bool = False) -> _core.Strategy:
    engine = viewed(engine, plan.view)
    return engine.translated(strategy_of(plan).build(engine, plan, rejection_of(plan, trial=trial)))
