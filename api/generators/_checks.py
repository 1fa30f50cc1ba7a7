"""Checks of the generators' parameters."""

from __future__ import annotations

import operator
from typing import Any

MOST_EDGES = 200_000_000


def whole(value: Any, name: str, least: int) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    if value < least:
        raise ValueError(f"{name} must be at least {least}, not {value}")
    return operator.index(value)


def affordable(edges: int) -> None:
    """Refuse a graph before its edges are made."""
    if edges > MOST_EDGES:
        raise ValueError(f"the result would have more than {MOST_EDGES:,} edges or entries")


def power(base: int, exponent: int) -> int:
    """A power, or a number too large to afford if computing it would take long."""
    return int(base ** min(exponent, 64))
