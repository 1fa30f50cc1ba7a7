"""Turning `vertex_colors=` and `edge_colors=` into one colour per vertex or edge."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from typing import Any, TypeAlias

ColorSpec: TypeAlias = str | Mapping[Any, Any] | Iterable[Any] | None


def _as_list(colors: Any, count: int, argument: str, items: str) -> list[Hashable]:
    if isinstance(colors, (str, bytes, Set)) or not isinstance(colors, Iterable):
        raise TypeError(
            f"{argument} must be a mapping or a sequence for this graph, not {colors!r}"
        )
    values = list(colors.tolist() if hasattr(colors, "tolist") else colors)
    if len(values) != count:
        raise ValueError(f"{argument} has {len(values)} colours, but there are {count} {items}")
    return values


def vertex_values(colors: ColorSpec, names: Sequence[Hashable]) -> list[Hashable]:
    """From a sequence in the order of the names, or a mapping in which missing means None."""
    if not isinstance(colors, Mapping):
        return _as_list(colors, len(names), "vertex_colors", "vertices")
    known = set(names)
    for name in colors:
        if name not in known:
            raise ValueError(f"vertex_colors names {name!r}, which is not a vertex")
    return [colors.get(name) for name in names]


def edge_values(
    colors: ColorSpec,
    names: Sequence[Hashable],
    ends: bytes,
    directed: bool,
    keys: Sequence[Hashable] | None = None,
) -> list[Hashable]:
    """From a sequence in the order of the edges, or a mapping.

    The key (u, v) colours all edges between the two, and (u, v, key) a multigraph's single edge.
    """
    numbers = memoryview(ends).cast("i")
    if not isinstance(colors, Mapping):
        return _as_list(colors, len(numbers) // 2, "edge_colors", "edges")
    values: list[Hashable] = []
    used = set()
    for edge in range(len(numbers) // 2):
        u, v = names[numbers[2 * edge]], names[numbers[2 * edge + 1]]
        spellings: list[tuple[Hashable, ...]] = [(u, v)] if directed else [(u, v), (v, u)]
        if keys is not None:
            spellings += [(*pair, keys[edge]) for pair in spellings]
        given = [spelling for spelling in spellings if spelling in colors]
        for other in given[1:]:
            if colors[other] is not colors[given[0]] and colors[other] != colors[given[0]]:
                raise ValueError(f"edge_colors gives {given[0]!r} and {other!r} different colours")
        used.update(given)
        values.append(colors[given[0]] if given else None)
    for key in colors:
        if key not in used:
            raise ValueError(f"edge_colors names {key!r}, which is not an edge")
    return values


def split_pair(colors: Any, argument: str) -> tuple[ColorSpec, ColorSpec]:
    """The colours of two graphs, from one attribute name or a pair."""
    if colors is None or isinstance(colors, str):
        return colors, colors
    if isinstance(colors, (tuple, list)) and len(colors) == 2:
        return colors[0], colors[1]
    raise TypeError(
        f"for two graphs, {argument} must be an attribute name or a pair with an entry for each"
    )
