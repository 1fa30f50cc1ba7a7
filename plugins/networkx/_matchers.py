"""Recognising NetworkX's categorical match functions, and turning attributes into colours.

A match function need not be an equivalence, so only these known ones are accepted. They are
told by their code objects, and a closure of any other shape is declined.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from networkx.algorithms import isomorphism


class Categories(NamedTuple):
    attributes: list[tuple[Hashable, Any]]  # each with its default
    for_multigraphs: bool


def recognize(match: Any) -> Categories | None:
    code = getattr(match, "__code__", None)
    plain = code in isomorphism.categorical_node_match.__code__.co_consts
    multiple = code in isomorphism.categorical_multiedge_match.__code__.co_consts
    if code is None or not (plain or multiple):
        return None
    cells = zip(code.co_freevars, match.__closure__ or (), strict=True)
    closure = {name: cell.cell_contents for name, cell in cells}
    if closure.keys() == {"attr", "default"}:
        return Categories([(closure["attr"], closure["default"])], multiple)
    return Categories(closure["attrs"], multiple) if closure.keys() == {"attrs"} else None


def objection(node_match: Any, edge_match: Any, graphs: Sequence[Any]) -> str | None:
    for name, match in ("node_match", node_match), ("edge_match", edge_match):
        if match is None:
            continue
        categories = recognize(match)
        if categories is None:
            return f"{name} is not a categorical match function, so it may be no colouring"
        if categories.for_multigraphs and not (
            name == "edge_match" and any(G.is_multigraph() for G in graphs)
        ):
            return f"{name} is made for the edges of multigraphs"
    return None


class Numbering:
    """Numbers for the values of both graphs, equal when ``==`` says so. NaN equals nothing."""

    def __init__(self) -> None:
        self._hashable: dict[Hashable, int] = {}
        self._unhashable: list[tuple[Any, int]] = []
        self._count = 0

    def _fresh(self) -> int:
        self._count += 1
        return self._count

    def number(self, value: Any) -> int:
        if value != value:
            return self._fresh()
        key = frozenset(value) if isinstance(value, set) else value
        try:
            return self._hashable.get(key) or self._hashable.setdefault(key, self._fresh())
        except TypeError:
            for other, number in self._unhashable:
                if other == value:
                    return number
            self._unhashable.append((value, self._fresh()))
            return self._count

    def colors(self, items: Iterable[Mapping[Any, Any]], categories: Categories) -> list[Hashable]:
        number = self.number
        if len(categories.attributes) == 1:
            ((name, default),) = categories.attributes
            return [number(data.get(name, default)) for data in items]
        return [
            tuple(number(data.get(name, default)) for name, default in categories.attributes)
            for data in items
        ]
