"""isokit.Graph as a host. Colours that a call passes replace the graph's own."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from isokit.adapters.color_arguments import ColorSpec, edge_values, vertex_values
from isokit.adapters.graph import Graph


def assemble(
    names: Sequence[Hashable],
    ends: bytes,
    directed: bool,
    vertex_colors: ColorSpec,
    edge_colors: ColorSpec,
) -> tuple[Graph, Sequence[Hashable]]:
    """What `convert` returns, from colours given as mappings or sequences."""
    graph = Graph._from_ends(
        len(names),
        ends,
        directed,
        None if vertex_colors is None else vertex_values(vertex_colors, names),
        None if edge_colors is None else edge_values(edge_colors, names, ends, directed),
    )
    return graph, names


def convert(
    G: Graph, vertex_colors: ColorSpec, edge_colors: ColorSpec
) -> tuple[Graph, Sequence[Hashable]]:
    if vertex_colors is None and edge_colors is None:
        return G, range(G._core.n)
    return assemble(
        range(G.n),
        G._core.ends,
        G.directed,
        G.vertex_colors if vertex_colors is None else vertex_colors,
        G.edge_colors if edge_colors is None else edge_colors,
    )


def relabeled(G: Graph, graph: Graph, order: bytes) -> Graph:
    return graph._relabeled(order)


def positions(order: bytes) -> list[int]:
    """The inverse of an order."""
    vertices = memoryview(order).cast("i")
    position = [0] * len(vertices)
    for place, v in enumerate(vertices):
        position[v] = place
    return position


def relabeled_edges(graph: Graph, order: bytes) -> list[tuple[int, int, int]]:
    """Each edge as (new tail, new head, old number), sorted by its new ends and its colour."""
    position = positions(order)
    coloring = graph._edge_coloring
    ranks = memoryview(coloring.ranks).cast("i") if coloring else [0] * graph.m
    edges = []
    for number, (tail, head) in enumerate(graph._pairs()):
        u, v = position[tail], position[head]
        if v < u and not graph.directed:
            u, v = v, u
        edges.append((u, v, ranks[number], number))
    return [(u, v, number) for u, v, _, number in sorted(edges)]
