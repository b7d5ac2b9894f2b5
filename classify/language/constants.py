"""A spec's parameters, sets and given constants, evaluated."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from classify.errors import ExpressionError, Source
from classify.language.functions import FUNCTIONS
from classify.language.interpreter import Interpreter, normal_name
from classify.language.structures import structure_functions
from classify.language.symbolic import Context, constants_of
from classify.language.syntax import located, names_in, parse
from classify.problem.circuit import Builder
from classify.problem.values import Listing, Value, brief, make_element, ordered_set
from classify.spec.model import Spec


class Constants(NamedTuple):
    spec: Spec
    sets: dict[str, tuple[Value, ...]]
    values: dict[str, Value]
    functions: Mapping[str, Callable[..., Value]]

    @property
    def points(self) -> list[Value]:
        return [element for elements in self.sets.values() for element in elements]

    def interpreter(
        self, builder: Builder | None = None, unknowns: Mapping[str, Value] | None = None
    ) -> Interpreter:
        spec = self.spec
        unavailable = dict.fromkeys([*spec.sets, *spec.given], "is used before it is defined")
        for unknown in spec.find:
            unavailable[unknown.name] = "is an unknown, and a constant is needed here"
        for unknown in spec.exists:
            unavailable[unknown.name] = "only has to exist, so only constraints can use it"
        context = Context(builder or Builder(0), spec.limits)
        bound = {} if unknowns is None else unknowns
        return Interpreter(context, self.functions, self.values, bound, unavailable)

    def evaluate(self, source: Source) -> Value:
        with located(source):
            return self.interpreter().compile(parse(source.text, self.spec.limits), {})()


def evaluate_constants(spec: Spec) -> Constants:
    sets: dict[str, tuple[Value, ...]] = {}
    values = {
        normal_name(name): Listing(value) if isinstance(value, tuple) else value
        for name, value in spec.parameters.items()
    }
    constants = Constants(spec, sets, values, FUNCTIONS | structure_functions(sets))
    pending = {normal_name(name): source for name, source in {**spec.sets, **spec.given}.items()}
    set_names = {normal_name(name): name for name in spec.sets}

    def define(name: str) -> None:
        source = pending.pop(name)
        with located(source):
            # A set's size may be a given constant, so definitions are met on demand.
            for needed in sorted(names_in(parse(source.text, spec.limits))):
                if needed in pending:
                    define(needed)
            value = constants.evaluate(source)
            if name in set_names:
                sets[set_names[name]] = _elements(constants, set_names[name], value)
                value = ordered_set(sets[set_names[name]])
            values[name] = value

    while pending:
        define(next(iter(pending)))
    return constants


def _elements(constants: Constants, name: str, value: Value) -> tuple[Value, ...]:
    first = len(constants.points)
    if isinstance(value, int) and value < 0:
        raise ExpressionError(f"the size of '{name}' is negative ({value})")
    size = value if isinstance(value, int) else len(constants_of(value))
    constants.spec.limits.check("elements", first + size, "the sets would have {} elements")
    members = range(size) if isinstance(value, int) else constants_of(value)
    if len(set(members)) < size:
        repeated = next(member for member in members if members.count(member) > 1)
        raise ExpressionError(f"'{name}' lists {brief(repeated)} twice")
    if any(isinstance(member, float) for member in members):
        raise ExpressionError(f"'{name}' cannot hold an infinite value")
    return tuple(make_element(member, name, first + i) for i, member in enumerate(members))
