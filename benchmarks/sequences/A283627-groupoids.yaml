name: Central groupoids with n * n elements
description: The product xz is the middle vertex of the one walk of two arcs from x to z in A283627.yaml.
parameters: {n: 2}
sets: {E: n * n}
find:
  mul: map from product(E, E) to E
constraints:
  - all(mul(mul(x, y), mul(y, z)) == y for x, y, z in product(E, E, E))
