"""Luks' algorithm, against brute force and the engine."""

import random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import isokit
from isokit import Graph, generators, luks

import support
from support import from_networkx, shuffled, small_graphs, with_edges_switched


def assert_agrees(first, second):
    group, exact = luks.automorphism_group(first), isokit.automorphism_group(first)
    assert (group.order, group.orbits) == (exact.order, exact.orbits)
    assert all(generator in exact for generator in group.generators)
    mapping = luks.find_isomorphism(first, second)
    assert (mapping is not None) == isokit.is_isomorphic(first, second)
    assert mapping is None or support.is_isomorphism(first, second, mapping)
    return group


@given(small_graphs(), st.integers(0, 99))
def test_against_brute_force(graph, seed):
    group = assert_agrees(graph, shuffled(with_edges_switched(graph, seed)))
    elements = support.closure(list(map(support.images, group.generators)), graph.n)
    assert elements == support.brute_isomorphisms(graph, graph)


@pytest.mark.parametrize("seed", range(60))
def test_degrees_up_to_four(seed):
    chance = random.Random(seed)
    G = nx.random_regular_graph(chance.randint(2, 4), 2 * chance.randint(3, 20), seed)
    G.remove_edges_from(chance.sample(list(G.edges), chance.choice([0, 0, len(G) // 2])))
    if seed % 3 == 0:
        G = nx.tensor_product(G, nx.path_graph(2))
    graph = from_networkx(G)
    assert_agrees(graph, shuffled(with_edges_switched(graph, seed) if seed % 2 else graph, seed))


@pytest.mark.parametrize(
    ("base", "colored"),
    [(nx.complete_graph(4), False), (nx.petersen_graph(), False), (nx.complete_graph(5), True)],
)
def test_cfi_pairs(base, colored):
    plain, twisted = (generators.cfi_graph(base, twisted=t, colored=colored) for t in (False, True))
    assert_agrees(plain, shuffled(twisted))
    assert luks.is_isomorphic(twisted, shuffled(twisted))


@pytest.mark.parametrize(
    "G",
    [nx.random_regular_graph(3, 200, 1), nx.balanced_tree(3, 4), nx.hypercube_graph(4),
     nx.LCF_graph(90, [17, -9, 37, -37, 9, -17], 15), nx.complete_graph(30), nx.empty_graph(300)],
)  # fmt: skip
def test_larger_and_symmetric_graphs(G):
    graph = from_networkx(G)
    assert_agrees(graph, shuffled(graph))


def test_high_degrees_get_an_error_or_a_time_out():
    with pytest.raises((ValueError, TimeoutError)):
        luks.automorphism_group(generators.paley_graph(29), timeout=0.3)
    assert not luks.is_isomorphic(Graph(1), Graph(1, directed=True))
