name: Families of sets whose sizes add up to n, with a system of distinct representatives
description: The rows that are not empty are the sets, and the columns that are not empty are the points.
parameters: {n: 6}
sets: {Row: n, Point: n}
given:
  used(r): any(has(r, p) for p in Point)
find:
  has: set of product(Row, Point)
constraints:
  - count(has) == n
  - all(any(has(r, p) != has(s, p) for p in Point) for r, s in subsets(Row, 2) if used(r) and used(s))
  - pick <= has
  - all(count(p for p in Point if pick(r, p)) == used(r) for r in Row)
  - all(count(r for r in Row if pick(r, p)) <= 1 for p in Point)
exists:
  pick: set of product(Row, Point)
