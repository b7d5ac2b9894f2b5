name: Linear spaces
description: Any two points lie on exactly one line, and a line has at least two points.
parameters: {v: 9}
sets: {Point: v}
find:
  line: set of (L for L in subsets(Point) if len(L) >= 2)
constraints:
  - all(count(L for L in line if pair <= L) == 1 for pair in subsets(Point, 2))
