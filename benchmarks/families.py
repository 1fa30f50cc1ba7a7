"""Graphs that the public suite lacks: other sizes and switchings, arcs, colours and mixtures."""

from __future__ import annotations

import random
from collections.abc import Callable
from itertools import combinations, product

import igraph
import numpy as np

import isokit
from isokit import Graph, generators


def from_igraph(make: Callable[[], igraph.Graph], seed: int = 1) -> Graph:
    random.seed(seed)  # igraph draws from Python's generator
    graph = make()
    return Graph(graph.vcount(), graph.get_edgelist(), directed=graph.is_directed())


def random_regular(n: int, degree: int) -> Graph:
    return from_igraph(lambda: igraph.Graph.K_Regular(n, degree))


def random_graph(n: int, m: int, directed: bool = False) -> Graph:
    return from_igraph(lambda: igraph.Graph.Erdos_Renyi(n, m=m, directed=directed))


def switched_latin_square(order: int, switches: int, seed: int = 1) -> Graph:
    """Exchange two rows, columns or symbols along one of their cycles, from the cyclic square."""
    chance = random.Random(seed)
    cells = [[r, c, (r + c) % order] for r in range(order) for c in range(order)]
    for _ in range(switches):
        a, b, c = chance.sample(range(3), 3)
        first, second = chance.sample(range(order), 2)
        upper = {cell[b]: cell for cell in cells if cell[a] == first}
        lower = {cell[c]: cell for cell in cells if cell[a] == second}
        cell = upper[chance.randrange(order)]
        while cell[a] == first:
            partner = lower[cell[c]]
            cell[a], partner[a] = second, first
            cell = upper[partner[b]]
    table = np.zeros((order, order), dtype=int)
    for row, column, symbol in cells:
        table[row, column] = symbol
    return generators.latin_square_graph(table)


def random_triple_system(points: int, seed: int = 1) -> list[tuple[int, ...]]:
    """Stinson's hill climbing."""
    chance = random.Random(seed)
    third: list[dict[int, int]] = [{} for _ in range(points)]
    while live := [x for x in range(points) if len(third[x]) < points - 1]:
        x = chance.choice(live)
        y, z = chance.sample([v for v in range(points) if v != x and v not in third[x]], 2)
        if z in third[y]:
            for u, v in product((y, z, third[y][z]), repeat=2):
                third[u].pop(v, None)
        for u, v, w in (x, y, z), (y, z, x), (z, x, y):
            third[u][v] = third[v][u] = w
    return sorted({tuple(sorted((x, y, z))) for x in range(points) for y, z in third[x].items()})


def switched_hadamard(order: int, switches: int, seed: int = 1) -> Graph:
    """Negate a field of a closed quadruple of rows or of columns, after Orrick."""
    chance = random.Random(seed)
    matrix = np.kron(generators.hadamard_matrix(order // 2), [[1, 1], [1, -1]])
    for _ in range(switches):
        matrix = matrix.T.copy()
        products: dict[bytes, list[tuple[int, int]]] = {}
        for a, b in combinations(range(order), 2):
            row = matrix[a] * matrix[b]
            products.setdefault((row * row[0]).tobytes(), []).append((a, b))
        closed = [pairs for pairs in products.values() if len(pairs) > 1]
        if closed:
            rows = list(sum(chance.sample(chance.choice(closed), 2), ()))
            pattern = matrix[rows] * matrix[rows[0]]
            field = (pattern == pattern[:, [chance.randrange(order)]]).all(axis=0)
            matrix[np.ix_(rows, np.flatnonzero(field))] *= -1
    return generators.hadamard_graph(matrix)


def modular_cfi(base: Graph, modulus: int) -> Graph:
    """A CFI graph whose flows are modulo any number: no linear algebra over GF(2) applies."""
    edges, n = [], base.m * modulus
    for v in range(base.n):
        ends = [(e, 1 - 2 * side) for e, side in np.argwhere(base.edges == v).tolist()]
        for flow in product(range(modulus), repeat=len(ends)):
            if sum(x * sign for x, (_, sign) in zip(flow, ends, strict=True)) % modulus == 0:
                edges += [(n, e * modulus + x) for x, (e, _) in zip(flow, ends, strict=True)]
                n += 1
    return Graph(n, edges)


def oriented(bipartite: Graph) -> Graph:
    """The generators list every edge of their bipartite graphs from the same side."""
    return Graph(bipartite.n, bipartite.edges, directed=True)


def latin_with_colored_edges(order: int, switches: int) -> Graph:
    """Rows, columns and symbols get a colour each."""
    graph = switched_latin_square(order, switches)
    u, v = graph.edges.T
    colors = np.where(u // order == v // order, 0, np.where(u % order == v % order, 1, 2))
    return Graph(graph.n, graph.edges, edge_colors=colors)


def cyclotomic_coloring(prime: int, classes: int) -> Graph:
    """A complete graph, coloured by the power residue class of each difference."""
    edges = np.column_stack(np.triu_indices(prime, 1))
    residue = np.array([pow(d, (prime - 1) // classes, prime) for d in range(prime)])
    return Graph(prime, edges, edge_colors=residue[edges[:, 1] - edges[:, 0]])


def kneser(n: int, k: int) -> Graph:
    sets = np.array([sum(1 << i for i in subset) for subset in combinations(range(n), k)])
    return Graph(len(sets), np.argwhere(np.triu(sets[:, None] & sets == 0)))


def ring_of(parts: list[Graph]) -> Graph:
    """Join each part completely to the next, which no split into components undoes."""
    whole = generators.union(*parts)
    starts = np.cumsum([0] + [part.n for part in parts])
    blocks = [range(starts[i], starts[i + 1]) for i in range(len(parts))]
    joins = [pair for i in range(len(parts)) for pair in product(blocks[i - 1], blocks[i])]
    return Graph(whole.n, np.concatenate([whole.edges, joins]))


def uncolored_cfi(base: Graph) -> Graph:
    return generators.cfi_graph(base, twisted=True, colored=False)


def lattice(*sides: int) -> Graph:
    return from_igraph(lambda: igraph.Graph.Lattice(list(sides), circular=True))


def hard_parts() -> list[Graph]:
    return [
        generators.hall_plane(9),
        switched_latin_square(12, 40),
        switched_hadamard(24, 6),
        generators.miyazaki_graph(10),
        generators.steiner_graph(random_triple_system(25)),
    ]


def unlike_triple_graphs(count: int) -> list[Graph]:
    return [generators.steiner_graph(random_triple_system(15, seed % 5)) for seed in range(count)]


FAMILIES: dict[str, Callable[[], isokit.Graph]] = {
    "cfi-6000": lambda: uncolored_cfi(random_regular(600, 3)),
    "cfi-quartic-1600": lambda: uncolored_cfi(random_regular(100, 4)),
    "cfi-torus-1600": lambda: uncolored_cfi(lattice(10, 10)),
    "cfi-mod3-810": lambda: modular_cfi(random_regular(60, 3), 3),
    "cyclotomic-409": lambda: cyclotomic_coloring(409, 3),
    "digraph-50k": lambda: random_graph(50_000, 200_000, directed=True),
    "egawa-4096": lambda: generators.egawa_graph(2, 2),
    "had-paley-432": lambda: generators.hadamard_graph(108),
    "had-paley2-304": lambda: generators.hadamard_graph(76),
    "had-sw-128": lambda: switched_hadamard(32, 12),
    "had-sw-256": lambda: switched_hadamard(64, 30),
    "had-sw-352": lambda: switched_hadamard(88, 10),
    "had-sw-224-directed": lambda: oriented(switched_hadamard(56, 10)),
    "hall-9": lambda: generators.hall_plane(9),
    "hall-25": lambda: generators.hall_plane(25),
    "hall-16-directed": lambda: oriented(generators.hall_plane(16)),
    "hamming-3125": lambda: generators.hamming_graph(5, 5),
    "join-unlike": lambda: generators.join(*hard_parts()),
    "kneser-1365": lambda: kneser(15, 4),
    "latin-576": lambda: generators.latin_square_graph(24),
    "latin-sw1-576": lambda: switched_latin_square(24, 1),
    "latin-sw-400": lambda: switched_latin_square(20, 400),
    "latin-sw-1296": lambda: switched_latin_square(36, 30),
    "latin-sw-400-colored": lambda: latin_with_colored_edges(20, 100),
    "multipede-500": lambda: generators.multipede(500, colored=False),
    "mz-400": lambda: generators.miyazaki_graph(20, twisted=True),
    "mz-4000": lambda: generators.miyazaki_graph(200),
    "paley-729": lambda: generators.paley_graph(729),
    "pg-32": lambda: generators.projective_plane(32),
    "pg-31": lambda: generators.projective_plane(31),
    "regular-4-50k": lambda: random_regular(50_000, 4),
    "regular-20-2000": lambda: random_regular(2000, 20),
    "ring-of-triples": lambda: ring_of(unlike_triple_graphs(12)),
    "sts-bose-651": lambda: generators.steiner_graph(63),
    "sts-random-610": lambda: generators.steiner_graph(random_triple_system(61)),
    "sts-random-incidence": lambda: generators.incidence_graph(random_triple_system(73)),
    "torus-3d-8000": lambda: lattice(20, 20, 20),
    "tournament-paley-503": lambda: generators.paley_tournament(503),
    "tournament-skew-175": lambda: generators.hadamard_tournament(176),
    "union-unlike": lambda: generators.union(*hard_parts(), *hard_parts()),
}
