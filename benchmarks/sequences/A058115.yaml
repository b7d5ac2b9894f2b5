name: Bands with no automorphism but the identity
parameters: {n: 4}
sets: {E: n}
find:
  mul: map from product(E, E) to E
constraints:
  - all(mul(mul(x, y), z) == mul(x, mul(y, z)) for x, y, z in product(E, E, E))
  - all(mul(x, x) == x for x in E)
keep: aut == 1
