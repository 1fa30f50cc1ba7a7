"""igraph's graphs. Vertices are their indices, whether or not they have a `name`."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

from isokit.adapters.color_arguments import ColorSpec
from isokit.adapters.edges import pack_edges
from isokit.adapters.graph import Graph
from isokit.adapters.hosts.native import assemble, relabeled_edges


def _attribute(items: Any, colors: ColorSpec) -> ColorSpec:
    if not isinstance(colors, str):
        return colors
    return list(items[colors]) if colors in items.attribute_names() else None


def convert(
    G: Any, vertex_colors: ColorSpec, edge_colors: ColorSpec
) -> tuple[Graph, Sequence[Hashable]]:
    n = G.vcount()
    return assemble(
        range(n),
        pack_edges(n, G.get_edgelist()),
        G.is_directed(),
        None if vertex_colors is None else _attribute(G.vs, vertex_colors),
        None if edge_colors is None else _attribute(G.es, edge_colors),
    )


def relabeled(G: Any, graph: Graph, order: bytes) -> Any:
    """All attributes are copied."""
    edges = relabeled_edges(graph, order)
    result = G.__class__(n=graph.n, edges=[edge[:2] for edge in edges], directed=graph.directed)
    for name in G.attributes():
        result[name] = G[name]
    for old, new, numbers in (
        (G.vs, result.vs, memoryview(order).cast("i")),
        (G.es, result.es, [number for _, _, number in edges]),
    ):
        for name in old.attribute_names():
            values = old[name]
            new[name] = [values[number] for number in numbers]
    return result
