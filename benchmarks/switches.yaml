# For each switch, a row that misses it; switches.py times them. A row is a bundled spec with its
# parameters, a wording from wordings.yaml, or a spec of its own. A sentence says why there is none.

quantifiers:
  name: Graphs on 22 vertices with 3 edges that meet every 7-set
  sets: {V: 22}
  find: {e: "set of subsets(V, 2)"}
  constraints: ["count(e) <= 3", "all(any(P in e for P in subsets(K, 2)) for K in subsets(V, 7))"]
unlisted-orbits: {bundled: designs-with-psl t=5 q=23 k=6 index=1}
slots: {bundled: designs v=19 k=9 index=4}
relations:
  name: 2-(15,7,3) designs as numbered blocks
  sets: {P: 15, B: 15}
  find: {b: "map from B to subsets(P, 7)"}
  constraints: ["all(count(j for j in B if T <= b(j)) == 3 for T in subsets(P, 2))"]
all-different: {family: 4 x 8 Latin rectangles, wording: two by two}
pigeonholes: {family: Latin squares of order 7, wording: every symbol occurs}
guises: {bundled: sign-matrices n=12}
implied-sums: {bundled: designs-by-incidence v=19 k=9 index=4}
kramer-mesner: A prescribed group cannot do without it

multiplicities: {family: "2-(13,4,2) designs", wording: multiplicities}
equivalents: {family: STS(15), wording: quasigroup}
incidence: {bundled: resolutions v=9 k=3 index=3}
columns: {bundled: designs-by-incidence v=15 k=3 index=1}
orbit-matrices: {bundled: symmetric-designs-with-automorphism v=31 k=10 index=3 p=7 f=3}
merged-sets: {bundled: latin-square-main-classes n=8}
marked-witness:
  name: Graphs on 14 vertices with two unicyclic components
  sets: {V: 14}
  find: {e: "set of subsets(V, 2)"}
  exists: {part: set of V}
  constraints:
    - 0 < count(part) < 14 and count(e) == 14
    - all((x in part) == (y in part) for x, y in e)
    - connected(e, on=part) and connected(e, on=(x for x in V if x not in part))
    - count((x, y) for x, y in e if x in part and y in part) == count(part)

self-dual: {bundled: self-dual-codes n=24}
subcodes: A subspace cannot do without it
cycles: {bundled: self-complementary-graphs n=12}
order: {bundled: posets n=10}
neighbourhoods: {bundled: regular-graphs n=18 k=3}
relation: {bundled: tournaments n=10}
rows: {bundled: hadamard-matrices n=16}
side: {bundled: bicoloured-graphs n=6}
tables: {bundled: monoids n=7}
points: {bundled: complete-arcs q=13}
traces: {bundled: designs v=7 k=3 index=8}
derived: {bundled: simple-designs t=3 v=10 k=4 index=3}
elements: {bundled: one-factorizations n=10}
members: "It adds members where `orbitwise` cannot: with `--verify`, `automorphisms` or an outside solver"
lattice: {bundled: designs-with-a-fixed-point}
learning: {bundled: ramsey-graphs n=17 s=4 t=4}
orderly: It is `--method orderly`, which the planner never chooses


hereditary: It needs Python code, which a row has not
choice-sums: {bundled: magic-squares n=4}
parities:
  name: Ways to put out all the lights of a 19 x 19 board
  sets: {Cell: "product(range(19), range(19))"}
  find: {pressed: set of Cell}
  constraints: ["all(count(d for d in pressed if abs(c[0] - d[0]) + abs(c[1] - d[1]) <= 1) % 2 == 1 for c in Cell)"]
  symmetry: {Cell: {generators: ["(r, c) -> (c, 18 - r)", "(r, c) -> (c, r)"]}}
early-predicates: {bundled: triangulations n=11}
connectivity: {bundled: polyominoes n=8}
early-witnesses: {bundled: colourable-graphs n=9 k=3}
early-images: {bundled: ramsey-graphs n=17 s=3 t=6}
pasch-bound: It pays on STS(19), whose estimate is about 1.6 times as long without it
beaten-rows: {bundled: designs v=19 k=9 index=4}
degree-sequences: {bundled: trees n=18}
eigenvalues: {bundled: strongly-regular-graphs n=27 k=16 lambda=10 mu=8}

witness-memory: {bundled: colourable-graphs n=9 k=3}
witness-lookups:
  name: Asymmetric trees on 15 vertices
  sets: {V: 15}
  find: {e: "set of subsets(V, 2)"}
  constraints: [connected(e), count(e) == 14]
  never:
    - exists: {p: map from V to V}
      constraints:
        - all_different(p(x) for x in V) and any(p(x) != x for x in V)
        - all(e(p(x), p(y)) for x, y in e)
dormant-clauses: {bundled: ramsey-graphs n=17 s=3 t=6}
meet-in-the-middle: {bundled: hadamard-matrices n=20}
element-lists: {bundled: steiner-triple-systems-with-automorphism v=19 p=2 f=7}
twins:
  name: Five triples on 14 points, grown point by point
  sets: {P: 14}
  find: {t: "set of subsets(P, 3)"}
  constraints: ["count(t) == 5"]
  search: {grow: P}
pasch-counts: {bundled: one-factorizations n=10}
cycle-invariant: {bundled: steiner-triple-systems v=15}
pair-invariant: {bundled: designs v=10 k=3 index=2}
early-never:
  name: Graphs on 13 vertices with no path on 5
  sets: {V: 13}
  find: {e: "set of subsets(V, 2)"}
  never:
    - exists: {p: map from range(5) to V}
      constraints: ["all_different(p(i) for i in range(5))", "all({p(i), p(i + 1)} in e for i in range(4))"]
needed-members:
  name: Minimal strong digraphs on 8 vertices
  sets: {V: 8}
  find: {a: "set of permutations(V, 2)"}
  constraints: [strongly_connected(a)]
  minimal: a
peeling:
  name: 12 x 12 matrices of whole numbers with sum 12
  sets: {Row: 12, Column: 12}
  find: {entry: "map from product(Row, Column) to range(13)"}
  constraints: ["sum(entry(r, c) for r in Row for c in Column) == 12"]
orbitwise:
  name: Graphs with 10 edges and a root
  sets: {V: 21}
  find: {e: "set of subsets(V, 2)", root: element of V}
  constraints: [count(e) == 10]
