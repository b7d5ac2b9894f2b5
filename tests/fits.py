"""For each matcher, pass and view, small specs that it takes."""

from near_misses import Fit, Unknown

PAIRS = "for x, y in subsets(V, 2)"
ARCS = "for x, y in permutations(V, 2)"
DEGREE = "count(y for y in V if u(x, y))"
EDGES = Unknown("set", "subsets(V, 2)", ["V"])
DIGRAPH = Unknown("set", "permutations(V, 2)", ("V", "V"))
ON_GRAPHS = [
    "count(u) % 2 == 0",
    "count(u) <= 6",
    "connected(u)",
    "girth(u) >= 4",
    "copies(u, [{0, 1}, {1, 2}, {2, 3}]) == 0",
    "induced_copies(u, [{0, 1}, {1, 2}]) == 0",
    f"any({DEGREE} == 2 for x in V)",
    f"all({DEGREE} != 1 for x in V)",
    f"all(count(z for z in V if u(x, z) and u(y, z)) + u(x, y) <= 1 {PAIRS})",
    f"all(count(z for z in V if u(x, z) or u(y, z)) >= 2 {PAIRS})",
    "all(u(x, y) + u(y, z) + u(x, z) != 1 for x, y, z in subsets(V, 3))",
]
ON_DIGRAPHS = [
    "count(u) >= 3",
    "connected(u)",
    "strongly_connected(u)",
    "girth(u) >= 3",
    f"all({DEGREE} <= 2 for x in V)",
    "all(count(y for y in V if u(y, x)) <= 1 for x in V)",
    "all(count(y for y in V if u(y, x) or u(x, y)) == 2 for x in V)",
    "copies(u, [(0, 1), (0, 2)]) == 0",
]
COLOURS = Unknown("map", "V", None, "range(2)")
TRANSITIVE = "all(u(x, z) for x, y, z in permutations(V, 3) if u(x, y) and u(y, z))"
RELATIONS = [
    Fit("relation neighbourhoods", {"V": 6}, EDGES, [f"all({DEGREE} <= 3 for x in V)"], ON_GRAPHS),
    Fit(
        "neighbourhoods",
        {"V": 6},
        EDGES,
        [
            f"all({DEGREE} == 4 for x in V)",
            f"all(count(z for z in V if u(x, z) and u(y, z)) + 2 * u(x, y) == 4 {PAIRS})",
        ],
        ON_GRAPHS,
    ),
    Fit(
        "relation",
        {"V": 5},
        EDGES,
        ["all(w(x) != w(y) for x, y in u)"],
        [*ON_GRAPHS, "sum(w(x) for x in V) == 2"],
        COLOURS,
    ),
    Fit(
        "relation",
        {"V": 4},
        EDGES,
        ["all(w(x, 0) != w(x, 1) for x in V)", "all(w(x, 0) != w(y, 0) for x, y in u)"],
        [*ON_GRAPHS, f"all(w(x, 0) or w(y, 0) {PAIRS})"],
        Unknown("set", "product(V, range(2))", None),
    ),
    Fit(
        "cycles",
        {"V": 4},
        EDGES,
        ["all_different(w(x) for x in V)", f"all(u(x, y) != u(w(x), w(y)) {PAIRS})"],
        [*ON_GRAPHS, "all(w(x) != x for x in V)"],
        Unknown("map", "V", None, "V"),
    ),
    Fit("order", {"V": 4}, DIGRAPH, ["acyclic(u)", TRANSITIVE], ON_DIGRAPHS),
    Fit(
        "relation",
        {"V": 4},
        DIGRAPH,
        [f"all(u(x, y) != u(y, x) {ARCS})", f"all({DEGREE} >= 1 for x in V)"],
        [*ON_DIGRAPHS, "all(sum(u(x, y) - u(y, x) for y in V) <= 1 for x in V)"],
    ),
    Fit(
        "relation",
        {"V": 4},
        Unknown("map", "product(V, V)", ("V", "V", None), "range(2)"),
        ["all(u(x, x) == 1 for x in V)", f"all(u(x, y) == u(y, x) {ARCS})"],
        [f"all({DEGREE} <= 3 for x in V)", TRANSITIVE, "sum(u(x, y) for x in V for y in V) >= 8"],
    ),
]

MATRIX = Unknown("set", "product(V, C)", ("V", "C"))
TABLE = Unknown("map", "product(V, C)", ("V", "C", None), "range(2)")
SIGNS = Unknown("map", "product(V, C)", ("V", "C", None), "[1, -1]")
ON_COLUMNS = "all(sum(u(x, c) for x in V) == 3 for c in C)"
ON_ROWS = "all(sum(u(x, c) for c in C) == 3 for x in V)"
MEETING = f"all(sum(u(x, c) * u(y, c) for c in C) == 2 {PAIRS})"
ON_MATRICES = [
    ON_COLUMNS.replace("== 3", ">= 2"),
    ON_ROWS.replace("== 3", "<= 2"),
    f"all(count(c for c in C if u(x, c) != u(y, c)) >= 2 {PAIRS})",
    f"all(sum(u(x, c) - u(y, c) for c in C) <= 1 {ARCS})",
    "all(sum(u(x, c) * u(x, d) for x in V) <= 1 for c, d in subsets(C, 2))",
    "any(all(u(x, c) == 1 for x in V) for c in C)",
    "sum(u(x, c) for x in V for c in C) % 2 == 0",
]
SQUARE = {"V": 4, "C": 4}
ORTHOGONAL = f"all(sum(u(x, c) * u(y, c) for c in C) == 0 {PAIRS})"
AGREEING = f"all(count(c for c in C if u(x, c) == u(y, c)) == 2 {PAIRS})"
BY_SIGNS = [
    AGREEING.replace("== 2", "!= 2"),
    ORTHOGONAL.replace("sum(", "abs(sum(").replace(" ==", ") <= 2 +"),
]


def negating(place):
    return lambda m: (*m[:2], -m[2]) if m[place] == 0 else m


MATRICES = [
    Fit("rows side columns implied", SQUARE, MATRIX, [ON_COLUMNS, MEETING], ON_MATRICES),
    Fit("rows implied", SQUARE, MATRIX, [ON_ROWS, MEETING.replace("==", "<=")], ON_MATRICES),
    Fit(
        "rows multiplicities", SQUARE, TABLE, [ON_COLUMNS, MEETING.replace("==", ">=")], ON_MATRICES
    ),
    Fit("implied", SQUARE, MATRIX, [ON_ROWS, ON_COLUMNS.replace("==", "<=")], ON_MATRICES),
    Fit("rows implied", {"V": 4, "C": 3}, MATRIX, [ON_MATRICES[2]], ON_MATRICES),
    Fit("orbit-matrices", SQUARE, MATRIX, [ON_COLUMNS, MEETING], ON_MATRICES, is_prescribed=True),
    Fit(
        "orbit-matrices",
        SQUARE,
        MATRIX,
        [ON_ROWS.replace("== 3", "<= 2"), MEETING.replace("== 2", "<= 1")],
        ON_MATRICES,
        is_prescribed=True,
    ),
    Fit(
        "columns", SQUARE, SIGNS, [ORTHOGONAL], BY_SIGNS, None, {"values_per": "V"}, (negating(0),)
    ),
    Fit("columns", SQUARE, SIGNS, [AGREEING], BY_SIGNS, None, {"values_per": "C"}, (negating(1),)),
    Fit(
        "rows",
        SQUARE,
        SIGNS,
        [AGREEING],
        BY_SIGNS,
        symmetry={"values_per": ["V", "C"]},
        rules=(negating(0), negating(1)),
    ),
    Fit(
        "merged-sets",
        SQUARE,
        MATRIX,
        [f"{ON_ROWS} and {ON_COLUMNS}".replace("== 3", "<= 2")],
        ["count(u) >= 5", MEETING.replace("== 2", "<= 1"), ON_MATRICES[-1]],
        symmetry={"also": ["(x, c) -> (c, x)"]},
        rules=(lambda m: m[::-1],),
    ),
]

TRIPLES = Unknown("set", "subsets(V, 3)", ["V"])
BALANCED = "all(count(B for B in u if T <= B) == 2 for T in subsets(V, 2))"
ON_BLOCKS = [
    "count(u) >= 1",
    "count(u) == 4",
    "all(count(D for D in u if D == B) == 1 for B in u)",
    "all(count(D for D in u if len(D & B) == 2) <= 3 for B in u)",
    "all(count(B for B in u if x in B) <= 5 for x in V)",
    "all(len(A & B) >= 1 for A, B in subsets(u, 2))",
    "any(len(A & B) == 1 for A in u for B in u)",
    "sum(A == B for A in u for B in u) % 4 == 0",
    "len(union(u)) == 4",
]
# The oracle's subsets are sets, so it cannot unpack two copies of a block.
ON_REPEATS = [extra.replace("subsets(u", "permutations(u") for extra in ON_BLOCKS]
OTHER_BALANCES = [
    [BALANCED.replace("== 2", "<= 3"), BALANCED.replace("== 2", "> 2")],
    [BALANCED.replace("== 2", "<= 3"), "count(u) >= 10"],
    [f"not any(sum(x in B and y in B for B in u) != 3 {PAIRS})"],
    [
        f"all(count(B for B in u if x in B or y in B) == 9 {PAIRS})",
        "all(count(B for B in u if x not in B) == 4 for x in V)",
    ],
]
BLOCKS = [
    Fit("slots", {"V": 6}, TRIPLES, [BALANCED], ON_BLOCKS),
    Fit(
        "slots",
        {"V": 4},
        Unknown("multiset", "subsets(V, 3)", ["V"], most=4),
        [BALANCED.replace("== 2", "== 4")],
        ON_REPEATS,
    ),
    Fit(
        "slots",
        {"V": 4},
        Unknown("multiset", "subsets(V, 2)", ["V"], most=3),
        [BALANCED],
        ON_REPEATS,
    ),
    *(Fit("slots", {"V": 5}, TRIPLES, own, ON_BLOCKS) for own in OTHER_BALANCES),
    Fit(
        "slots",
        {"V": 5},
        Unknown("multiset", "[B for B in subsets(V) if len(B) == 4]", ["V"], most=3),
        [BALANCED.replace("(V, 2)", "(V, 3)").replace("== 2", "== 4")],
        ON_REPEATS,
    ),
    Fit("incidence traces", {"V": 6}, TRIPLES, [BALANCED], ON_BLOCKS),
    Fit(
        "derived",
        {"V": 6},
        Unknown("set", "subsets(V, 4)", ["V"]),
        ["all(count(B for B in u if T <= B) >= 1 for T in subsets(V, 3))"],
        [*ON_BLOCKS, BALANCED.replace("== 2", "<= 4")],
    ),
    Fit(
        "derived",
        {"V": 6},
        Unknown("set", "subsets(V, 4)", ["V"]),
        ["all(count(B for B in u if T <= B) == 2 for T in subsets(V, 3))"],
        ON_BLOCKS,
    ),
    Fit("implied", {"V": 6}, TRIPLES, [BALANCED.replace("==", "<="), "count(u) == 10"], ON_BLOCKS),
    Fit("implied", {"V": 6}, TRIPLES, [BALANCED.replace("==", ">="), "count(u) <= 10"], ON_BLOCKS),
    Fit(
        "implied",
        {"V": 6},
        TRIPLES,
        ["all(len(A & B) <= 1 for A, B in subsets(u, 2))", "count(u) >= 5"],
        ON_BLOCKS,
    ),
    Fit(
        "incidence",
        {"V": 4, "C": 3},
        Unknown("set", "product(C, subsets(V, 2))", ("C", ["V"])),
        [
            "all(count(B for d, B in u if d == c and x in B) == 1 for c in C for x in V)",
            "all(count(c for c, B in u if B == T) == 1 for T in subsets(V, 2))",
        ],
        ["count(u) == 6", "all(A != B or c == d for c, A in u for d, B in u)"],
    ),
    Fit(
        "incidence",
        {"V": 3},
        Unknown(
            "multiset",
            "[(x, B) for x in V for B in subsets(V, 2) if x not in B]",
            ("V", ["V"]),
            most=3,
        ),
        ["all(count(B for y, B in u if y == x) == 2 for x in V)"],
        ["count(u) >= 3", "all(count(y for y, B in u if x in B) == 4 for x in V)"],
    ),
    Fit(
        "relations",
        {"V": 4, "C": 4},
        Unknown("map", "C", ("C", ["V"]), "subsets(V, 2)"),
        ["all(count(c for c in C if x in u(c)) == 2 for x in V)"],
        [
            "all(len(u(c) & u(d)) <= 1 for c, d in subsets(C, 2))",
            "any(not u(c) & u(d) for c, d in subsets(C, 2))",
            "all(u(c) != u(d) for c, d in subsets(C, 2))",
            "len(union(u(c) for c in C)) >= 4",
            "any(len(S & T) == 1 for S, T in product([u(c) for c in C], repeat=2))",
            "len({u(c) for c in C}) == 4",
            "all(len(S) == 2 for c, S in u)",
        ],
    ),
]

LATIN = Unknown("map", "product(V, C)", ("V", "C", "S"), "S")
CUBE = {"V": 3, "C": 3, "S": 3}
ON_SQUARES = [
    "all(all_different(u(x, c) for x in V) for c in C)",
    "all(count(x for x in V for c in C if u(x, c) == s) <= 3 for s in S)",
    "any(len(set(u(x, c) for x in V)) == 1 for c in C)",
]
OPERATION = Unknown("map", "product(V, V)", ("V", "V", "V"), "V")
ON_OPERATIONS = [
    "all(u(x, x) == x for x in V)",
    "any(all(u(e, x) == x for x in V) for e in V)",
    "all(u(u(x, y), z) == u(x, u(y, z)) for x in V for y in V for z in V)",
]
MAPS = [
    Fit(
        "implied",
        CUBE,
        LATIN,
        ["all(u(x, c) != u(x, d) for x in V for c, d in subsets(C, 2))"],
        ON_SQUARES,
    ),
    Fit("implied", CUBE, LATIN, ["all(len(set(u(x, c) for c in C)) == 3 for x in V)"], ON_SQUARES),
    Fit(
        "implied",
        CUBE,
        LATIN,
        ["all(count(c for c in C if u(x, c) == s) >= 1 for x in V for s in S)"],
        ON_SQUARES,
    ),
    Fit(
        "equivalents",
        {"V": 3},
        OPERATION,
        [f"all(u(x, y) == u(y, x) {ARCS})", "all(u(x, x) == x for x in V)"],
        [*ON_OPERATIONS, "all(u(x, u(x, y)) == y for x in V for y in V)"],
    ),
    Fit(
        "tables",
        {"V": 3},
        OPERATION,
        [f"all(u(x, y) == u(y, x) {ARCS})", "all(u(x, u(x, y)) == y for x in V for y in V)"],
        ON_OPERATIONS,
    ),
    Fit(
        "equivalents",
        {"V": 4},
        Unknown("map", "permutations(V, 2)", ("V", "V", None), "[-1, 0, 1]"),
        [f"all(u(x, y) + u(y, x) == 0 {ARCS})"],
        [f"all(u(x, y) != 0 {ARCS})", "all(sum(u(x, y) for y in V if y != x) <= 1 for x in V)"],
    ),
    Fit(
        "multiplicities",
        {"V": 4},
        Unknown("map", "subsets(V, 2)", (["V"], None), "range(3)"),
        ["all(sum(u(x, y) for y in V if y != x) <= 3 for x in V)"],
        [f"any(u(x, y) == 1 {PAIRS})", f"sum(u(x, y) * u(x, y) {PAIRS}) >= 4"],
    ),
    Fit(
        "rows",
        {"V": 4},
        Unknown("map", "V", ("V", None), "range(3)"),
        [f"all(u(x) * u(y) >= 1 {PAIRS})", f"all(u(x) * u(y) <= 2 {PAIRS})"],
        [f"all(u(x) * u(y) >= 2 {PAIRS})", f"all(u(x) + u(y) != 2 {PAIRS})"],
    ),
    Fit(
        "tables learning",
        {"V": 4, "C": 3},
        Unknown("map", "subsets(V, 2)", (["V"], "C"), "C"),
        [f"all(u(x, y) in (w(x), w(y)) {PAIRS})"],
        ["all(any(w(x) == c for x in V) for c in C)", f"any(w(x) == w(y) {PAIRS})"],
        Unknown("map", "V", None, "C"),
    ),
]

WITNESSED = [
    Fit(
        "marked-witness",
        {"V": 5},
        EDGES,
        [f"all(u(x, y) == w(x) {PAIRS} if w(x) == w(y))", "count(w) >= 1"],
        [*ON_GRAPHS, "count(w) == 2", f"any(w(x) and w(y) {PAIRS})"],
        Unknown("set", "V", None),
    ),
    Fit(
        "marked-witness",
        {"V": 4},
        DIGRAPH,
        ["all(w(x) != w(y) for x, y in u)", "all(any(w(x) == c for x in V) for c in range(3))"],
        [*ON_DIGRAPHS, "all(w(x) < w(y) for x, y in u)"],
        Unknown("map", "V", None, "range(3)"),
    ),
    Fit(
        "marked-witness",
        {"V": 4},
        EDGES,
        ["all(P in u for P in w)", "all(count(P for P in w if x in P) == 1 for x in V)"],
        [*ON_GRAPHS, "count(u) - count(w) <= 2"],
        EDGES,
    ),
]

FITS = [*RELATIONS, *MATRICES, *BLOCKS, *MAPS, *WITNESSED]
