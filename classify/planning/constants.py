"""The numbers that steer the race. Work is in the core's units, about a nanosecond each.

They change which plan is chosen and never the classes. benchmarks/regret.py measures a change.
"""

# What the race may cost

SCALE = 5e7  # the rivals get the geometric mean of this and of what a better plan could save
BEST_PACE = 10_000  # work for each class that a rival is unlikely to undercut
MOST_FOR_RIVALS = 3e9  # before a run, and as much for the leader: `explain` and every part wait
ENTRY_FEE = 1e7  # matching a candidate, and building its levels and its probers
FIRST_BUDGET = 200_000  # for one level: a few probes, enough to take a trivial search whole
GROWTH = 4  # from one budget to the next, so all earlier turns cost a third of the last
FIRST_PAUSE = 1e8  # of a real run; about what the program takes to start

# How far the evidence is trusted

DOUBT = 50  # the factor by which an untested sample may well fall short
CLEAR_GAIN = 2  # for one way to replace another, since samples differ by this much with no fault
CEILING = 10  # times the best rival's cost: a survey leaves alone the depths that cost more
HOPELESS = 1e40  # no search this long is worth telling from a longer one
FEWEST_FOR_PACE = 10  # classes or jobs, for their pace to mean anything

# The size of a sample

SAMPLES = 5  # of a level; and a survey weighs as much as so many finished jobs
POPULATION = 2000  # nodes of a level that are kept, at most
DRAWS = 32  # from all that a level lists, accepted or not: each costs a labelling
CUBE_BUDGET = 2_000_000  # for one cube of a sample: some hundred conflicts
