name: Finite topological spaces
description: Families of open sets, closed under union and intersection.
parameters: {n: 5}
sets: {Point: n}
find:
  open: set of subsets(Point)
constraints:
  - set() in open and Point in open
  - all(A | B in open and A & B in open for A, B in subsets(open, 2))
