name: Halves of a 5-(12,6,3) design that are 4-(12,6,6) designs
description: The last step of the proof in docs/reference/published.md that there are none.
parameters: {t: 4, k: 6, index: 6, least: 1, most: 2}
sets: {Point: 2 * k}
find:
  block: set of subsets(Point, k)
  half: set of subsets(Point, k)
constraints:
  - all(count(B for B in half if T <= B) == index for T in subsets(Point, t))
  - all(block(B) == half(B) + half(Point - B) for B in subsets(Point, k))
  - all(least <= count(B for B in half if T <= B) <= most for T in subsets(Point, t + 1))
