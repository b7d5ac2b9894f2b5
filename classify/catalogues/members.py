"""Finds the atoms that nested lists stand for."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from classify.errors import ExpressionError, suggestion
from classify.output.formats import counted_from_zero
from classify.problem.problem import Problem, Shape
from classify.problem.values import Element, Value, brief, in_order, plain

Form = tuple[Any, ...]  # ("tuple", forms...), ("set", forms...), ("counted", size) or ("value",)


class NoSuchMember(ExpressionError):
    """It reads well, but the unknown cannot hold it."""


class MemberFinder:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._counted = counted_from_zero(problem)
        self._atoms: dict[str, dict[Value, list[int]]] = {shape.name: {} for shape in problem.find}
        for number, atom in enumerate(problem.atoms):
            self._atoms[atom.unknown].setdefault(atom.member, []).append(number)
        self.forms = {
            shape.name: list(dict.fromkeys(map(self._form, shape.members)))
            for shape in problem.find
        }
        self._known: dict[tuple[str, int, str], Value] = {}

    def _form(self, value: Value) -> Form:
        if isinstance(value, Element) and value.owner in self._counted:
            return "counted", len(self.problem.sets[value.owner])
        if isinstance(value, tuple):
            return "tuple", *map(self._form, value)
        return (
            ("set", *map(self._form, in_order(value)))
            if isinstance(value, frozenset)
            else ("value",)
        )

    def counted_numbers(self, name: str, written: Any) -> Iterator[tuple[int, int]]:
        """Each number that names an element of a set 0..n-1, with that n."""

        def walk(form: Form, part: Any) -> Iterator[tuple[int, int]]:
            if form[0] == "counted" and isinstance(part, int):
                yield part, form[1]
            elif (
                form[0] in ("tuple", "set")
                and isinstance(part, list)
                and len(part) == len(form) - 1
            ):
                for inner, item in zip(form[1:], part):
                    yield from walk(inner, item)

        for form in self.forms[name]:
            yield from walk(form, written)

    def _read(self, form: Form, written: Any, base: int) -> Value:
        """None where the nesting does not fit the form."""
        if form[0] in ("counted", "value"):
            if isinstance(written, int) and not isinstance(written, bool):
                return written - base * (form[0] == "counted")
            return written if isinstance(written, str) else None
        if not isinstance(written, list) or len(written) != len(form) - 1:
            return None
        parts = [self._read(inner, item, base) for inner, item in zip(form[1:], written)]
        if None in parts or (form[0] == "set" and len(set(parts)) < len(parts)):
            return None
        return tuple(parts) if form[0] == "tuple" else frozenset(parts)

    def member(self, shape: Shape, written: Any, base: int) -> Value:
        key = shape.name, base, repr(written)
        if key not in self._known:
            readings = (self._read(form, written, base) for form in self.forms[shape.name])
            found = [value for value in readings if value in self._atoms[shape.name]]
            if not found:
                like = (
                    f", whose members are like {brief(plain(shape.members[0]))}"
                    if shape.members
                    else ""
                )
                counted = " (numbered from 1)" if base else ""
                raise NoSuchMember(f"{key[2][:60]}{counted} cannot be in '{shape.name}'{like}")
            self._known[key] = found[0]
        return self._known[key]

    def fields_of(self, row: Mapping[str, Any]) -> dict[str, list[Any]]:
        """The unknowns' lists in a record. GAP's DESIGN package calls its one list `blocks`."""
        shapes, fields = self.problem.find, {}
        for shape in shapes:
            value = row.get(shape.name, row.get("blocks") if len(shapes) == 1 else None)
            if not isinstance(value, list):
                near = suggestion(shape.name, [name for name in row if name != shape.name])
                hint = near.replace("did you mean", "is it")
                raise ExpressionError(f"this object has no list named '{shape.name}'{hint}")
            fields[shape.name] = value
        return fields

    def atoms(self, fields: Mapping[str, list[Any]], base: int) -> list[int]:
        atoms = []
        for shape in self.problem.find:
            members = Counter(self.member(shape, written, base) for written in fields[shape.name])
            for member, times in members.items():
                copies = self._atoms[shape.name][member]
                if times > len(copies):
                    raise NoSuchMember(f"'{shape.name}' cannot hold {brief(member)} {times} times")
                atoms += copies[:times]
        return sorted(atoms)
