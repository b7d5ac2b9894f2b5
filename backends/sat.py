"""CaDiCaL through python-sat."""

from collections.abc import Iterator, Sequence

import pysolvers
from pysat.solvers import Solver

from classify.backends.protocol import Stopped
from classify.encoders.cnf import Cnf, encode_cnf
from classify.problem.circuit import Circuit

# CaDiCaL cannot be interrupted, so it is asked for a little at a time.
_CONFLICTS_AT_A_TIME = 1000


class SatSolver:
    """A CNF in an incremental solver."""

    def __init__(self, cnf: Cnf, stopped: Stopped = lambda: False) -> None:
        self.solver = Solver(name="cadical195")
        self.variables = cnf.variables
        self.stopped = stopped
        self.refuted = any(not clause for clause in cnf.clauses)
        self.solver.append_formula([clause for clause in cnf.clauses if clause])
        self.fresh()

    def fresh(self) -> int:
        """A new variable. Naming it makes the solver report a value for each below it."""
        self.variables += 1
        self.solver.add_clause([self.variables, -self.variables])
        return self.variables

    def solve(self, assumptions: Sequence[int]) -> set[int] | None:
        """The true variables of a model, or None where there is none or the run has stopped."""
        while not self.refuted and not self.stopped():
            self.solver.conf_budget(_CONFLICTS_AT_A_TIME)
            # On the main thread, solve_limited would take over SIGINT and leave by a longjmp, with
            # the signal blocked for good. The 0 says to leave signals alone, so Python sees Ctrl-C
            # between two calls.
            cadical = self.solver.solver.cadical
            outcome = pysolvers.cadical195_solve_lim(cadical, assumptions, 0)
            if outcome > 0:
                return {lit for lit in pysolvers.cadical195_model(cadical) if lit > 0}
            if outcome < 0:
                break
        return None

    def work(self) -> int:
        """What solving has cost, in the core's units."""
        counts = self.solver.accum_stats()
        return int(60 * counts["propagations"] + 8000 * counts["conflicts"])


class SatBackend:
    def __init__(self, circuit: Circuit, atoms: int, stopped: Stopped) -> None:
        self.sat = SatSolver(encode_cnf(circuit), stopped)
        self.atoms = atoms

    def completions(self, assumptions: Sequence[int]) -> Iterator[Sequence[int]]:
        # Blocking clauses outlive this call, so they bind only while their selector is assumed.
        selector = self.sat.fresh()
        atoms = range(1, self.atoms + 1)
        assumed = set(map(abs, assumptions))
        open_atoms = [atom for atom in atoms if atom not in assumed]
        while (model := self.sat.solve([selector, *assumptions])) is not None:
            yield [atom for atom in atoms if atom in model]
            differs = [-atom if atom in model else atom for atom in open_atoms]
            self.sat.solver.add_clause([-selector, *differs])
        self.sat.solver.add_clause([-selector])
