name: Connected cubic graphs on 2n vertices with no induced claw
description: In a cubic graph, a vertex is the centre of no claw if and only if it is in a triangle.
parameters: {n: 6}
sets: {V: 2 * n}
find:
  edge: set of subsets(V, 2)
constraints:
  - all(count(e for e in edge if v in e) == 3 for v in V)
  - all(any(edge(v, x) and edge(v, y) and edge(x, y) for x, y in subsets(V, 2)) for v in V)
  - connected(edge)
