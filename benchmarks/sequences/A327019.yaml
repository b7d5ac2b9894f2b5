name: Families of sets whose sizes add up to n, in which each point is the intersection of its sets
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
  - all(any(has(r, p) and not has(r, q) for r in Row) for p, q in permutations(Point, 2)
        if any(has(r, p) for r in Row))
