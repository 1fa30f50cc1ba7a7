"""DIMACS, with bliss's lines for vertex colours. Vertices count from 1."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from numbers import Integral

from isokit.adapters.formats.arcs import Pairs, parse_color
from isokit.adapters.formats.text import COMMENT_MARKS, Text
from isokit.adapters.graph import Graph
from isokit.core.graphs.source import MAX_EDGES, MAX_VERTICES


class _Problem:
    """The lines from one "p" line to the next."""

    def __init__(self, text: Text, line: int, fields: list[str]) -> None:
        if len(fields) != 4 or fields[1] == "cnf":
            raise text.error(line, "expected 'p edge VERTICES EDGES'")
        self.text, self.line = text, line
        self.n = text.integer(line, fields[2], "number of vertices", 0, MAX_VERTICES)
        self.m = text.integer(line, fields[3], "number of edges", 0, MAX_EDGES)
        self.kinds = {"a"} if fields[1] in ("arc", "sp") else set()
        self.pairs = Pairs()
        self.colors: dict[int, Hashable] = {}

    def vertex(self, line: int, token: str) -> int:
        return self.text.integer(line, token, "vertex", 1, self.n) - 1

    def take(self, line: int, fields: list[str]) -> None:
        kind = fields[0]
        if kind in ("e", "a") and len(fields) in (3, 4):
            self.kinds.add(kind)
            if len(self.kinds) > 1:
                raise self.text.error(line, "a graph cannot have both edges (e) and arcs (a)")
            color = parse_color(fields[3]) if len(fields) == 4 else None
            self.pairs.add(self.vertex(line, fields[1]), self.vertex(line, fields[2]), color)
        elif kind == "n" and len(fields) == 3:
            color = parse_color(fields[2])
            if self.colors.setdefault(self.vertex(line, fields[1]), color) != color:
                raise self.text.error(line, f"vertex {fields[1]} already has another colour")
        else:
            found = " ".join(fields)[:40]
            raise self.text.error(line, f"expected 'e U V', 'a U V' or 'n V COLOUR', not {found!r}")

    def graph(self) -> Graph:
        names = range(1, self.n + 1)
        colors = [self.colors.get(v, 0) for v in range(self.n)] if self.colors else None
        if self.kinds == {"a"} and self.text.options.directed is not False:
            graph = self.pairs.graph(names, True, colors)
        else:
            graph = self.pairs.interpret(self.text, names, vertex_colors=colors)
        # Published files count an edge that is listed both ways once or twice.
        if self.m not in (len(self.pairs), graph.m):
            message = f"{self.m} edges are announced, but {len(self.pairs)} follow"
            raise self.text.error(self.line, message)
        return graph


def read(text: Text, kind: str) -> Iterator[Graph]:
    problem = None
    for line, content in text.lines():
        fields = content.split()
        if fields[0] == "c" or content.startswith(COMMENT_MARKS):
            continue
        if fields[0] == "p":
            if problem is not None:
                yield problem.graph()
            problem = _Problem(text, line, fields)
        elif problem is not None:
            problem.take(line, fields)
        elif fields[0] in ("e", "a", "n"):  # anything else up here is a title
            raise text.error(line, "expected 'p edge VERTICES EDGES' first")
    if problem is None:
        raise text.error(None, "there is no line 'p edge VERTICES EDGES'")
    yield problem.graph()


def _token(color: Hashable) -> str:
    token = str(int(color)) if isinstance(color, Integral) else str(color)
    if token.split() != [token] or parse_color(token) != color:
        raise ValueError(f"DIMACS cannot hold the colour {color!r}")
    return token


def write(graphs: Iterable[Graph], kind: str) -> Iterator[bytes]:
    for graph in graphs:
        lines = [f"p {'arc' if graph.directed else 'edge'} {graph.n} {graph.m}"]
        lines += [f"n {v} {_token(c)}" for v, c in enumerate(graph.vertex_colors or (), 1)]
        for pair, color in zip(graph._pairs(), graph.edge_colors or [None] * graph.m, strict=True):
            u, v = pair if graph.directed else sorted(pair)
            tail = "" if color is None else f" {_token(color)}"
            lines.append(f"{'a' if graph.directed else 'e'} {u + 1} {v + 1}{tail}")
        yield "\n".join([*lines, ""]).encode()
