"""GraphML and GML, through NetworkX. Colours are the attribute "isokit_color" unless told."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator
from typing import Any

from isokit.adapters.extras import require
from isokit.adapters.formats.arcs import only_graph
from isokit.adapters.formats.text import Text
from isokit.adapters.graph import Graph
from isokit.adapters.hosts import networkx as host
from isokit.adapters.hosts.export import to_networkx

ATTRIBUTE = "isokit_color"


def _parse(nx: Any, content: str, kind: str) -> Any:
    if kind == "graphml":
        return nx.parse_graphml(content)
    graph = nx.parse_gml(content, label="id")
    labels = dict(graph.nodes(data="label"))
    if None not in labels.values() and len(set(labels.values())) == len(labels):
        return nx.relabel_nodes(graph, labels)
    return graph


def read(text: Text, kind: str) -> Iterator[Graph]:
    nx = require("networkx", f"reading {kind}")
    try:
        parsed = _parse(nx, b"".join(text.chunks()).decode(), kind)
    except UnicodeDecodeError:
        raise text.error(None, "this is not UTF-8; pass --encoding (encoding=)") from None
    except (nx.NetworkXError, SyntaxError, LookupError, ValueError, TypeError, AttributeError,
            RecursionError) as error:  # fmt: skip
        raise text.error(None, f"this is not valid {kind}: {error}") from None
    options = text.options
    for name, items in (options.vertex_colors, parsed.nodes), (options.edge_colors, parsed.edges):
        if name is not None and items and not any(name in item[-1] for item in items.data()):
            raise text.error(None, f"nothing has the attribute {name!r}")
    graph, names = host.convert(
        parsed, options.vertex_colors or ATTRIBUTE, options.edge_colors or ATTRIBUTE
    )
    graph._names = names
    yield graph


def write(graphs: Iterable[Graph], kind: str) -> Iterator[bytes]:
    graph = only_graph(graphs, kind)
    nx = require("networkx", f"writing {kind}")
    for color in (*(graph.vertex_colors or ()), *(graph.edge_colors or ())):
        if not (color is None or isinstance(color, (int, float, str))):
            raise ValueError(f"{kind} cannot hold the colour {color!r}")
    names = list(map(str, graph._names or range(graph.n)))
    if len(set(names)) < graph.n:
        raise ValueError("two vertices have names that are written alike")
    for text in (*names, *(graph.vertex_colors or ()), *(graph.edge_colors or ())):
        if isinstance(text, str) and not text.isprintable():
            raise ValueError(f"{kind} cannot hold the text {text!r}")
    stream = io.BytesIO()
    getattr(nx, f"write_{kind}")(to_networkx(graph, names, ATTRIBUTE), stream)
    yield stream.getvalue()
