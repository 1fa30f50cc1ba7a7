"""Sage's graphs. The one attribute that they have is ``edge_colors="label"``."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

from isokit.adapters.color_arguments import ColorSpec
from isokit.adapters.edges import pack_edges
from isokit.adapters.graph import Graph
from isokit.adapters.hosts.native import assemble, positions


def convert(
    G: Any, vertex_colors: ColorSpec, edge_colors: ColorSpec
) -> tuple[Graph, Sequence[Hashable]]:
    """Sequences of colours follow ``list(G)`` and ``G.edge_iterator()``."""
    names = list(G)
    index = {name: number for number, name in enumerate(names)}
    edges = list(G.edge_iterator())
    if isinstance(edge_colors, str):
        if edge_colors != "label":
            raise ValueError(f"a Sage graph's edges have a 'label', but no {edge_colors!r}")
        edge_colors = [label for _, _, label in edges]
    ends = pack_edges(len(names), [(index[u], index[v]) for u, v, _ in edges])
    return assemble(names, ends, G.is_directed(), vertex_colors, edge_colors)


def relabeled(G: Any, graph: Graph, order: bytes) -> Any:
    return G.relabel(dict(zip(G, positions(order), strict=True)), inplace=False)
