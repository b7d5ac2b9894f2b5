"""What things cost that no meter counts, and the budgets of the steps around a search.

Work is in the core's units, about a nanosecond each. No number here changes the classes.
"""

from classify.backends.registry import LATTICE, NATIVE

# Setting a candidate up

SETUP_PER_ATOM = 10_000  # of matching it
SETUP_PER_LITERAL = 100  # of its model, for its probers
SETUP_PER_CASE = 30_000  # of lowering a term to the circuit, and loading that
SETUP_PER_TERM, SETUP_PER_OPERAND = 10_000, 2500  # of the model on terms
SETUP_PER_GATE = 6000  # as clauses
SETUP_PER_STATE = 8000  # of a sum's counter, as clauses
SETUP_PER_IMAGE = 5000  # of an atom under a generator, for the model on terms
SETUP_PER_TUPLE = 1000  # of points under a generator, to name the atoms by their points
SETUP_PER_ENTRY = 2  # of a stored chain of stabilizers
SETUP_OF_WITNESSES = 5e7  # the usual cost of rewriting them as disjunctions
SETUP_OF_PREDICATES = 1e8  # and of spelling those out as clauses
SETUP_OF_VIEW, VIEW_PER_MEMBER = 1e7, 100_000  # its constraints are built in Python
SETUP_OF_SAT, SAT_PER_LITERAL = 4e8, 50_000  # importing the solver, and encoding the model
FEW_POINTS = 64  # with more, each tying coset is dear, and tables lead only to spare a circuit
RECODING_GAIN = 4  # times fewer atoms, for it to go before tables, which join equal cells too

# Sampling and running it

NODE_COST = 400  # the core's handling of a node, whatever its step
PROBE_COST = 15_000  # asking for one step from Python
PATH_PER_LITERAL = 50  # since one path propagates the whole model
WORK_PER_SEED = 100  # of listing the seeds within one object
COST_OF_KEPT = 3000  # of an object that clause learning has found: it is only checked and labelled
BACKEND_SLACK = 5e8  # that shallower seeds may cost extra, to leave a named backend more to do


def backend_costs(backend: str) -> tuple[float, float]:
    """Of each call and of each completion. A user's own backend counts as `sat`."""
    if backend in (NATIVE, LATTICE):
        return 0, 0
    return (3e6, 5e5) if backend == "cpsat" else (2e5, 1.5e5)


# Cutting a search that learns clauses

CUBES = 200  # enough for threads and parts, and few enough to learn much in each
DEEPEST_CUBE = 60  # where the cubes stay fewer than that

# Looking for one object, or for a good score to start from

DIVE_FOR_EXAMPLE, DIVE_FOR_SCORE = 300_000_000, 30_000_000  # about what planning would cost
DIVE_PER_LITERAL = 300  # added to them, since one path propagates the whole model
MOST_DIVES = 40  # the step between scores doubles, so these cover any likely range
MOST_CASES_TO_DIVE = 100_000  # with more, building the circuit takes longer than planning
CPSAT_SECONDS = 1.0  # on its own deterministic clock

# Listing the levels above the jobs

LISTING_SHARE = 0.03  # of the search, as for planning
LEAST_LISTING = 2e9  # since each slice of a step that is not listed may repeat most of that step
MOST_LISTING = 1e11  # since every part and every resumed run repeats it
LISTING_UNDER_LIMIT = 1e8  # where the run may end at once
OVERRUN, OVERRUN_SLACK = 10, 2e8  # times its forecast, and on top: then a level is not listed
