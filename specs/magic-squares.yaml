name: Magic squares
description: The numbers 1 to n * n with equal sums in rows, columns and diagonals, up to the symmetries of the square.
parameters: {n: 4}
sets:
  Cell: product(range(n), range(n))
given:
  total: n * (n * n + 1) // 2
find:
  entry: map from Cell to range(1, n * n + 1)
constraints:
  - all_different(entry(cell) for cell in Cell)
  - all(sum(entry(i, j) for j in range(n)) == total for i in range(n))
  - all(sum(entry(j, i) for j in range(n)) == total for i in range(n))
  - sum(entry(i, i) for i in range(n)) == total
  - sum(entry(i, n - 1 - i) for i in range(n)) == total
symmetry:
  Cell:
    generators:
      - (r, c) -> (c, n - 1 - r)
      - (r, c) -> (c, r)
