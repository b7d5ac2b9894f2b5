name: Bands that are isomorphic to their opposites
parameters: {n: 4}
sets: {E: n}
find:
  mul: map from product(E, E) to E
exists:
  flip: map from E to E
constraints:
  - all(mul(mul(x, y), z) == mul(x, mul(y, z)) for x, y, z in product(E, E, E))
  - all(mul(x, x) == x for x in E)
  - all_different(flip(x) for x in E)
  - all(flip(mul(x, y)) == mul(flip(y), flip(x)) for x, y in product(E, E))
