"""Limits on the size of generated graphs."""

from __future__ import annotations

MOST_EDGES = 200_000_000


def affordable(edges: int) -> None:
    """Refuse a graph before its edges are made."""
    if edges > MOST_EDGES:
        raise ValueError(f"the result would have more than {MOST_EDGES:,} edges or entries")


def power(base: int, exponent: int) -> int:
    """A power, or a number too large to afford if computing it would take long."""
    return int(base ** min(exponent, 64))
