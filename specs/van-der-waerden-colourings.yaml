name: Colourings of 0..n-1 with no one-coloured arithmetic progression of length k
description: Up to reversal and renaming the colours. There are none from the van der Waerden number on.
parameters: {n: 27, k: 3, colours: 3}
sets: {Position: n, Colour: colours}
find:
  colour: map from Position to Colour
constraints:
  - all(any(colour(a + i * d) != c for i in range(k))
        for c in Colour for d in range(1, n) for a in range(n - (k - 1) * d))
symmetry:
  Position:
    generators:
      - x -> n - 1 - x
