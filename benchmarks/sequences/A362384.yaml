name: Binary operations with x(yz) = xz
parameters: {n: 4}
sets: {E: n}
find:
  mul: map from product(E, E) to E
constraints:
  - all(mul(x, mul(y, z)) == mul(x, z) for x, y, z in product(E, E, E))
