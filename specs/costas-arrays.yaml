name: Costas arrays
description: Permutation matrices whose dots have distinct displacement vectors, up to the symmetries of the square.
parameters: {n: 10}
sets:
  Cell: product(range(n), range(n))
find:
  dot: set of Cell
constraints:
  - all(count(c for r, c in dot if r == i) == 1 for i in range(n))
  - all(count(r for r, c in dot if c == i) == 1 for i in range(n))
  - all_different((b[0] - a[0], b[1] - a[1]) for a, b in subsets(dot, 2))
symmetry:
  Cell:
    generators:
      - (r, c) -> (c, n - 1 - r)
      - (r, c) -> (c, r)
