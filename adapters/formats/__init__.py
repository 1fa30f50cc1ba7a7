"""Reading and writing files of graphs; a module per format."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from isokit.adapters.formats.text import Text
    from isokit.adapters.graph import Graph

# Each module has read(text, kind) and write(graphs, kind), where `kind` is the format's name.
_MODULES = {
    "graph6": "lines",
    "sparse6": "lines",
    "incremental-sparse6": "lines",
    "digraph6": "lines",
    "dimacs": "dimacs",
    "dreadnaut": "dreadnaut",
    "edgelist": "edge_list",
    "csv": "edge_list",
    "matrix": "matrix",
    "course": "course",
    "graphml": "markup",
    "gml": "markup",
}
FORMATS = tuple(_MODULES)


def check_format(name: str | None) -> None:
    if name is not None and name not in FORMATS:
        raise ValueError(f"format must be one of {', '.join(FORMATS)}, not {name!r}")


def is_line_format(name: str) -> bool:
    return _MODULES[name] == "lines"


def _module(name: str) -> Any:
    return import_module(f"{__name__}.{_MODULES[name]}")


def read_graphs(text: Text, name: str) -> Iterator[Graph]:
    graphs: Iterator[Graph] = _module(name).read(text, name)
    return graphs


def encode_graphs(graphs: Iterable[Graph], name: str) -> Iterator[bytes]:
    """The pieces of a file. A graph that the format cannot hold in full is a ValueError."""
    pieces: Iterator[bytes] = _module(name).write(graphs, name)
    return pieces
