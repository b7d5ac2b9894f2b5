"""What the views share that only say the same with fewer atoms. They have views of their own."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from classify import _core
from classify.problem.circuit import FALSE, TRUE
from classify.problem.problem import Atom, Problem, Shape
from classify.problem.terms import TermBuilder, Terms
from classify.search.views.interface import View, ViewKind

if TYPE_CHECKING:
    from classify.search.engine import Engine


class Spelling(NamedTuple):
    """One of the spec's atoms is true if the first of these is and the second is not. Each is a
    variable of the view, or TRUE or FALSE."""

    present: int
    absent: int = FALSE

    @classmethod
    def of(cls, literal: int) -> "Spelling":
        return cls(literal) if literal > 0 or literal == FALSE else cls(TRUE, -literal)


class Recoding(NamedTuple):
    """G must move the new members as it moves the atoms that they spell, and the roots must have
    the same solutions as the spec's."""

    find: Sequence[Shape]  # their atoms are numbered here
    spellings: Sequence[Spelling]  # by atom of the spec
    roots: Callable[[TermBuilder, Mapping[int, int]], Iterable[int]]  # given the witnesses' numbers
    step: str


class RecodingKind(ViewKind):
    def subjects(self, problem: Problem) -> Iterable[str]:
        return [""]

    def view(self, engine: "Engine", name: str) -> View | None:
        problem = engine.problem
        if not engine.is_direct or problem.slots or problem.terms.late or problem.group.cosets:
            return None
        # The searches for one relation read its other spellings themselves.
        if FALSE in problem.terms.roots or problem.group.copies or engine.relation:
            return None
        if not (recoding := self.recoding(engine)):
            return None
        spellings = [
            (atom, 0 if present == TRUE else present, 0 if absent == FALSE else absent)
            for atom, (present, absent) in enumerate(recoding.spellings)
            if present != FALSE
        ]
        translation = _core.RecodedView(spellings, recoding.find[-1].atoms.stop)
        size = sum(len(shape.members) for shape in recoding.find)
        return View(size, lambda: _restated(problem, recoding), translation, recoding.step)

    @abstractmethod
    def recoding(self, engine: "Engine") -> Recoding | None:
        """If the problem has the shape for it."""


def _restated(problem: Problem, recoding: Recoding) -> Problem:
    atoms = tuple(
        Atom(shape.name, member, layer, member)
        for shape in recoding.find
        for member in shape.members
        for layer in range(shape.copies)
    )
    shift = len(atoms) - len(problem.atoms)
    builder = TermBuilder(problem.terms.inputs + shift)
    witnesses = {v: v + shift for v in range(len(problem.atoms) + 1, problem.terms.inputs + 1)}
    exists = (
        shape._replace(atoms=range(shape.atoms.start + shift, shape.atoms.stop + shift))
        for shape in problem.exists
    )
    roots = builder.split(recoding.roots(builder, witnesses))
    return replace(
        problem,
        find=tuple(recoding.find),
        exists=tuple(exists),
        atoms=atoms,
        terms=builder.terms([FALSE] if FALSE in roots else roots),
        statistics=(),
        measured=Terms(builder.inputs, {}),
        objective=None,
        never=(),
        improvements=(),
        extensions=(),
    )
