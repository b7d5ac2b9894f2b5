name: Loops
description: Quasigroups with an identity, up to isomorphism.
parameters: {n: 6}
sets: {Element: n}
find:
  mul: map from product(Element, Element) to Element
constraints:
  - all(all_different(mul(x, y) for y in Element) for x in Element)
  - all(all_different(mul(x, y) for x in Element) for y in Element)
  - any(all(mul(e, x) == x == mul(x, e) for x in Element) for e in Element)
statistics:
  is_group: all(mul(mul(x, y), z) == mul(x, mul(y, z)) for x, y, z in product(Element, Element, Element))
