"""The core's labeller against pynauty, under random relabelling."""

import math
import random

import networkx as nx
import pynauty
import pytest
from brute_force import cycles
from plans import classification

import classify
from classify import _core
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
    forms = set()
    for seed in range(4):
        images = random.Random(seed).sample(range(n), n)
        atoms = [number[frozenset({images[u], images[v]})] for u, v in graph.edges]
        order, generators = engine.labeller.group(atoms)
        assert order == pytest.approx(mantissa * 10**exponent, rel=1e-9)
        assert _core.Chain(generators, n).order() == order
        assert all({engine.symmetry.action(g)[a] for a in atoms} == set(atoms) for g in generators)
        forms.add((engine.labeller.form(atoms), tuple(engine.labeller.canonical(atoms))))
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
