name: Digraphs, with loops allowed, that have a path through all n vertices
description: A path has at least one arc.
parameters: {n: 4}
sets: {V: n}
find:
  arc: set of product(V, V)
constraints:
  - n >= 2
  - any(all(arc(path[i], path[i + 1]) for i in range(n - 1)) for path in permutations(V, n))
