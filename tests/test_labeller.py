"""The core's labeller against pynauty, under random relabelling."""

import math
import random
from itertools import combinations, permutations, product

import networkx as nx
import pynauty
import pytest
from brute_force import cycles
from plans import classification, every_plan, run_plan

import classify
from classify import _core
from classify.catalogues.canonical import canonical_form
from classify.catalogues.nauty import NautyLabeller, coloured_certificate
from classify.spec.reader import read_spec


def hard_graphs():
    yield from (nx.petersen_graph(), nx.hypercube_graph(4), nx.complete_bipartite_graph(7, 7))
    yield nx.disjoint_union_all([nx.cycle_graph(n) for n in (3, 3, 3, 4, 4, 5)])
    yield nx.cartesian_product(nx.complete_graph(4), nx.complete_graph(4))
    yield from (nx.paley_graph(17).to_undirected(), nx.empty_graph(22), nx.balanced_tree(2, 3))
    for seed in range(30):
        yield nx.random_regular_graph(3, 8 + 2 * (seed % 5), seed)
        yield nx.gnp_random_graph(9, 0.05 + seed / 33, seed)


@pytest.mark.parametrize("graph", list(map(nx.convert_node_labels_to_integers, hard_graphs())))
def test_group_orders_and_forms_of_graphs(graph):
    n = len(graph)
    engine = classification(classify.load("graphs", n=n)).engine
    number = {atom.member: i for i, atom in enumerate(engine.problem.atoms)}
    _, mantissa, exponent, _, _ = pynauty.autgrp(
        pynauty.Graph(n, False, nx.to_dict_of_lists(graph))
    )
    forms, unmoved = set(), [number[frozenset(edge)] for edge in graph.edges]
    for seed in range(4):
        images = random.Random(seed).sample(range(n), n)
        atoms = [number[frozenset({images[u], images[v]})] for u, v in graph.edges]
        order, generators = engine.labeller.group(atoms)
        assert order == pytest.approx(mantissa * 10**exponent, rel=1e-9)
        assert _core.Chain(generators, n).order() == order
        assert all({engine.symmetry.action(g)[a] for a in atoms} == set(atoms) for g in generators)
        forms.add((engine.labeller.form(atoms), tuple(engine.labeller.canonical(atoms))))
        assert canonical_form(engine)(atoms) == canonical_form(engine)(unmoved)
    assert len(forms) == 1


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("steiner-triple-systems", {"v": 13}),
        ("designs", {"v": 7, "index": 3}),
        ("latin-rectangles", {"k": 4, "n": 6}),
        ("group-divisible-designs", {"t": 2, "u": 6}),
        ("mendelsohn-triple-systems", {"v": 7}),
        ("queens", {"n": 8}),
    ],
)
def test_both_labellers_see_the_same_classes(name, parameters):
    job = classification(classify.load(name, **parameters))
    engine, generator = job.engine, random.Random(1)
    actions = [engine.symmetry.action(g) for g in engine.generators]
    second, records = NautyLabeller(engine.problem), list(job.records())
    for record in records:
        atoms = record.atoms
        for action in generator.choices(actions, k=40):
            atoms = [action[atom] for atom in atoms]
        assert engine.labeller.form(atoms) == engine.labeller.form(record.atoms)
        assert second.form(atoms) == second.form(record.atoms)
        assert engine.labeller.group(atoms)[0] == record.aut
    assert len({second.form(record.atoms) for record in records}) == len(records) > 1


def labelled(colours, edges, seed):
    """The form and group order of a relabelled copy. An edge lists (role, vertex) pairs."""
    generator, n = random.Random(seed), len(colours)
    images = generator.sample(range(n), n)
    atoms = [(0, sorted((role, images[v]) for role, v in edge)) for edge in edges]
    generator.shuffle(atoms)
    moved = [colours[images.index(v)] for v in range(n)]
    labeller = _core.Labeller(_core.Symmetry(n, moved, [], [], [], atoms))
    everything = list(range(len(atoms)))
    return labeller.form(everything), labeller.group(everything)[0]


def set_system(points, blocks):
    return [0] * points, [[(1, point) for point in block] for block in blocks]


def developed(points, *bases):
    blocks = [[(x + t) % points for x in base] for base in bases for t in range(points)]
    return set_system(points, blocks)


def signed(matrix):
    n = len(matrix)
    negatives = [[(1, 2 * i), (1, 2 * i + 1)] for i in range(2 * n)]
    plus = [
        [(1, 2 * i + sign), (2, 2 * (n + j) + (sign ^ (entry < 0)))]
        for i, row in enumerate(matrix)
        for j, entry in enumerate(row)
        for sign in (0, 1)
    ]
    return [0] * 2 * n + [1] * 2 * n, negatives + plus


def squares(q):
    return {x * x % q for x in range(1, q)}


def paley_matrix(q):
    rows = [[1] + [1 if (j - i) % q in squares(q) else -1 for j in range(q)] for i in range(q)]
    return [[1] * (q + 1), *rows]


def doubled(matrix):
    return [row + [sign * entry for entry in row] for row in matrix for sign in (1, -1)]


def chang_graph(switched):
    """The line graph of K8, switched on the given edges of K8."""
    pairs, inside = list(combinations(range(8), 2)), {tuple(sorted(edge)) for edge in switched}
    edges = [
        (i, j)
        for (i, a), (j, b) in combinations(enumerate(pairs), 2)
        if bool({*a} & {*b}) == ((a in inside) == (b in inside))
    ]
    return set_system(28, edges)


def cycle(*vertices):
    return list(nx.utils.pairwise(vertices, cyclic=True))


def complements(points, graph):
    return set_system(points, [set(range(points)) - {*edge} for edge in graph])


# Each family is of structures that plain refinement does not tell apart.
REGULAR = {
    "strongly regular graphs": [
        (chang_graph([]), math.factorial(8)),
        (chang_graph([(0, 1), (2, 3), (4, 5), (6, 7)]), 384),
        (chang_graph(cycle(0, 1, 2) + cycle(3, 4, 5, 6, 7)), 360),
        (chang_graph(cycle(*range(8))), 96),
    ],
    "symmetric designs": [
        (developed(31, squares(31)), 31 * 15),
        (developed(31, [1, 2, 3, 4, 6, 8, 12, 15, 16, 17, 23, 24, 27, 29, 30]), 9999360),
    ],
    "Hadamard matrices": [
        (signed(paley_matrix(23)), 23 * 22 * 24),
        (signed(doubled(paley_matrix(11))), 8 * 95040),
    ],
    "cycles beside twins": [
        (set_system(32, cycle(*range(12))), 24 * math.factorial(20)),
        (set_system(32, cycle(*range(4)) + cycle(*range(4, 12))), 8 * 16 * math.factorial(20)),
    ],
    "edges longer than a word": [
        (complements(20, cycle(*range(20))), 40),
        (complements(20, cycle(*range(9)) + cycle(*range(9, 20))), 18 * 22),
    ],
}


@pytest.mark.parametrize("family", REGULAR)
def test_regular_structures_have_their_known_groups(family):
    forms = set()
    for structure, order in REGULAR[family]:
        results = {labelled(*structure, seed) for seed in range(6)}
        assert [found for _, found in results] == [order]
        forms |= {form for form, _ in results}
    assert len(forms) == len(REGULAR[family])


def test_certificates_depend_on_the_colours():
    assert coloured_certificate("aab", {}) != coloured_certificate("abb", {})


def test_orders_beyond_a_double_are_exact():
    spec = {"sets": {"V": 30}, "find": {"u": "set of V"}, "constraints": ["count(u) == 1"]}
    assert classify.run(spec).automorphism_orders == {math.factorial(29): 1}


def test_large_groups_are_never_listed():
    wreath = classification(classify.load("boolean-functions", n=10)).engine.problem
    assert wreath.group.relabellings == 2**10 * math.factorial(10)
    plane = classify.load("arcs", k=6)
    engine = classification(plane).engine
    assert engine.problem.group.order == (7**3 - 1) * (7**3 - 7) * (7**3 - 49) // 6
    written = [f'"{cycles(generator)}"' for generator in engine.problem.group.generators]
    text = plane.text.replace("{preserve: lines}", f"{{generators: [{', '.join(written)}]}}")
    by_generators = read_spec(text, "arcs", plane.limits).with_parameters({"k": 6})
    summary = classify.run(by_generators)
    assert (
        summary.automorphism_orders == classify.run(classify.load("arcs", k=6)).automorphism_orders
    )
    assert summary.classes == 3


def moved_edges(edges, images):
    return frozenset((c, tuple(sorted((r, images[v]) for r, v in edge))) for c, edge in edges)


def words_as_edges(n):
    """The words over two letters and a blank, as a view writes the rows of a table."""
    words = product(range(3), repeat=n)
    return [(1, tuple(sorted((r, v) for v, r in enumerate(word) if r))) for word in words][1:]


@pytest.mark.parametrize("blind", [False, True])
@pytest.mark.parametrize(("n", "cyclic"), [(3, False), (4, False), (4, True), (5, False)])
def test_forms_and_orders_are_those_of_brute_force(n, cyclic, blind):
    """A blind labeller's hashes see no edge, so all of its leaves collide."""
    atoms = [edge for edge in words_as_edges(n) if len(edge[1]) <= 3]
    turns = [[(v + t) % n for v in range(n)] for t in range(n)]
    group = turns if cyclic else list(permutations(range(n)))
    confinement = (list(range(n)), [turns[1]]) if cyclic else ([], [])
    labeller = _core.Labeller(_core.Symmetry(n, [0] * n, [], *confinement, atoms), blind)
    generator, classes = random.Random(n), {}
    for _ in range(150):
        edges = frozenset(generator.sample(atoms, generator.randint(1, 5)))
        if generator.random() < 0.5:
            edges |= moved_edges(edges, generator.choice(group))
        images = [moved_edges(edges, g) for g in group]
        for image in generator.sample(images, 3):
            numbers = [atoms.index(edge) for edge in image]
            assert labeller.group(numbers)[0] == images.count(edges)
            assert classes.setdefault(labeller.form(numbers), set(images)) == set(images)
    assert len(classes) == len({frozenset(images) for images in classes.values()})


def test_parallel_edges_with_roles_are_told_apart():
    crossed = [[(1, 0), (2, 1)], [(2, 0), (1, 1)]]
    straight = [[(1, 0), (1, 2)], [(2, 0), (2, 2)]]
    assert {labelled([1, 0, 0], crossed + straight, seed)[1] for seed in range(6)} == {1}


def test_covering_arrays_with_a_repeated_row():
    spec = {
        "sets": {"R": 10, "C": 3},
        "find": {"m": "map from product(R, C) to range(3)"},
        "constraints": [
            "all(count(x for x in R if m(x, i) == a and m(x, j) == b) >= 1"
            " for i, j in subsets(C, 2) for a in range(3) for b in range(3))"
        ],
        "symmetry": {"C": {"generators": ["(1 2)"]}},
        "maximize": "count(1 for x, y in subsets(R, 2) if all(m(x, j) == m(y, j) for j in C))",
    }
    assert classify.run(spec, workers=1).classes == 63


def test_repeated_triples_have_no_say_in_which_ones_give_the_cycles():
    job = classification(classify.load("designs", v=10, k=3, index=2), count_only=True)
    plan = next(plan for plan in every_plan(job, deepest=0) if plan.strategy == "traces")
    assert run_plan(job, plan).classes == 960
