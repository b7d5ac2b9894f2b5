name: Mendelsohn triple systems
description: Cyclically ordered triples that hold each ordered pair once, up to isomorphism.
parameters: {v: 10}
sets: {Point: v}
find:
  triple: set of ({(x, y), (y, z), (z, x)} for x, y, z in permutations(Point, 3))
constraints:
  - all(count(T for T in triple if arc in T) == 1 for arc in permutations(Point, 2))
