"""Telling a file's format from its first lines and its name."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from itertools import islice

from isokit.adapters.formats.course import is_divider
from isokit.adapters.formats.matrix import row_fields, unbracketed
from isokit.adapters.formats.sixbit import is_graph_line
from isokit.adapters.formats.tables import SAMPLE, all_numbers, choose_delimiter, is_comment
from isokit.adapters.formats.text import Text

SUFFIXES = {
    ".g6": "graph6",
    ".s6": "sparse6",
    ".is6": "incremental-sparse6",
    ".d6": "digraph6",
    ".dimacs": "dimacs",
    ".dmc": "dimacs",
    ".col": "dimacs",
    ".clq": "dimacs",
    ".dre": "dreadnaut",
    ".edges": "edgelist",
    ".edgelist": "edgelist",
    ".csv": "csv",
    ".adj": "matrix",
    ".matrix": "matrix",
    ".gr": "course",
    ".grl": "course",
    ".graphml": "graphml",
    ".gml": "gml",
}

_SIGNATURES = (
    (r"p\s+\w+\s+\d+\s+\d+$", "dimacs"),
    (r"<\?xml|<graphml", "graphml"),
    (r"graph\s*\[|graph$|Creator\s", "gml"),
    (r"(\S+\s+)*?(n\s*=\s*\d+|n\s*\d+\s+(\S+\s+)*g\b)", "dreadnaut"),
)
_SIGNATURE_WIDTH = 200


def format_by_suffix(name: str) -> str | None:
    return SUFFIXES.get(os.path.splitext(name.lower().removesuffix(".gz"))[1])


def _first_lines(text: Text) -> Iterator[str]:
    for chunk in text.peek():
        for match in re.finditer(rb"[^\n]+", chunk):
            content = match[0].decode(errors="replace").strip()
            if content.strip(",;") and not is_comment(content):
                yield content


def _starts_with_count(sample: list[str]) -> bool:
    """A lone number and then pairs, as in the course format; not a matrix without separators."""
    lone_number = re.fullmatch(r'"?\d+"?[,;]*', sample[0])
    return bool(lone_number) and all(
        is_divider(line) or re.fullmatch(r'"?\d+"?[\s,;]+"?\d+"?(:.*)?', line)
        for line in sample[1:2]
    )


def _table_format(text: Text, sample: list[str]) -> str:
    """A matrix or an edge list."""
    delimiter = choose_delimiter(list(map(unbracketed, sample)))
    edge_list = "csv" if delimiter == "," else "edgelist"
    rows = [row for content in sample if (row := row_fields(unbracketed(content), delimiter))]
    body = [row for row in rows if all_numbers(row)]
    width = len(body[-1]) if body else 0
    if text.options.third_column is not None:
        return edge_list
    # The empty corner above the names of the rows.
    if any(not row[0] and (len(row) > 2 or i + 2 == len(rows)) for i, row in enumerate(rows[:2])):
        return "matrix"
    if width > 3 and (len(body) % width == 0 or len(sample) == SAMPLE):
        return "matrix"
    if body and len(body) % width == 0 and all(len(row) == width for row in body):
        if not re.search(r"[\s,;|]", sample[-1]) or sample[-1].endswith("]"):
            return "matrix"
        symmetric = body == [list(column) for column in zip(*body, strict=True)]
        binary = all(field in ("0", "1") for row in body for field in row)
        if len(body) == len(rows) == width and (symmetric or binary):
            raise text.error(
                None,
                "this could be an edge list or an adjacency matrix; "
                "pass --format edgelist or --format matrix (format=)",
            )
    return edge_list


def detect(text: Text) -> str:
    """A suffix is trusted unless several formats share it. Waits for one line of graph6 only."""
    named = format_by_suffix(text.name)
    if named not in (None, "csv", "course"):
        return named
    declared = re.match(rb"(# )?(tail[ ,]head|end1[ ,]end2)\b", next(text.peek(), b""))
    if declared:  # the first line of an edge list of our own
        return "edgelist" if declared[1] else "csv"
    lines = _first_lines(text)
    sample = list(islice(lines, 1))
    if not sample:
        return named or "graph6"
    if named is None and is_graph_line(sample[0].encode()):
        return {":": "sparse6", "&": "digraph6"}.get(sample[0].split("<<")[-1][:1], "graph6")
    sample += islice(lines, SAMPLE - 1)
    if "\0" in sample[0]:
        raise text.error(None, "this is a binary file, and not one of the formats of graphs")
    if named == "csv":
        return _table_format(text, sample)
    opening = [line[:_SIGNATURE_WIDTH] for line in sample if not re.match(r"c(\s|$)|!", line)]
    for signature, name in _SIGNATURES:
        if any(re.match(signature, line) for line in opening[: 3 if name == "dimacs" else 1]):
            return name
    if not opening:  # a long run of comments
        return "dimacs" if sample[0][0] == "c" else "dreadnaut"
    if named is not None or _starts_with_count(sample):
        return "course"
    if not any(re.search(r"[\s,|]|.;", line) or line.isdigit() for line in sample):
        return "graph6"  # whose reader will say what is wrong
    return _table_format(text, sample)
