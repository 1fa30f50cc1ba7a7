"""The four NetworkX classes, and views of them."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from isokit.adapters.color_arguments import ColorSpec, edge_values
from isokit.adapters.graph import Graph
from isokit.adapters.hosts.native import assemble, relabeled_edges
from isokit.adapters.networkx_edges import compile_adjacency, walk_adjacency


def convert(
    G: Any, vertex_colors: ColorSpec, edge_colors: ColorSpec
) -> tuple[Graph, Sequence[Hashable]]:
    directed, multigraph = G.is_directed(), G.is_multigraph()
    if vertex_colors is None and edge_colors is None:
        core, names = compile_adjacency(G._adj, directed, multigraph)
        return Graph._from_core(core), names
    attributes: list[Any] | None = [] if isinstance(edge_colors, str) else None
    names, ends = walk_adjacency(G._adj, directed, multigraph, attributes)
    if isinstance(vertex_colors, str):
        nodes = G._node
        vertex_colors = [nodes[name].get(vertex_colors) for name in names]
    if attributes is not None:
        edge_colors = [data.get(edge_colors) for data in attributes]
    elif multigraph and isinstance(edge_colors, Mapping):
        keys = [key for _, _, key in G.edges(keys=True)]
        edge_colors = edge_values(edge_colors, names, ends, directed, keys)
    return assemble(names, ends, directed, vertex_colors, edge_colors)


def relabeled(G: Any, graph: Graph, order: bytes) -> Any:
    """All attributes are copied. A multigraph's keys are numbered afresh."""
    attributes: list[Any] = []
    names, _ = walk_adjacency(G._adj, G.is_directed(), G.is_multigraph(), attributes)
    result = G.__class__()
    result.graph.update(G.graph)
    result.add_nodes_from(
        (place, dict(G._node[names[v]])) for place, v in enumerate(memoryview(order).cast("i"))
    )
    result.add_edges_from(
        (u, v, dict(attributes[number])) for u, v, number in relabeled_edges(graph, order)
    )
    return result
