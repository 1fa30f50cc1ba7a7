"""Recognising a host's graph without importing the host.

Each module here has two functions:

``convert(G, vertex_colors, edge_colors)``
    The `Graph`, and the host's name for each of its vertices.
``relabeled(G, graph, order)``
    A new graph of G's type, in which vertex ``order[i]`` of `graph` is ``i``.
"""

from __future__ import annotations

import sys
from collections.abc import Hashable, Sequence
from importlib import import_module
from typing import Any, Protocol, TypeAlias

from isokit.adapters.color_arguments import ColorSpec
from isokit.adapters.graph import Graph
from isokit.adapters.hosts import native

Named: TypeAlias = tuple[Graph, Sequence[Hashable]]

# The module that defines a host's class, the class, and our module for it.
_HOSTS = (
    ("networkx", "Graph", "isokit.adapters.hosts.networkx"),
    ("igraph", "GraphBase", "isokit.adapters.hosts.igraph"),
    ("numpy", "ndarray", "isokit.adapters.hosts.matrices"),
    ("scipy.sparse", "sparray", "isokit.adapters.hosts.matrices"),
    ("scipy.sparse", "spmatrix", "isokit.adapters.hosts.matrices"),
    ("sympy", "MatrixBase", "isokit.adapters.hosts.matrices"),
    ("sympy.combinatorics", "Polyhedron", "isokit.adapters.hosts.sympy"),
    ("sympy.combinatorics", "Prufer", "isokit.adapters.hosts.sympy"),
    ("pynauty", "Graph", "isokit.adapters.hosts.pynauty"),
    ("isokit.adapters.hosts.pynauty", "NautyGraph", "isokit.adapters.hosts.pynauty"),
    ("sage.graphs.generic_graph", "GenericGraph", "isokit.adapters.hosts.sage"),
)


class Host(Protocol):
    def convert(self, G: Any, vertex_colors: ColorSpec, edge_colors: ColorSpec) -> Named: ...

    def relabeled(self, G: Any, graph: Graph, order: bytes) -> Any: ...


def host_of(G: object) -> Host:
    if isinstance(G, Graph):
        return native
    modules = sys.modules
    for module, class_name, adapter in _HOSTS:
        if module in modules and isinstance(G, getattr(modules[module], class_name, ())):
            host: Any = modules.get(adapter) or import_module(adapter)
            return host  # type: ignore[no-any-return]
    raise TypeError(
        f"expected a graph, not {type(G).__name__}: isokit takes an isokit.Graph, a graph of "
        "NetworkX, igraph, pynauty or Sage, a NumPy, SciPy or SymPy adjacency matrix, "
        "or a SymPy Polyhedron or Prufer"
    )


def convert(G: object, vertex_colors: ColorSpec = None, edge_colors: ColorSpec = None) -> Named:
    return host_of(G).convert(G, vertex_colors, edge_colors)


def is_graph(G: object) -> bool:
    """False for a collection of graphs, a stack of adjacency matrices included."""
    try:
        host_of(G)
    except TypeError:
        return False
    return getattr(G, "ndim", 2) == 2
