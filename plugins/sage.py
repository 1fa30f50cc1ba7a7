"""isokit's functions as methods of Sage's graphs, and as ``algorithm="isokit"``."""

from __future__ import annotations

import inspect
from collections.abc import Hashable, Iterable
from functools import wraps
from importlib import import_module
from typing import Any

import isokit
from isokit._canonical import canonical_order
from isokit.adapters.extras import require
from isokit.adapters.hosts import convert
from isokit.adapters.hosts.native import positions
from isokit.core.options import Options
from isokit.plugins import _patching

__all__ = ["install", "uninstall"]

require("sage.all__sagemath_graphs", "isokit.plugins.sage", "passagemath-graphs")
_GenericGraph = import_module("sage.graphs.generic_graph").GenericGraph


def _colors(G: Any, partition: Iterable[Iterable[Hashable]] | None, edge_labels: bool) -> Any:
    cells = [(v, number) for number, cell in enumerate(partition or ()) for v in cell]
    colors = dict(cells)
    if partition is not None and not len(cells) == len(colors) == len(G):
        raise ValueError("the partition must hold each vertex exactly once")
    return {"vertex_colors": colors or None, "edge_colors": "label" if edge_labels else None}


def _canonical_label(
    G: Any,
    partition: Any,
    certificate: bool,
    edge_labels: bool,
    return_graph: bool,
    immutable: bool | None = None,
    **unused: Any,
) -> Any:
    graph, names = convert(G, **_colors(G, partition, edge_labels))
    order = canonical_order(graph, Options())
    labeling = dict(zip(names, positions(order), strict=True))
    if return_graph:
        result = G.relabel(labeling, inplace=False, immutable=immutable)
    else:
        canonical = graph._relabeled(order)
        labels = canonical.edge_colors or [None] * graph.m
        edges = zip(canonical._pairs(), labels, strict=True)
        result = [(*pair, label) if edge_labels else pair for pair, label in edges]
        result.sort(key=lambda edge: edge[:2])
    return (result, labeling) if certificate else result


def _automorphism_group(
    G: Any,
    partition: Any,
    edge_labels: bool,
    order: bool,
    return_group: bool,
    orbits: bool,
    **unused: Any,
) -> Any:
    group = isokit.automorphism_group(G, **_colors(G, partition, edge_labels))
    answers: list[Any] = []
    if return_group:
        try:
            groups = import_module("sage.groups.perm_gps.permgroup")
        except ImportError:
            raise ImportError(
                "Sage's permutation groups are missing: pip install passagemath-groups, "
                "or pass return_group=False"
            ) from None
        cycles = [generator.cycles() for generator in group.generators]
        answers.append(groups.PermutationGroup(cycles or [[]], domain=group.vertices))
    if order:
        answers.append(import_module("sage.rings.integer").Integer(group.order))
    if orbits:
        answers.append(group.orbits)
    return tuple(answers) if len(answers) > 1 else answers[0] if answers else None


def _serve(name: str, ours: _patching.Method) -> None:
    """Send the calls of a method that name our algorithm to our function."""
    original = getattr(_GenericGraph, name)
    signature = inspect.signature(original)

    @wraps(original)
    def method(*args: Any, **kwargs: Any) -> Any:
        bound = signature.bind(*args, **kwargs)
        bound.apply_defaults()
        if bound.arguments["algorithm"] == "isokit":
            return ours(bound.args[0], **bound.arguments)
        return original(*args, **kwargs)

    _patching.replace(_GenericGraph, name, method)


def install() -> None:
    """Add isokit's methods to Sage's graphs, and ``algorithm="isokit"`` to two of Sage's own.

    Those are `canonical_label` and `automorphism_group`; other calls to them are unchanged.

    Examples
    --------
    >>> import isokit
    >>> isokit.plugins.sage.install()
    >>> from sage.graphs.graph import Graph
    >>> Graph([(1, 2), (2, 3)]).canonical_label(algorithm="isokit").edges(sort=True, labels=False)
    [(0, 2), (1, 2)]
    >>> isokit.plugins.sage.uninstall()
    """
    uninstall()
    _patching.add(_GenericGraph, _patching.GRAPH_METHODS)
    _serve("canonical_label", _canonical_label)
    _serve("automorphism_group", _automorphism_group)


def uninstall() -> None:
    """Restore Sage's classes.

    Examples
    --------
    >>> import isokit
    >>> isokit.plugins.sage.uninstall()
    >>> from sage.graphs.graph import Graph
    >>> hasattr(Graph, "canonical_form")
    False
    """
    _patching.restore(_GenericGraph)
