name: k-colourable graphs
description: The colouring only has to exist.
parameters: {n: 7, k: 3}
sets: {Vertex: n}
find:
  edge: set of subsets(Vertex, 2)
exists:
  colour: map from Vertex to range(k)
constraints:
  - all(colour(x) != colour(y) for x, y in edge)
