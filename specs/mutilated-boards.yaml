name: Domino tilings of a board without two opposite corners
description: Up to a half turn. There are none where rows + columns is even, which is hard to see by backtracking.
parameters: {rows: 6, columns: 14}
sets:
  Square: set(product(range(rows), range(columns))) - {(0, 0), (rows - 1, columns - 1)}
find:
  domino: set of ({a, b} for a, b in subsets(Square, 2) if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1)
constraints:
  - all(count(d for d in domino if s in d) == 1 for s in Square)
symmetry:
  Square:
    generators:
      - (r, c) -> (rows - 1 - r, columns - 1 - c)
