"""The techniques that `--without` switches off, and how one says that it does not apply."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, Literal, NamedTuple, TypeVar

from classify import _core
from classify.errors import ClassifyError, suggestion

T = TypeVar("T")
Without = frozenset[str]  # the names of the switches that are off


class Switch(NamedTuple):
    kind: Literal["pass", "view", "strategy", "pruner", "device"]
    description: str


IN_CORE = {name: Switch(kind, description) for name, kind, description in _core.devices()}
ALL_ON = _core.Switches([])
SWITCHES = {
    "quantifiers": Switch("pass", "grounds one instance of each orbit of constraints"),
    "unlisted-orbits": Switch("pass", "builds one member for each orbit of the prescribed group"),
    "slots": Switch("pass", "holds a known number of blocks as the columns of a matrix"),
    "relations": Switch("pass", "holds a map to subsets as the pairs of a key and an item"),
    "all-different": Switch("pass", "restates cells that differ as a bound on each value"),
    "pigeonholes": Switch("pass", "makes equations of bounds that can only just be met"),
    "guises": Switch("pass", "gives each way to write a cell under values_per its own atom"),
    "implied-sums": Switch("pass", "adds the sums on a matrix that counting in two ways gives"),
    "kramer-mesner": Switch("pass", "takes the orbits of the prescribed group as atoms"),
    "multiplicities": Switch("view", "takes a map to numbers as a multiset of its keys"),
    "equivalents": Switch("view", "leaves out the members that others settle"),
    "incidence": Switch("view", "takes blocks as the columns of an incidence matrix"),
    "columns": Switch("view", "takes a matrix as the multiset of its columns"),
    "orbit-matrices": Switch("view", "classifies the orbit matrices of a prescribed group first"),
    "merged-sets": Switch("view", "takes sets that an also rule exchanges as one set"),
    "marked-witness": Switch("view", "takes the unknowns under exists as part of the object"),
    "self-dual": Switch("strategy", "adds two places at a time to a binary self-dual code"),
    "subcodes": Switch("strategy", "adds the rows of a linear code, or of its dual"),
    "cycles": Switch("strategy", "adds the vertices by the cycles of a witness permutation"),
    "order": Switch("strategy", "adds the elements of a partial order from one end"),
    "neighbourhoods": Switch("strategy", "fills in a graph's adjacency matrix row by row"),
    "relation": Switch("strategy", "adds the vertices of a graph or digraph one at a time"),
    "rows": Switch("strategy", "adds the rows of a 0/1 matrix, and ends with a clique search"),
    "side": Switch("strategy", "adds the vertices of one side of a bipartite graph"),
    "tables": Switch("strategy", "decides tables cell by cell, keeping least images"),
    "points": Switch("strategy", "adds one member at a time, under the group of a geometry"),
    "traces": Switch("strategy", "adds elements, counting how the members meet them"),
    "derived": Switch(
        "strategy", "extends the members through some elements, to those through fewer"
    ),
    "elements": Switch("strategy", "adds elements, each with the members that it decides"),
    "orbitwise": Switch("strategy", "adds members one at a time, one orbit after another"),
    "members": Switch("strategy", "adds one member at a time"),
    "lattice": Switch("strategy", "solves the linear equations by basis reduction"),
    "learning": Switch("strategy", "learns clauses from conflicts, images and witnesses"),
    "orderly": Switch("strategy", "adds members in order, keeping the largest codes"),
    "hereditary": Switch("pruner", "asks the hereditary functions of keep about partial objects"),
    **IN_CORE,
}


def switched_off(names: str | Iterable[str]) -> Without:
    """Each string may hold several names, with commas between them."""
    texts = list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    if not all(isinstance(text, str) for text in texts):
        raise ClassifyError("--without takes names, such as rows,columns")
    found = [name.strip() for text in texts for name in text.split(",")]
    for name in found:
        if name not in SWITCHES:
            hint = suggestion(name, SWITCHES) or f"; the names are: {', '.join(SWITCHES)}"
            raise ClassifyError(f"--without knows nothing called '{name}'{hint}")
    return frozenset(found)


def core_switches(without: Without) -> _core.Switches:
    return _core.Switches(sorted(without & IN_CORE.keys()))


def check_is_on(name: str, without: Without, user: str) -> None:
    """For what has no other way to work."""
    if name in without:
        kind = SWITCHES[name].kind
        raise ClassifyError(f"{user} needs the {kind} '{name}', which --without switches off")


class Declined(Exception):
    """A technique does not apply to a problem. The message says why, in a user's words."""


def unless_declined(attempt: Callable[[], T]) -> T | None:
    try:
        return attempt()
    except Declined:
        return None


class Memo:
    """What has been worked out about one problem, or why it could not be."""

    def __init__(self) -> None:
        self._found: dict[Hashable, Any] = {}
        self._reasons: dict[Hashable, str] = {}

    def once(self, key: Hashable, attempt: Callable[[], T]) -> T:
        if key in self._reasons:
            raise Declined(self._reasons[key])
        if key not in self._found:
            try:
                self._found[key] = attempt()
            except Declined as declined:
                self._reasons[key] = str(declined)
                raise
        found: T = self._found[key]
        return found
