# Families, each in two or three natural wordings with the same classes. wordings.py times them.

2-(10,3,2) designs:
  blocks:
    sets: {P: 10}
    find: {b: "multiset of subsets(P, 3)"}
    constraints: ["all(count(B for B in b if x in B and y in B) == 2 for x, y in subsets(P, 2))"]
  0/1 table:
    sets: {P: 10, B: 30}
    find: {m: "map from product(P, B) to range(2)"}
    constraints:
      - all(sum(m(x, j) for x in P) == 3 for j in B)
      - all(sum(m(x, j) * m(y, j) for j in B) == 2 for x, y in subsets(P, 2))
  numbered blocks:
    sets: {P: 10, B: 30}
    find: {b: "map from B to subsets(P, 3)"}
    constraints: ["all(count(j for j in B if T <= b(j)) == 2 for T in subsets(P, 2))"]

One-factorizations of K10:
  colouring:
    sets: {V: 10, C: 9}
    find: {c: "map from subsets(V, 2) to C"}
    constraints: ["all(all_different(c(x, y) for y in V if y != x) for x in V)"]
  matches in rounds:
    sets: {V: 10, R: 9}
    find: {m: "set of product(R, subsets(V, 2))"}
    constraints:
      - all(count(e for s, e in m if s == r and x in e) == 1 for r in R for x in V)
      - all(count(r for r in R if m(r, e)) == 1 for e in subsets(V, 2))
  opponents:
    sets: {V: 10, R: 9}
    find: {o: "map from product(R, V) to V"}
    constraints:
      - all(o(r, x) != x and o(r, o(r, x)) == x for r in R for x in V)
      - all(all_different(o(r, x) for r in R) for x in V)

Latin squares of order 7:
  table:
    sets: {R: 7, C: 7, S: 7}
    find: {L: "map from product(R, C) to S"}
    constraints:
      - all(all_different(L(r, c) for c in C) for r in R)
      - all(all_different(L(r, c) for r in R) for c in C)
  triples:
    sets: {R: 7, C: 7, S: 7}
    find: {t: "set of product(R, C, S)"}
    constraints:
      - all(sum(t(r, c, s) for s in S) == 1 for r in R for c in C)
      - all(sum(t(r, c, s) for c in C) == 1 for r in R for s in S)
      - all(sum(t(r, c, s) for r in R) == 1 for c in C for s in S)
  every symbol occurs:
    sets: {R: 7, C: 7, S: 7}
    find: {L: "map from product(R, C) to S"}
    constraints:
      - all(any(L(r, c) == s for c in C) for r in R for s in S)
      - all(any(L(r, c) == s for r in R) for c in C for s in S)

Binary (7, 9, 3) codes:
  words:
    sets: {Letter: 14}
    given: {places: "chunks(Letter, 2)"}
    find: {w: set of transversals(places)}
    constraints: ["count(w) == 9", "all(len(a - b) >= 3 for a, b in subsets(w, 2))"]
    symmetry: {Letter: {preserve: places}}
  table:
    sets: {W: 9, I: 7}
    find: {m: "map from product(W, I) to range(2)"}
    constraints: ["all(count(i for i in I if m(a, i) != m(b, i)) >= 3 for a, b in subsets(W, 2))"]
    symmetry: {m: {values_per: I}}

Packings of 15 triples on 11 points:
  pairs covered:
    sets: {P: 11}
    find: {b: "set of subsets(P, 3)"}
    constraints: ["count(b) == 15", "all(count(B for B in b if T <= B) <= 1 for T in subsets(P, 2))"]
  blocks meeting:
    sets: {P: 11}
    find: {b: "set of subsets(P, 3)"}
    constraints: ["count(b) == 15", "all(len(A & B) <= 1 for A, B in subsets(b, 2))"]
  constant-weight code:
    sets: {W: 15, I: 11}
    find: {m: "set of product(W, I)"}
    constraints:
      - all(count(i for i in I if m(a, i)) == 3 for a in W)
      - all(count(i for i in I if m(a, i) != m(b, i)) >= 4 for a, b in subsets(W, 2))

10 x 10 matrices with line sums 3:
  relation:
    sets: {R: 10, C: 10}
    find: {m: "set of product(R, C)"}
    constraints:
      - all(count(c for c in C if m(r, c)) == 3 for r in R)
      - all(count(r for r in R if m(r, c)) == 3 for c in C)
  0/1 table:
    sets: {R: 10, C: 10}
    find: {m: "map from product(R, C) to range(2)"}
    constraints:
      - all(sum(m(r, c) for c in C) == 3 for r in R)
      - all(sum(m(r, c) for r in R) == 3 for c in C)
  hypergraph:
    sets: {R: 10}
    find: {b: "multiset of subsets(R, 3)"}
    constraints: ["all(count(B for B in b if r in B) == 3 for r in R)"]

Cubic multigraphs on 14 vertices:
  edges:
    sets: {V: 14}
    find: {e: "multiset of subsets(V, 2)"}
    constraints: ["all(count(P for P in e if x in P) == 3 for x in V)"]
  multiplicities:
    sets: {V: 14}
    find: {m: "map from subsets(V, 2) to range(4)"}
    constraints: ["all(sum(m(x, y) for y in V if y != x) == 3 for x in V)"]
  symmetric matrix:
    sets: {V: 14}
    find: {m: "map from product(V, V) to range(4)"}
    constraints:
      - all(m(x, x) == 0 and m(x, y) == m(y, x) for x in V for y in V)
      - all(sum(m(x, y) for y in V) == 3 for x in V)

Monotone Boolean functions of 6 variables:
  antichain:
    sets: {V: 6}
    find: {a: set of subsets(V)}
    constraints: ["not any(A < B for A in a for B in a)"]
  complex:
    sets: {V: 6}
    find: {a: set of subsets(V)}
    constraints: ["all(A - {x} in a for A in a for x in A)"]
  truth table:
    sets: {V: 6}
    find: {f: map from subsets(V) to range(2)}
    constraints: ["all(f(A) <= f(A | {x}) for A in subsets(V) for x in V)"]

Maps of 12 points to themselves:
  map:
    sets: {V: 12}
    find: {f: map from V to V}
  digraph:
    sets: {V: 12}
    find: {e: "set of product(V, V)"}
    constraints: ["all(count(y for y in V if e(x, y)) == 1 for x in V)"]

Semilattices of order 9:
  operation:
    sets: {V: 9}
    find: {m: "map from product(V, V) to V"}
    constraints:
      - all(m(x, x) == x and m(x, y) == m(y, x) for x in V for y in V)
      - all(m(m(x, y), z) == m(x, m(y, z)) for x, y, z in product(V, V, V))
  order:
    sets: {V: 9}
    find: {le: "set of product(V, V)"}
    constraints:
      - all((le(x, y) and le(y, x)) == (x == y) for x in V for y in V)
      - all(le(x, z) for x, y in le for z in V if le(y, z))
      - all(any(le(m, x) and le(m, y) and all(le(z, m) for z in V if le(z, x) and le(z, y)) for m in V)
            for x, y in subsets(V, 2))

STS(15):
  blocks:
    sets: {P: 15}
    find: {b: "set of subsets(P, 3)"}
    constraints: ["all(count(B for B in b if T <= B) == 1 for T in subsets(P, 2))"]
  quasigroup:
    sets: {P: 15}
    find: {m: "map from product(P, P) to P"}
    constraints:
      - all(m(x, x) == x and m(x, y) == m(y, x) and m(x, m(x, y)) == y for x in P for y in P)
  indicator:
    sets: {P: 15}
    find: {b: "map from subsets(P, 3) to range(2)"}
    constraints: ["all(sum(b(B) for B in subsets(P, 3) if T <= B) == 1 for T in subsets(P, 2))"]

2-(13,4,2) designs:
  blocks:
    sets: {P: 13}
    find: {b: "multiset of subsets(P, 4)"}
    constraints: ["all(count(B for B in b if T <= B) == 2 for T in subsets(P, 2))"]
  multiplicities:
    sets: {P: 13}
    find: {b: "map from subsets(P, 4) to range(3)"}
    constraints: ["all(sum(b(B) for B in subsets(P, 4) if T <= B) == 2 for T in subsets(P, 2))"]
  numbered blocks:
    sets: {P: 13, B: 26}
    find: {b: "map from B to subsets(P, 4)"}
    constraints: ["all(count(j for j in B if T <= b(j)) == 2 for T in subsets(P, 2))"]

Cubic graphs on 20 vertices:
  edges:
    sets: {V: 20}
    find: {e: "set of subsets(V, 2)"}
    constraints: ["all(count(P for P in e if x in P) == 3 for x in V)"]
  neighbourhoods:
    sets: {V: 20}
    find: {N: map from V to subsets(V)}
    constraints:
      - all(len(N(x)) == 3 and x not in N(x) for x in V)
      - all(x in N(y) for x in V for y in N(x))
  multigraph with no 2-cycle:
    sets: {V: 20}
    find: {e: "multiset of subsets(V, 2)"}
    constraints: ["all(count(P for P in e if x in P) == 3 for x in V)", "girth(e) >= 3"]

Tournaments on 10 vertices:
  arcs:
    sets: {V: 10}
    find: {a: "set of permutations(V, 2)"}
    constraints: ["all(a(x, y) != a(y, x) for x, y in subsets(V, 2))"]
  winners:
    sets: {V: 10}
    find: {w: "map from subsets(V, 2) to V"}
    constraints: ["all(w(P) in P for P in subsets(V, 2))"]
  skew matrix:
    sets: {V: 10}
    find: {m: "map from product(V, V) to [-1, 0, 1]"}
    constraints: ["all(m(x, y) == -m(y, x) and (m(x, y) == 0) == (x == y) for x in V for y in V)"]

4 x 8 Latin rectangles:
  all different:
    sets: {R: 4, C: 8, S: 8}
    find: {L: "map from product(R, C) to S"}
    constraints:
      - all(all_different(L(r, c) for c in C) for r in R)
      - all(all_different(L(r, c) for r in R) for c in C)
  two by two:
    sets: {R: 4, C: 8, S: 8}
    find: {L: "map from product(R, C) to S"}
    constraints:
      - all(L(r, c) != L(r, d) for c, d in subsets(C, 2) for r in R)
      - all(L(r, c) != L(s, c) for r, s in subsets(R, 2) for c in C)
  sets of symbols:
    sets: {R: 4, C: 8, S: 8}
    find: {L: "map from product(R, C) to S"}
    constraints:
      - all(len({L(r, c) for c in C}) == 8 for r in R)
      - all(len({L(r, c) for r in R}) == 4 for c in C)

Hadamard matrices of order 16:
  orthogonal rows:
    sets: {R: 16, C: 16}
    find: {h: "map from product(R, C) to [-1, 1]"}
    constraints: ["all(sum(h(r, c) * h(s, c) for c in C) == 0 for r, s in subsets(R, 2))"]
    symmetry: {h: {values_per: [R, C]}}
  columns that agree in half:
    sets: {R: 16, C: 16}
    find: {h: "map from product(R, C) to range(2)"}
    constraints: ["all(count(r for r in R if h(r, c) == h(r, d)) == 8 for c, d in subsets(C, 2))"]
    symmetry: {h: {values_per: [R, C]}}
