name: Binary operations with (xy)y = x and x(yz) = xy
parameters: {n: 4}
sets: {E: n}
find:
  mul: map from product(E, E) to E
constraints:
  - all(mul(mul(x, y), y) == x for x, y in product(E, E))
  - all(mul(x, mul(y, z)) == mul(x, y) for x, y, z in product(E, E, E))
