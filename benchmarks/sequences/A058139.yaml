name: Monoids in which exactly three elements have xx = x
parameters: {n: 4}
sets: {E: n}
find:
  mul: map from product(E, E) to E
  one: element of E
constraints:
  - all(mul(mul(x, y), z) == mul(x, mul(y, z)) for x, y, z in product(E, E, E))
  - all(mul(one, x) == x and mul(x, one) == x for x in E)
  - count(x for x in E if mul(x, x) == x) == 3
