name: Families of nonempty sets that cover n points, in which the sets through one point are never a proper part of those through another
parameters: {n: 3}
sets: {Point: n}
given:
  parted(p, q): any(p in S and q not in S for S in family)
find:
  family: set of set(S for S in subsets(Point) if len(S) > 0)
constraints:
  - all(any(p in S for S in family) for p in Point)
  - all(parted(p, q) == parted(q, p) for p, q in subsets(Point, 2))
