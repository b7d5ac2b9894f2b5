name: Kei, which are the quandles with (xy)y = x
parameters: {n: 4}
sets: {E: n}
find:
  mul: map from product(E, E) to E
constraints:
  - all(mul(x, x) == x for x in E)
  - all(mul(mul(x, y), y) == x for x, y in product(E, E))
  - all(mul(mul(x, y), z) == mul(mul(x, z), mul(y, z)) for x, y, z in product(E, E, E))
