"""Random expressions over the whole language, and their values by CPython's own `eval`.

Nothing here comes from classify. The functions are written from docs/reference/language.md.
"""

import ast
import itertools
import math
import random
from fractions import Fraction

V = (0, 1, 2)


def key(value):
    if isinstance(value, frozenset):
        return 2, sorted(map(key, frozenset.__iter__(value)))
    return (1, list(map(key, value))) if isinstance(value, tuple) else (0, value)


class Set(frozenset):
    """Read in increasing order, unless it was listed in another."""

    order = None

    def __iter__(self):
        return iter(self.order or sorted(frozenset.__iter__(self), key=key))

    def __getitem__(self, position):
        return tuple(self)[position]

    def __call__(self, *parts):
        return (parts[0] if len(parts) == 1 else frozenset(parts)) in self


class Arcs(Set):
    def __call__(self, *parts):
        return parts in self


class Multiset(tuple):
    def __call__(self, member):
        return self.count(member)


class Map(Set):
    def __call__(self, argument):
        return dict(iter(self))[argument]


def listed(items):
    items = tuple(items)
    if len(set(items)) < len(items):
        return items
    result = Set(items)
    result.order = items
    return result


def subsets(items, size=None):
    items = tuple(items)
    sizes = range(len(items) + 1) if size is None else [size]
    groups = (group for k in sizes for group in itertools.combinations(items, k))
    return listed(Set(g) if len(set(g)) == len(g) else tuple(sorted(g, key=key)) for g in groups)


def within(edges, on):
    vertices = set(V if on is None else on)
    return vertices, [edge for edge in edges if set(edge) <= vertices]


def reaches_all(vertices, arcs):
    reached = {(v, v) for v in vertices} | set(arcs)
    for via, a, b in itertools.product(vertices, repeat=3):
        if (a, via) in reached and (via, b) in reached:
            reached.add((a, b))
    return len(reached) == len(vertices) ** 2


def both_ways(edges):
    return [pair for edge in edges for pair in itertools.permutations(edge)]


def arcs_of(edges):
    return [arc for edge in edges for arc in ([edge] if type(edge) is tuple else both_ways([edge]))]


def connected(edges, on=None):
    vertices, edges = within(edges, on)
    return reaches_all(vertices, both_ways(edges))


def strongly_connected(edges, on=None):
    vertices, edges = within(edges, on)
    return reaches_all(vertices, arcs_of(edges))


def girth(edges, on=None):
    vertices, edges = within(edges, on)
    arcs = arcs_of(edges)
    for length in range(2 if edges and type(edges[0]) is tuple else 3, len(vertices) + 1):
        for walk in itertools.permutations(vertices, length):
            if all(arc in arcs for arc in zip(walk, walk[1:] + walk[:1])):
                return length
    return math.inf


def bipartite(edges, on=None):
    _, edges = within(edges, on)
    colourings = itertools.product((0, 1), repeat=len(V))
    return any(all(side[a] != side[b] for a, b in edges) for side in colourings)


def copies(edges, pattern, on=None, *, induced=False):
    _, edges = within(edges, on)
    points = sorted({point for edge in pattern for point in edge})
    found = set()
    for images in itertools.permutations(V, len(points)):
        image = {type(edge)(images[points.index(p)] for p in edge) for edge in pattern}
        inside = {edge for edge in edges if set(edge) <= set(images)}
        if image == inside if induced else image <= inside:
            found.add(frozenset(image))
    return len(found)


def distance(edges, x, y, on=None):
    vertices, edges = within(edges, on)
    reached = {x} & vertices
    for steps in range(len(V)):
        if y in reached:
            return steps
        reached |= {head for tail, head in arcs_of(edges) if tail in reached}
    return math.inf


def components(edges, on=None):
    vertices, edges = within(edges, on)
    edges = [frozenset(edge) for edge in edges if len(set(edge)) > 1]  # a loop joins nothing
    return sum(all(distance(edges, x, y) == math.inf for y in vertices if y < x) for x in vertices)


def tally(items):
    items = list(items)
    return tuple((value, items.count(value)) for value in sorted(set(items), key=key))


def all_different(*items):
    items = tuple(items[0] if len(items) == 1 else items)
    return len(set(items)) == len(items)


def det(rows):
    rows = list(map(tuple, rows))
    return sum(
        (-1) ** sum(a > b for a, b in itertools.combinations(order, 2))
        * math.prod(row[i] for row, i in zip(rows, order))
        for order in itertools.permutations(range(len(rows)))
    )


def rank(rows):
    """The most rows whose Gram matrix is not singular."""
    rows = list(map(tuple, rows))
    return max(
        k
        for k in range(len(rows) + 1)
        for own in itertools.combinations(rows, k)
        if det([[sum(a * b for a, b in zip(x, y)) for y in own] for x in own])
    )


def whole(number):
    return int(number) if type(number) is Fraction and number.denominator == 1 else number


FUNCTIONS = {
    "V": Set(V), "Set": Set, "set": Set, "tuple": tuple, "list": tuple, "all": all, "any": any,
    "sum": sum, "min": min, "max": max, "abs": abs, "int": int, "gcd": math.gcd,
    "range": lambda *bounds: tuple(range(*bounds)),
    "sorted": lambda items: tuple(sorted(items, key=key)),
    "zip": lambda *columns: tuple(zip(*columns, strict=True)),
    "len": lambda items: len(tuple(items)), "count": lambda items: len(tuple(items)),
    "union": lambda sets: Set(x for items in sets for x in items),
    "product": lambda *factors: listed(itertools.product(*factors)),
    "permutations": lambda items, k=None: listed(itertools.permutations(items, k)),
    "chunks": lambda items, k: listed(Set(items[i : i + k]) for i in range(0, len(items), k)),
    "transversals": lambda parts: listed(dict.fromkeys(map(Set, itertools.product(*parts)))),
    "subsets": subsets, "all_different": all_different, "connected": connected,
    "strongly_connected": strongly_connected, "girth": girth, "bipartite": bipartite,
    "acyclic": lambda edges, on=None: girth(edges, on) == math.inf,
    "planar": lambda edges, on=None: len(within(edges, on)[0]) < 5,
    "copies": copies,
    "induced_copies": lambda edges, pattern, on=None: copies(edges, pattern, on, induced=True),
    "as_set": lambda value: Set(value) if type(value) is frozenset else whole(value),
    "prod": math.prod, "factorial": math.factorial, "comb": math.comb, "isqrt": math.isqrt,
    "lcm": lambda *items: math.lcm(*(items[0] if len(items) == 1 else items)),
    "det": det, "rank": rank, "Fraction": lambda x: x if x == math.inf else Fraction(x),
    "distance": distance, "components": components, "tally": tally,
}  # fmt: skip


class Dialect(ast.NodeTransformer):
    """Lists are tuples, sets have an order, and `implies` reads its second part only if needed."""

    def visit(self, node):
        node = self.generic_visit(node)
        if isinstance(node, ast.Constant) and isinstance(node.value, float):
            return ast.Call(ast.Name("Fraction", ast.Load()), [ast.Constant(str(node.value))], [])
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Div):
            node.left = ast.Call(ast.Name("Fraction", ast.Load()), [node.left], [])
        wrapper = {ast.Set: "Set", ast.SetComp: "Set", ast.BinOp: "as_set"}.get(type(node))
        if isinstance(node, ast.List | ast.ListComp):
            wrapper = "tuple"
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "implies":
            return ast.BoolOp(ast.Or(), [ast.UnaryOp(ast.Not(), node.args[0]), node.args[1]])
        return ast.Call(ast.Name(wrapper, ast.Load()), [node], []) if wrapper else node


def evaluator(text):
    tree = ast.fix_missing_locations(Dialect().visit(ast.parse(text, mode="eval")))
    code = compile(tree, "<expression>", "eval")
    return lambda unknowns: eval(code, {"__builtins__": {}, **FUNCTIONS, **unknowns})


def every(kind, members):
    return [
        kind(chosen)
        for k in range(len(members) + 1)
        for chosen in itertools.combinations(members, k)
    ]


def maps(keys, values):
    return [Map(zip(keys, images)) for images in itertools.product(values, repeat=len(keys))]


PAIRS = [Set(pair) for pair in itertools.combinations(V, 2)]
UNKNOWNS = {
    "u": ("set of V", every(Set, V)),
    "e": ("set of subsets(V, 2)", every(Set, PAIRS)),
    "a": ("set of permutations(V, 2)", every(Arcs, list(itertools.permutations(V, 2)))),
    "f": ("map from V to V", maps(V, V)),
    "g": ("map from range(2) to [2, -1, 0]", maps((0, 1), (2, -1, 0))),
    "s": ("map from range(1) to [{V[1], V[2]}, {V[0], V[1]}, {V[2]}]",
          maps((0,), [Set({1, 2}), Set({0, 1}), Set({2})])),
    "z": ("element of V", V),
    "m": ("multiset of range(2)",
          [Multiset((0,) * i + (1,) * j) for i in range(3) for j in range(3)]),
}  # fmt: skip

# Each capital stands for a random expression: Number, Point, Truth, Set, List, Edges, Arcs, pair
# (Couple). After a colon, `x` and `y` are loop variables in it. A form may need an unknown first.
LEAVES = {
    "N": ["0", "1", "2", "-1", "3", "g|g(0)", "g|g(1)", "m|m(0)", "m|count(m)", "u|count(u)", "$P"],
    "P": ["V[0]", "V[1]", "V[2]", "z|z", "f|f(V[0])", "f|f(V[2])"],
    "T": ["True", "u|u(0)", "u|u($P)", "e|e($P, $P)", "a|a($P, $P)", "$N < $N", "$N == $N"],
    "S": ["V", "{V[0], V[2]}", "u|u", "u|u", "s|s(0)", "s|s(0)", "{$P}"],
    "L": ["range(2)", "[2, 0]", "[$N, $N]", "g|[g(0), g(1)]", "f|[f(v) for v in V]", "m|m"],
    "E": ["subsets(V, 2)", "e|e", "e|e", "subsets($S, 2)"],
    "A": ["permutations(V, 2)", "a|a", "a|a", "permutations($S, 2)"],
    "C": ["($N, $N)"],
}
FORMS = {
    "N": [
        *(f"$N {op} $N" for op in ("+", "-", "*", "//", "%", "&", "|", "^", "and", "or")),
        "$N ** 2", "$N << 1", "$N >> 1", "-$N", "abs($N)", "gcd($N, $N)", "int($T)", "$T + $T",
        "$N if $T else $N", "6 // $N if $T else 0", "count($S)", "len($L)", "len($E)", "sum($L)",
        "min($L, default=7)", "max($S, default=-2)", "max($N, $N)", "min($S)", "$L[$N]", "$C[$N]",
        "sum($N: for x in $L)", "sum($N: for x in $S if $T:)", "count(x for x in $L if $T:)",
        "sum($N:: for x, y in subsets($L, 2))", "sum($N:: for x, y in $E)", "sorted($S)[0]",
        "sum($N:: for x, y in zip($C, $C))", "len(subsets($S))", "len(permutations($S))",
        "count(product($S, $L))", "len(transversals(chunks(V, 1)))", "min(girth($E), 9)",
        "copies($E, [{0, 1}, {1, 2}], on=$S)", "induced_copies($A, [(0, 1)])", "sum($L[$N:])",
        "f|sum($N:: for x, y in f if $T::)", "g|sum(6 // y for x, y in g if g(x) != 0)",
        "sum(len(p - q) for p, q in subsets([$S, $S], 2))", "m|m($N)",
    ],
    "P": ["f|f($P)", "V[$N % 3]", "$P if $T else $P", "max($S, default=V[0])"],
    "T": [
        *(f"$N {op} $N" for op in ("==", "!=", "<", "<=", ">", ">=")),
        *(f"$S {op} $S" for op in ("==", "!=", "<", "<=", ">", ">=")),
        "$C == $C", "$C < $C", "$N < $N <= $N", "not $T", "not $N", "not $S", "$T and $T",
        "$T or $T", "implies($T, $T)", "$T if $T else $T", "$N in $L", "$N not in $S", "$P in $S",
        "all($T: for x in $L)", "any($T: for x in $S)", "all($T: for x in $S if $T:)",
        "any($T:: for x, y in $A)", "all($T:: for x, y in product($S, $L))", "all_different($L)",
        "all_different($N, $N, $N)", "all_different([$S, $S])", "$S in subsets($L, 2)",
        "any(p == $S for p in subsets($L, 2))", "any($T:: for x, y in subsets($L, 2))",
        "tuple($S) in [(0, 1), (2,), (0, 2)]", "sorted($L) == $C", "$C in $A", "$S in $E",
        "$E == $E", "$E <= $E",
        *(
            f"{name}({edges}{on})"
            for name in ("connected", "strongly_connected", "acyclic", "bipartite", "planar")
            for edges, on in (("$E", ""), ("$A", ", on=$S"), ("$E", ", on=$S"))
        ),
        "girth($A) == $N", "girth($E, on=$S) > $N", "copies($A, [(0, 1), (1, 2)]) >= $N",
    ],
    "S": [
        *(f"$S {op} $S" for op in "&|-^"),
        "{x for x in $S if $T:}", "set($P for x in $L)", "{$P, $P}", "$S if $T else $S",
        "union($E)", "union([$S, $S])", "$S or $S",
    ],
    "L": [
        "[$N: for x in $L]", "[x for x in $S if $T:]", "list($S)", "sorted($L)", "$L if $T else $L",
        "[$N, $N, $N]", "tuple($S)", "$C", "[$N:: for x in $S for y in $L if $T::]",
    ],
    "E": ["{p for p in $E if $T}", "{p for p in $E if $P in p}", "$E - $E", "$E | $E"],
    "A": ["{(y, x) for x, y in $A}", "{(x, y) for x, y in $A if $T::}", "$A & $A"],
    "C": ["$C if $T else $C", "($N,) + ($N,)", "($N, $N, $N)[1:]"],
}  # fmt: skip
# Further forms, of which a random case takes at least one. Q stands for a fraction.
WORDS = {
    "N": [
        "prod($L)", "prod($N: for x in $S)", "factorial(abs($N) % 5)", "comb(abs($N), abs($N))",
        "lcm($N, $N)", "lcm($L)", "isqrt(abs($N))", "det([[$N, $N], [$N, 1]])", "det([$C, $C])",
        "det([[$T:: for y in V] for x in V])", "rank([$C, $C, $C])", "rank($C for x in $S)",
        "rank([[$T:: for y in V] for x in V])", "rank([[$Q, 1], [1, $Q]])",
        "u|det([[$T:: for y in u] for x in u])", "int($Q * 12)", "$Q // $Q", "int($Q)",
        "components($E)", "components($A, on=$S)", "components($E) * $N", "f|components(f)",
        "components((x, $P:) for x in V)", "min(distance($E, $P, $P), 7)", "len(tally($L))",
        "min(distance($A, $P, $P, on=$S), 7)", "f|min(distance(f, $N % 3, $P), 5)",
        "min(sum(distance($A, x, $P) for x in $S), 9)", "sum(x * y * y for x, y in tally($L))",
        "sorted([$N, $N, $N, $N, $N, $N, $N])[$N]",
    ],
    "T": [*(f"$Q {op} $Q" for op in ("==", "<", "<=", ">")), "$Q >= $N", "not $Q", "$Q in $L",
          "components($E) == $N", "components($A) < 3", "distance($E, $P, $P) <= 1",
          "2 < distance($A, $P, $P)", "distance($A, $P, $P) >= distance($E, $P, $P, on=$S)",
          "sum(distance($E, x, $P) for x in $S) / 2 <= $Q", "tally($L) == tally($L)",
          "tally($N: for x in $S) == [(0, 1), (1, 1)]"],
    "Q": [
        *(f"$Q {op} $Q" for op in "+-*/%"), "$N / 3", "$N / $N", "$Q * $N", "$N - $Q", "$Q ** 2",
        "sum($Q: for x in $S)", "$Q if $T else $N", "abs($Q)", "max($Q, $N)", "-$Q", "$Q % 1",
        "prod([$Q, $Q])", "det([[$Q, $N], [1, $Q]])",
    ],
}  # fmt: skip
LEAVES["Q"], FORMS["Q"] = ["1 / 2", "0.1", "-1.5", "$N / 2", "$N / -3", "$T * 0.25"], WORDS["Q"]


def random_expression(generator, kind, names, depth, variables="", forms=None):
    if kind in "NP" and variables and generator.random() < 0.45:
        name = generator.choice(variables)
        return name if kind == "N" else f"V[{name} % 3]"
    forms = (forms or (FORMS if depth > 0 and generator.random() < 0.85 else LEAVES))[kind]
    usable = [f[2:] if f[1:2] == "|" else f for f in forms if f[1:2] != "|" or f[0] in names]
    first, *pieces = generator.choice(usable).split("$")
    for piece in pieces:
        rest = piece[1:] if piece[1:3] == ":]" and piece[0] == "N" else piece[1:].lstrip(":")
        inner = variables + "xy"[: len(piece) - 1 - len(rest)]
        first += f"({random_expression(generator, piece[0], names, depth - 1, inner)}){rest}"
    return first


def random_case(seed, forms=None):
    """A spec's unknowns, an expression on them, and all their values."""
    generator = random.Random(seed)
    while True:
        names = generator.sample(sorted(UNKNOWNS), generator.choice([1, 2, 2]))
        kind, depth = generator.choice("NT"), generator.randint(1, 3)
        text = random_expression(generator, kind, names, depth, forms=forms)
        used = {node.id for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Name)}
        names = [name for name in names if name in used]
        objects = list(itertools.product(*(UNKNOWNS[name][1] for name in names)))
        if names and len(objects) <= 250:
            return text, [dict(zip(names, values)) for values in objects]
