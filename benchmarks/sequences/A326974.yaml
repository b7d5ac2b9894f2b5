name: Families of nonempty sets that cover n points, in which each point is the intersection of its sets
parameters: {n: 3}
sets: {Point: n}
find:
  family: set of set(S for S in subsets(Point) if len(S) > 0)
constraints:
  - all(any(p in S for S in family) for p in Point)
  - all(any(p in S and q not in S for S in family) for p, q in permutations(Point, 2))
