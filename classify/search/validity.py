"""Whether one object satisfies its spec, by evaluating the spec's expressions on it."""

import math
from collections.abc import Sequence

from classify import _core
from classify.language.direct import DirectEvaluator
from classify.problem.problem import INFINITE
from classify.search.engine import Engine
from classify.symmetry.compilation import Compiled


class Judge:
    def __init__(self, compiled: Compiled, engine: Engine) -> None:
        problem = self.problem = compiled.problem
        self.engine = engine
        self.evaluator = DirectEvaluator(compiled.constants, problem.find + problem.exists)
        self.describer = _core.Describer(engine.goal)

    def fault(self, atoms: Sequence[int]) -> str | None:
        """Why the object is no solution, or None. A solver only proposes the witness."""
        problem = self.problem
        witness = self.engine.full_checker.witness(atoms) if problem.exists else []
        if witness is None:
            names = ", ".join(f"'{shape.name}'" for shape in problem.exists)
            return f"no {names} exists with which it satisfies the constraints"
        if cause := self.evaluator.fault(problem.contents([*atoms, *witness], witnesses=True)):
            return cause
        if (
            problem.prescribed
            and not self._is_fixed(atoms)
            and not self.describer.has_prescribed(atoms)
        ):
            return "no object in its class has the prescribed automorphisms"
        return None

    def _is_fixed(self, atoms: Sequence[int]) -> bool:
        true = set(atoms)
        orbit_of = self.engine.orbit_of
        return all(true.issuperset(orbit_of[atom]) for atom in atoms)

    def statistics_fault(self, record: _core.Record) -> str | None:
        direct = self.evaluator.statistics(self.problem.contents(record.atoms))
        for (name, value), reported in zip(direct.items(), record.statistics):
            if value != (math.inf if reported == INFINITE else reported):
                return f"its statistic '{name}' is {value}, but was reported as {reported}"
        return None
