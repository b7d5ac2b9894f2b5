name: Monoids that are isomorphic to their opposites, with no automorphism but the identity
parameters: {n: 4}
sets: {E: n}
find:
  mul: map from product(E, E) to E
  one: element of E
exists:
  flip: map from E to E
constraints:
  - all(mul(mul(x, y), z) == mul(x, mul(y, z)) for x, y, z in product(E, E, E))
  - all(mul(one, x) == x and mul(x, one) == x for x in E)
  - all_different(flip(x) for x in E)
  - all(flip(mul(x, y)) == mul(flip(y), flip(x)) for x, y in product(E, E))
keep: aut == 1
