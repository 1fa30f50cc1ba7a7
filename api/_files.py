"""Reading and writing files."""

from __future__ import annotations

import codecs
import os
from collections.abc import Iterable, Iterator
from typing import Any

from isokit.adapters.color_arguments import ColorSpec
from isokit.adapters.formats import check_format, encode_graphs, read_graphs
from isokit.adapters.formats.text import Place, ReadOptions, Text
from isokit.adapters.graph import Graph
from isokit.adapters.hosts import convert, is_graph


def checked(options: ReadOptions) -> ReadOptions:
    if options.third_column not in (None, "colors", "ignore"):
        raise ValueError(f"third_column must be 'colors' or 'ignore', not {options.third_column!r}")
    if options.encoding is not None:
        try:
            codecs.lookup(options.encoding)
            b"".decode(options.encoding)
        except LookupError:
            raise ValueError(f"{options.encoding!r} is not a text encoding") from None
    return options


def read(
    path: Place,
    *,
    format: str | None = None,
    directed: bool | None = None,
    header: bool | None = None,
    third_column: str | None = None,
    vertex_colors: str | None = None,
    edge_colors: str | None = None,
    encoding: str | None = None,
) -> Iterator[Graph]:
    """Iterate lazily over the graphs in a file.

    The options settle what a file leaves open; an error says when one is needed.

    Parameters
    ----------
    path : path or file object
        ``"-"`` is standard input. Gzip, byte-order marks and line ends are recognised.
    format : str, optional
        One of `FORMATS`. The default is to detect it.
    directed : bool, optional
        Whether the pairs of an edge list, or the like, are arcs.
    header : bool, optional
        Whether an edge list begins with a header.
    third_column : {"colors", "ignore"}, optional
        What an edge list's further columns are.
    vertex_colors, edge_colors : str, optional
        The attributes that hold the colours in GraphML or GML.
    encoding : str, optional
        For a file that is not in UTF-8 and has no byte-order mark.

    Returns
    -------
    iterator of Graph
        The file's own vertex names are in each graph's `names`.

    Raises
    ------
    FormatError
        When the iteration reaches a malformed line.

    Examples
    --------
    >>> import io, isokit
    >>> (graph,) = isokit.read(io.StringIO("source,target\\nann,bob\\nbob,cy\\n"))
    >>> graph, graph.names
    (<isokit.Graph: 3 vertices, 2 edges>, ('ann', 'bob', 'cy'))
    """
    from isokit.adapters.formats.detection import detect

    check_format(format)
    options = checked(
        ReadOptions(directed, header, third_column, vertex_colors, edge_colors, encoding)
    )
    if isinstance(path, (str, os.PathLike)) and path != "-":
        os.stat(path)  # a missing file is reported now, though it is opened later

    def graphs() -> Iterator[Graph]:
        with Text(path, options) as text:
            yield from read_graphs(text, format or detect(text))

    return graphs()


def _named(G: object, vertex_colors: ColorSpec, edge_colors: ColorSpec) -> Graph:
    graph, names = convert(G, vertex_colors, edge_colors)
    if graph is not G:
        graph._names = G._names if isinstance(G, Graph) else names
    return graph


def write(
    path: Place,
    graphs: Iterable[object] | Any,
    *,
    format: str | None = None,
    vertex_colors: ColorSpec = None,
    edge_colors: ColorSpec = None,
) -> None:
    """Write graphs to a file, which is replaced only once all are written.

    Parameters
    ----------
    path : path or file object
        ``"-"`` is standard output. A name that ends in ``.gz`` is compressed.
    graphs : graph or iterable of graphs
        Of any hosts. Edge lists, GraphML and GML keep their vertex names.
    format : str, optional
        One of `FORMATS`. The default is taken from the path's suffix.
    vertex_colors, edge_colors : str, mapping or sequence, optional
        The colours to write.

    Raises
    ------
    ValueError
        If the format cannot hold a graph's arcs, loops, parallel edges or colours.

    Examples
    --------
    >>> import io, isokit, networkx as nx
    >>> file = io.StringIO()
    >>> isokit.write(file, nx.petersen_graph(), format="graph6")
    >>> file.getvalue()
    'IheA@GUAo\\n'
    """
    from isokit.adapters.formats.detection import format_by_suffix
    from isokit.adapters.formats.output import writing

    check_format(format)
    name = os.fspath(path) if isinstance(path, (str, os.PathLike)) else getattr(path, "name", "")
    format = format or format_by_suffix(str(name))
    if format is None:
        raise ValueError(f"the name {name!r} does not tell the format; pass format=")
    hosted = [graphs] if is_graph(graphs) else graphs
    with writing(path) as put:
        for piece in encode_graphs((_named(G, vertex_colors, edge_colors) for G in hosted), format):
            put(piece)
