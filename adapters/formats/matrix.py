"""Adjacency matrices as text, one after another. Rows and columns may have names."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator
from itertools import chain, islice

from isokit.adapters.formats.arcs import parse_color, refuse
from isokit.adapters.formats.tables import SAMPLE, all_numbers, choose_delimiter, is_comment, split
from isokit.adapters.formats.text import Text
from isokit.adapters.graph import Graph

MAX_VERTICES = 20_000
_DIRECTED = "# directed"


def unbracketed(content: str) -> str:
    return re.sub(r"^[\[{(\s]+|[\]})\s]+,?$", "", content)


def row_fields(content: str, delimiter: str) -> list[str]:
    """A run of zeros and ones is a row without separators."""
    return list(content) if re.fullmatch("[01]+", content) else split(content, delimiter)


def _is_first_named_row(fields: list[str], heading: list[str]) -> bool:
    columns = len(fields) - 1
    distinct = len(set(heading)) == len(heading)
    return (
        0 < columns <= len(heading) <= columns + 1 and distinct and heading[-columns] == fields[0]
    )


def _graph(rows: list[list[str]], names: list[str] | None, directed: bool | None) -> Graph:
    import numpy as np

    from isokit.adapters.hosts.matrices import convert

    values: dict[str, Hashable] = {field: parse_color(field) for row in rows for field in set(row)}
    exact = all(isinstance(x, int) and abs(x) < 1 << 63 for x in values.values())
    entries = np.array([[values[x] for x in row] for row in rows], np.int64 if exact else object)
    graph = convert(entries, None, None, directed)[0]
    graph._names = names
    return graph


def read(text: Text, kind: str) -> Iterator[Graph]:
    lines = text.lines()
    ahead = list(islice(lines, SAMPLE))
    delimiter = choose_delimiter([unbracketed(c) for _, c in ahead if not is_comment(c)])
    rows: list[list[str]] = []
    heading: list[str] = []
    labels: list[str] = []
    directed, line = text.options.directed, 0
    for line, content in chain(ahead, lines):
        if content == _DIRECTED and directed is None:
            directed = True
        fields = [] if is_comment(content) else row_fields(unbracketed(content), delimiter)
        if not fields:
            continue
        if labels or (not rows and _is_first_named_row(fields, heading)):
            labels.append(fields.pop(0))
        elif not rows and not all_numbers(fields):
            heading = fields  # a title, or the names of the columns
            continue
        if not all_numbers(fields):
            raise text.error(line, f"expected a row of numbers, not {content[:40]!r}")
        if rows and len(fields) != len(rows[0]):
            raise text.error(
                line, f"this row has {len(fields)} entries, and the first {len(rows[0])}"
            )
        rows.append(fields)
        if len(rows) == len(fields):
            if labels and labels != heading[-len(labels) :]:
                raise text.error(line, "the rows and the columns have different names")
            try:
                yield _graph(rows, labels or None, directed)
            except ValueError as error:
                raise text.error(line, str(error)) from None
            rows, heading, labels, directed = [], [], [], text.options.directed
    if heading and not rows:
        raise text.error(line, "expected a row of numbers")
    if rows:
        raise text.error(line, f"the matrix has {len(rows[0])} columns, but {len(rows)} rows")


def write(graphs: Iterable[Graph], kind: str) -> Iterator[bytes]:
    import numpy as np

    for number, graph in enumerate(graphs):
        refuse("a matrix", graph, holds=("arcs", "loops", "parallel edges"))
        if not 0 < graph.n <= MAX_VERTICES:
            raise ValueError(f"a matrix is written for 1 to {MAX_VERTICES:,} vertices")
        entries = np.zeros((graph.n, graph.n), dtype=np.int32)
        np.add.at(entries, tuple(graph.edges.T), 1)
        if not graph.directed:
            entries += entries.T - np.diag(entries.diagonal())
        lines = [""] * (number > 0) + [_DIRECTED] * graph.directed
        lines += [" ".join(map(str, row.tolist())) for row in entries]
        yield "\n".join([*lines, ""]).encode()
