"""Deciding what a list of ordered pairs means, and building the graph."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from itertools import islice

from isokit.adapters.formats.text import Text
from isokit.adapters.graph import Graph


def parse_color(token: str) -> Hashable:
    """A number if the text is one, None if it is empty, and otherwise the text."""
    if token.isascii() and "_" not in token and token[-1:] in tuple("0123456789."):
        for kind in int, float:
            try:
                return kind(token)
            except ValueError:
                pass
    return token or None


class Pairs:
    """Pairs of vertex numbers as a file lists them, with their colours if it gives any."""

    def __init__(self) -> None:
        self.ends = array("i")
        self.colors: dict[int, Hashable] = {}

    def __len__(self) -> int:
        return len(self.ends) // 2

    def add(self, u: int, v: int, color: Hashable = None) -> None:
        if color is not None:
            self.colors[len(self)] = color
        self.ends.append(u)
        self.ends.append(v)

    def graph(
        self,
        names: Sequence[Hashable],
        directed: bool,
        vertex_colors: Sequence[Hashable] | None = None,
    ) -> Graph:
        """Each pair is one edge."""
        edge_colors = [self.colors.get(e) for e in range(len(self))] if self.colors else None
        graph = Graph._from_ends(
            len(names), self.ends.tobytes(), directed, vertex_colors, edge_colors
        )
        if names != range(len(names)) and names != list(range(len(names))):
            graph._names = names
        return graph

    def _without_mirrors(self) -> tuple[Pairs, int, int]:
        """Drop each pair that mirrors an earlier one; also counts the mirrored and the lone."""
        lone: Counter[tuple[int, int, Hashable]] = Counter()
        kept = Pairs()
        for e, (u, v) in enumerate(zip(self.ends[::2], self.ends[1::2], strict=True)):
            color = self.colors.get(e)
            if lone[v, u, color]:
                lone[v, u, color] -= 1
            else:
                lone[u, v, color] += u != v
                kept.add(u, v, color)
        return kept, len(self) - len(kept), lone.total()

    def interpret(
        self,
        text: Text,
        names: Sequence[Hashable],
        hinted_directed: bool = False,
        vertex_colors: Sequence[Hashable] | None = None,
    ) -> Graph:
        """The graph of a file that does not settle its direction.

        Pairs that all come both ways are undirected edges listed twice. If only some do, the user
        or a hint in the file must decide.
        """
        directed = text.options.directed
        if directed:
            return self.graph(names, True, vertex_colors)
        if directed is False or not hinted_directed:
            plain = self.graph(names, False, vertex_colors)
            if plain._core.simple:
                return plain
        kept, mirrored, lone = self._without_mirrors()
        if directed is None and hinted_directed and (lone or not mirrored):
            return self.graph(names, True, vertex_colors)
        if directed is None and mirrored and lone:
            raise text.error(
                None,
                f"{mirrored} of the pairs are listed in both directions and {lone} in one only; "
                "pass --directed, or --undirected to merge mirrored pairs (directed=)",
            )
        return kept.graph(names, False, vertex_colors)


def refuse(format_name: str, graph: Graph, *, holds: Sequence[str]) -> None:
    """Raise unless the format holds all that the graph has."""
    has = {
        "arcs": graph.directed,
        "vertex colours": graph._vertex_coloring is not None,
        "edge colours": graph._edge_coloring is not None,
    }
    if not graph._core.simple and not {"loops", "parallel edges"} <= set(holds):
        pairs = [pair if graph.directed else tuple(sorted(pair)) for pair in graph._pairs()]
        has["loops"] = any(u == v for u, v in pairs)
        has["parallel edges"] = len(set(pairs)) < len(pairs)
    for feature, present in has.items():
        if present and feature not in holds:
            raise ValueError(f"{format_name} cannot hold this graph's {feature}")


def only_graph(graphs: Iterable[Graph], kind: str) -> Graph:
    found = list(islice(graphs, 2))
    if len(found) != 1:
        raise ValueError(f"a file in the format {kind} holds exactly one graph")
    return found[0]
