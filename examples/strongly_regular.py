"""Classify the strongly regular graphs that Seidel switching makes from the triangular graph T(8).

Besides T(8) itself, these are the three Chang graphs.
"""

import random

import networkx as nx
import numpy as np

import isokit

triangular = nx.line_graph(nx.complete_graph(8))
adjacency = nx.to_numpy_array(triangular, dtype=int)


def switched(seed):
    """Switching on a regular subgraph of K8 keeps the degrees."""
    chosen = nx.random_regular_graph(random.Random(seed).choice([0, 1, 2]), 8, seed)
    inside = np.array([chosen.has_edge(*pair) for pair in triangular])
    return adjacency ^ (inside[:, None] != inside)


candidates = (matrix for matrix in map(switched, range(400)) if set(matrix.sum(axis=0)) == {12})
graphs = list(isokit.unique(candidates))
print(sorted(isokit.automorphism_group(G).order for G in graphs))  # prints: [96, 360, 384, 40320]
print(isokit.wl.separating_dimension(graphs[0], graphs[1]))  # prints: 3
