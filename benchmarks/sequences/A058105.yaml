name: Commutative semigroups with no automorphism but the identity
parameters: {n: 4}
sets: {E: n}
find:
  mul: map from product(E, E) to E
constraints:
  - all(mul(mul(x, y), z) == mul(x, mul(y, z)) for x, y, z in product(E, E, E))
  - all(mul(x, y) == mul(y, x) for x, y in subsets(E, 2))
keep: aut == 1
