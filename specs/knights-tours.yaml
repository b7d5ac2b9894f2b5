name: Closed knight's tours
description: On an n x n board, undirected, up to the symmetries of the board.
parameters: {n: 6}
sets:
  Square: product(range(n), range(n))
find:
  move: set of ({a, b} for a, b in subsets(Square, 2) if abs((a[0] - b[0]) * (a[1] - b[1])) == 2)
constraints:
  - all(count(m for m in move if s in m) == 2 for s in Square)
  - connected(move)
symmetry:
  Square:
    generators:
      - (r, c) -> (c, n - 1 - r)
      - (r, c) -> (c, r)
