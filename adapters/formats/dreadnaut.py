"""The part of dreadnaut's language that describes graphs: n=, $=, d, g and f=.

Commands that only run, tune or print are skipped. Those that change the graph are refused.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from isokit.adapters.formats.arcs import Pairs, refuse
from isokit.adapters.formats.text import Text
from isokit.adapters.graph import Graph
from isokit.core.graphs.source import MAX_VERTICES

_TOKEN = re.compile(r'[!#].*|"[^"]*"|A[nsdt+]+|\$\$|[0-9]+|[^\s,=]')
_HARMLESS = frozenset("xcbozamptvqlwyukKVSGMP*?&@+-")
_END = ""


class _Parser:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.tokens = (
            (line, token)
            for line, content in text.lines()
            for token in _TOKEN.findall(content)
            if token[0] not in '!#"'
        )
        self.line, self.token = 0, _END
        self.n: int | None = None
        self.origin, self.directed = 0, bool(text.options.directed)
        self.arcs: dict[tuple[int, int], None] | None = None
        self.cells: list[int] | None = None
        self.first_name, self.arcs_directed = 0, False  # as they were when the arcs were read
        self.advance()

    def advance(self) -> str:
        taken = self.token
        self.line, self.token = next(self.tokens, (self.line, _END))
        return taken

    def number(self, what: str, least: int, most: int) -> int:
        value = self.text.integer(self.line, self.token, what, least, most)
        self.advance()
        return value

    def size(self) -> int:
        if self.n is None:
            raise self.text.error(self.line, "expected 'n=VERTICES' first")
        return self.n

    def vertex(self) -> int:
        return self.number("vertex", self.origin, self.origin + self.size() - 1) - self.origin

    def read_edges(self) -> dict[tuple[int, int], None]:
        arcs: dict[tuple[int, int], None] = {}
        current, n = 0, self.size()
        while current < n and self.token != ".":
            if self.token == _END:
                raise self.text.error(self.line, "the graph does not end with '.'")
            if self.token == ";":
                self.advance()
                current += 1
                continue
            removed = self.token == "-" and self.advance()
            other = self.vertex()
            pair = (current, other) if self.directed or current < other else (other, current)
            if self.token == ":":
                self.advance()
                current = other
            elif removed:
                arcs.pop(pair, None)
            else:
                arcs[pair] = None
        if self.token == ".":
            self.advance()
        return arcs

    def read_cells(self) -> list[int] | None:
        """The number of each vertex's cell. Those not listed make a last cell."""
        cells = [-1] * self.size()
        if self.token != "[":
            cells[self.vertex()] = cell = 0
        else:
            self.advance()
            cell = 0
            while self.token != "]":
                if self.token == "|":
                    self.advance()
                    cell += 1
                    continue
                first = last = self.vertex()
                if self.token == ":" and self.advance():
                    last = self.vertex()
                if any(known >= 0 for known in cells[first : last + 1]):
                    raise self.text.error(self.line, "a vertex is in two cells")
                cells[first : last + 1] = [cell] * (last + 1 - first)
            self.advance()
        used = sorted({number if number >= 0 else cell + 1 for number in cells})
        rank = {number: place for place, number in enumerate(used)}
        return [rank.get(number, len(used) - 1) for number in cells] if len(used) > 1 else None

    def finished(self) -> Iterator[Graph]:
        if self.arcs is not None:
            pairs = Pairs()
            for u, v in self.arcs:
                pairs.add(u, v)
            names = range(self.first_name, self.first_name + self.size())
            yield pairs.graph(names, self.arcs_directed, self.cells)
            self.arcs = None

    def graphs(self) -> Iterator[Graph]:
        previous = ""
        while self.token != _END:
            line, command = self.line, self.advance()
            if command == "n":
                yield from self.finished()
                self.n, self.cells = self.number("number of vertices", 0, MAX_VERTICES), None
            elif command == "g":
                yield from self.finished()
                self.first_name, self.arcs_directed = self.origin, self.directed
                self.arcs = self.read_edges()
            elif command == "f":
                self.cells = None if previous == "-" else self.read_cells()
            elif command == "d":
                self.directed = previous != "-"
            elif command in ("$", "$$"):
                self.origin = self.number("first vertex", 0, MAX_VERTICES) if command == "$" else 0
            elif not (command in _HARMLESS or command.isdigit() or command.startswith("A")):
                raise self.text.error(line, f"the dreadnaut command {command!r} is not supported")
            previous = command
        yield from self.finished()


def read(text: Text, kind: str) -> Iterator[Graph]:
    return _Parser(text).graphs()


def write(graphs: Iterable[Graph], kind: str) -> Iterator[bytes]:
    for graph in graphs:
        refuse("dreadnaut", graph, holds=("arcs", "loops", "vertex colours"))
        rows: dict[int, list[str]] = {}
        for u, v in sorted(graph._pairs()):
            rows.setdefault(u, []).append(str(v))
        lines = [f"n={graph.n} $=0 {'+d' if graph.directed else '-d'} g"]
        lines.append(";\n".join(f"{u}: {' '.join(row)}" for u, row in rows.items()) + ".")
        if graph._vertex_coloring is not None:
            palette = graph._vertex_coloring.palette
            if len(palette) < 2 or palette != tuple(range(len(palette))):
                raise ValueError("dreadnaut holds cells, so the colours must be 0, 1, 2 and so on")
            cells: list[list[str]] = [[] for _ in palette]
            for v, rank in enumerate(memoryview(graph._vertex_coloring.ranks).cast("i")):
                cells[rank].append(str(v))
            lines.append(f"f=[{'|'.join(map(' '.join, cells))}]")
        yield "\n".join([*lines, ""]).encode()
