"""For `explain`: whether a plan gives each of the core's pruners and devices anything to do.

Some are then used only where a step finds the need, such as a parent with a large group."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from classify import _core
from classify.backends.dlx import load_formulas
from classify.backends.registry import NATIVE
from classify.search.engine import Engine
from classify.search.learning import learning_of
from classify.search.plan import Plan
from classify.search.strategies.elements import build_sequence
from classify.search.views import viewed
from classify.switches import Declined

_BRANCHING = frozenset({"derived", "elements", "members", "rows"})
_FORESEEING = _BRANCHING | {"orbitwise"}
_ON_CIRCUIT = _FORESEEING | {
    "orderly",
    "traces",
    "cycles",
    "order",
    "neighbourhoods",
    "relation",
    "side",
}
_LABELLING = _FORESEEING | {"orderly", "traces", "tables", "learning"}


class _Search(NamedTuple):
    engine: Engine
    plan: Plan

    def model(self) -> _core.Model:
        """The one that its steps propagate on."""
        engine, strategy = self.engine, self.plan.strategy
        if strategy == "learning":
            return learning_of(engine).predicates
        if strategy == "tables":
            return load_formulas(engine.shapes.tables().lookups, engine.switches)
        all_matched = f"the strategy '{strategy}' has its own tests for all the constraints"
        if strategy == "side":
            _need(engine.shapes.sides().has_more, all_matched)
            return engine.model
        if strategy in ("order", "neighbourhoods", "relation", "cycles"):
            relation = engine.shapes.relation()
            counts_common = strategy == "relation" and relation.common is not None
            _need(relation.has_more or counts_common or strategy == "cycles", all_matched)
            return relation.model()
        return engine.model


def check_device(name: str, engine: Engine, plan: Plan) -> None:
    """Raises `Declined` if it has nothing to do."""
    strategies, check = _DEVICES[name]
    _need(
        not strategies or plan.strategy in strategies,
        f"the strategy '{plan.strategy}' does not use it",
    )
    check(_Search(viewed(engine, plan.view), plan))


def _need(condition: object, reason: str) -> None:
    if not condition:
        raise Declined(reason)


def _need_switch(search: _Search, name: str) -> None:
    _need(name not in search.engine.without, f"it needs '{name}', which is off")


def _need_no_double_count(search: _Search) -> None:
    _need(not search.engine.verify, "the double count of --verify needs what it would drop")


def _always(search: _Search) -> None:
    pass


def _choice_sums(search: _Search) -> None:
    _need(search.model().choice_sums, "no weighted sum runs over the values of a map")


def _parities(search: _Search) -> None:
    _need(search.model().parities, "the constraints state no parities")


def _predicates(search: _Search) -> None:
    _need(search.model().predicates, "no constraint has a structure predicate")


def _connectivity(search: _Search) -> None:
    _need(search.model().joins_vertices, "no constraint asks for connectivity")
    _need_switch(search, "early-predicates")


def _witnesses(search: _Search) -> None:
    _need(search.engine.problem.exists, "the spec has no 'exists'")
    _need(search.model().witnesses, "no witness is left to search for")


def _witness_memory(search: _Search) -> None:
    _need(search.plan.strategy != "learning", "the learner keeps the witnesses as clauses")
    if not search.engine.refuting:
        _need(search.engine.problem.exists, "the spec has no 'exists' and no 'never'")
        _need(
            search.plan.strategy != "tables", "the strategy 'tables' searches for its own witnesses"
        )
        _witnesses(search)


def _witness_lookups(search: _Search) -> None:
    _need(search.engine.refutations.on_terms, "no entry of 'never' has an unknown as an argument")
    _need_no_double_count(search)


def _early_never(search: _Search) -> None:
    _need(search.engine.problem.never, "the search has no 'never' on its own members")
    _need(search.engine.is_direct, "the search is on orbits or guises of the members")
    _need_no_double_count(search)


def _needed_members(search: _Search) -> None:
    engine = search.engine
    _need(engine.problem.extensions, "the search has no 'minimal' or 'maximal' on its own members")
    _need(engine.is_direct, "the search is on orbits or guises of the members")
    _need(engine.extensions, "'never' may refute the better solution")
    _need_no_double_count(search)


def _peeling(search: _Search) -> None:
    _need(search.engine.space.can_peel, "the group keeps a structure, or the members are nested")


def _has_group(search: _Search) -> None:
    _need(search.engine.order > 1, "the group of the search is trivial")


def _images(search: _Search) -> None:
    _need(search.engine.order > 1 or search.engine.problem.group.cosets, "the group is trivial")
    if search.plan.strategy != "learning":
        _need_no_double_count(search)
        _need(search.plan.backend == NATIVE, f"{search.plan.backend} lists the completions")


def _triples(search: _Search) -> None:
    _need(search.engine.space.linear_triples, "the members are not triples that share no pair")


def _pasch_bound(search: _Search) -> None:
    _triples(search)
    _need_switch(search, "pasch-counts")
    _need_no_double_count(search)
    _need(search.plan.method != "recorded", "the method is recorded")
    sequences = (build_sequence(search.engine, each) for each in search.plan.sequences)
    _need(
        any(each.seeds_surround_anchor() for each in sequences),
        "no seed is built round a marked triple",
    )


def _cycle_invariant(search: _Search) -> None:
    # The circuit may be too large to build for a strategy that does without it.
    is_on_circuit = search.plan.strategy in _ON_CIRCUIT
    _need(
        is_on_circuit and search.engine.space.linear_triples,
        "the members are not known to be triples that share no pair",
    )


def _eigenvalues(search: _Search) -> None:
    relation = search.engine.shapes.relation()
    shape = relation.shape(needs_model=False)
    _need(shape.has_eigenvalue_bounds(relation.common), "the graph need not be strongly regular")


def _dormant_clauses(search: _Search) -> None:
    _need(
        learning_of(search.engine).problem.has_dormant_clauses, "the formula has few long clauses"
    )


# The strategies that use each, where not all do; and what else it needs.
_DEVICES: dict[str, tuple[Collection[str], Callable[[_Search], None]]] = {
    "choice-sums": (_ON_CIRCUIT, _choice_sums),
    "parities": (_ON_CIRCUIT, _parities),
    "early-predicates": ((), _predicates),
    "connectivity": (_ON_CIRCUIT | {"tables"}, _connectivity),
    "early-witnesses": (_ON_CIRCUIT, _witnesses),
    "early-never": (_FORESEEING, _early_never),
    "needed-members": (_FORESEEING, _needed_members),
    "early-images": (_BRANCHING | {"learning"}, _images),
    "pasch-bound": ({"elements"}, _pasch_bound),
    "beaten-rows": ({"rows"}, _need_no_double_count),
    "degree-sequences": ({"relation"}, _always),
    "eigenvalues": ({"neighbourhoods"}, _eigenvalues),
    "witness-memory": ((), _witness_memory),
    "witness-lookups": ((), _witness_lookups),
    "dormant-clauses": ({"learning"}, _dormant_clauses),
    "meet-in-the-middle": ({"rows"}, _always),
    "element-lists": (_BRANCHING | {"orderly"}, _has_group),
    "twins": (_BRANCHING | {"orderly"}, _has_group),
    "peeling": ({"orbitwise"}, _peeling),
    "pasch-counts": (_BRANCHING, _triples),
    "cycle-invariant": (_LABELLING, _cycle_invariant),
    "pair-invariant": (_LABELLING, _has_group),
}
