"""The format of the University of Twente's course: a line with n, then "u,v" from 0.

A line that starts with "-" begins the next graph.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from isokit.adapters.formats.arcs import Pairs, parse_color, refuse
from isokit.adapters.formats.text import COMMENT_MARKS, Text
from isokit.adapters.graph import Graph
from isokit.core.graphs.source import MAX_VERTICES

_SEPARATORS = re.compile(r"""[\s,;:"]+""")


def is_divider(content: str) -> bool:
    return content.startswith("-") and not content[1:2].isdigit()


def read(text: Text, kind: str) -> Iterator[Graph]:
    n, pairs, directed = None, Pairs(), bool(text.options.directed)
    for line, content in text.lines():
        fields = [field for field in _SEPARATORS.split(content) if field]
        if not fields or content.lstrip('"').startswith(COMMENT_MARKS):
            continue
        if is_divider(content.lstrip('"')):
            if n is not None:
                yield pairs.graph(range(n), directed)
            n, pairs = None, Pairs()
        elif n is None:
            if len(fields) != 1:
                raise text.error(line, f"expected the number of vertices, not {content[:40]!r}")
            n = text.integer(line, fields[0], "number of vertices", 0, MAX_VERTICES)
        elif len(fields) == 2 or (len(fields) == 3 and ":" in content):
            u, v = (text.integer(line, field, "vertex", 0, n - 1) for field in fields[:2])
            pairs.add(u, v, parse_color(fields[2]) if fields[2:] else None)
        else:
            raise text.error(line, f"expected an edge 'u,v', not {content[:40]!r}")
    if n is not None:
        yield pairs.graph(range(n), directed)


def write(graphs: Iterable[Graph], kind: str) -> Iterator[bytes]:
    for number, graph in enumerate(graphs):
        refuse("the course format", graph, holds=("loops", "parallel edges"))
        lines = ["--- Next graph:"] if number else []
        lines += ["# Number of vertices:", str(graph.n), "# Edge list:"]
        yield "\n".join([*lines, *(f"{u},{v}" for u, v in graph._pairs()), ""]).encode()
