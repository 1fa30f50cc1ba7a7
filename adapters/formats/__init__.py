"""Reading and writing files of graphs; a module per format."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from isokit.adapters.formats.text import Text
    from isokit.adapters.graph import Graph

# For each format: its module, and the further argument of that module's functions.
_MODULES = {
    "graph6": ("lines", "graph6"),
    "sparse6": ("lines", "sparse6"),
    "incremental-sparse6": ("lines", "incremental-sparse6"),
    "digraph6": ("lines", "digraph6"),
    "dimacs": ("dimacs", None),
    "dreadnaut": ("dreadnaut", None),
    "edgelist": ("edge_list", " "),
    "csv": ("edge_list", ","),
    "matrix": ("matrix", None),
    "course": ("course", None),
    "graphml": ("markup", "graphml"),
    "gml": ("markup", "gml"),
}
FORMATS = tuple(_MODULES)


def check_format(name: str | None) -> None:
    if name is not None and name not in FORMATS:
        raise ValueError(f"format must be one of {', '.join(FORMATS)}, not {name!r}")


def is_line_format(name: str) -> bool:
    return _MODULES[name][0] == "lines"


def _module(name: str) -> Any:
    return import_module(f"{__name__}.{_MODULES[name][0]}")


def read_graphs(text: Text, name: str) -> Iterator[Graph]:
    arguments = [name] if _MODULES[name][0] == "markup" else []
    graphs: Iterator[Graph] = _module(name).read(text, *arguments)
    return graphs


def _only_one(
    write_one: Callable[[Graph], bytes], name: str, graphs: Iterable[Graph]
) -> Iterator[bytes]:
    rest = iter(graphs)
    first = next(rest, None)
    if first is None or next(rest, None) is not None:
        raise ValueError(f"a file in the format {name} holds exactly one graph")
    yield write_one(first)


def encode_graphs(graphs: Iterable[Graph], name: str) -> Iterator[bytes]:
    """The pieces of a file. A graph that the format cannot hold in full is a ValueError."""
    module, argument = _module(name), _MODULES[name][1]
    if hasattr(module, "write_one"):
        return _only_one(lambda graph: module.write_one(graph, argument), name, graphs)
    pieces: Iterator[bytes] = module.write(graphs, *([] if argument is None else [argument]))
    return pieces
