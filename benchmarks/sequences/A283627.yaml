name: Square 0/1 matrices of side n * n whose square has 1 everywhere
description: Read as a digraph with loops, there is exactly one walk of two arcs from each vertex to each.
parameters: {n: 2}
sets: {V: n * n}
find:
  arc: set of product(V, V)
constraints:
  - all(count(y for y in V if arc(x, y) and arc(y, z)) == 1 for x, z in product(V, V))
