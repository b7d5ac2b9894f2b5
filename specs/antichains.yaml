name: Antichains of subsets
description: Sperner families, which are the monotone Boolean functions up to permuting the variables.
parameters: {n: 5}
sets: {Point: n}
find:
  family: set of subsets(Point)
constraints:
  - not any(A < B for A in family for B in family)
