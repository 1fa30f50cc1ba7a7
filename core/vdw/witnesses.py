"""Lengthening a colouring by short searches near it, so that few lengths need a full one."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from random import Random

from isokit.core.options import Options
from isokit.core.vdw.pieces import specified, whole_piece
from isokit.core.vdw.progressions import Search

_TRIES = 24
_NODES = 400


def lengthened(
    lengths: Sequence[int], witness: Sequence[int], techniques: Collection[str], options: Options
) -> list[int] | None:
    """A longer proper colouring that keeps a stretch of this one, if one turns up."""
    n, chance = len(witness), Random(len(witness))
    for attempt in range(-3, _TRIES):
        extra = {-3: 1 + n // 4, -2: 1 + n // 16}.get(attempt, 1)
        whole = whole_piece(lengths, n + extra, techniques, True)
        kept = n if attempt < 0 else chance.randint(n // 6, 2 * n // 3)
        first = chance.randint(0, n - kept)
        place = first + chance.randint(0, extra)
        if attempt % 3 == 2 and attempt > 0:
            place = chance.randint(0, n + extra - kept)
        colors = list(whole.colors)
        for p, color in enumerate(witness[first : first + kept], place):
            if lengths[color] > 2:
                colors[p] = 1 << color
        if found := Search(whole._replace(colors=colors), options).next_proper(_NODES + n):
            return specified(found)
    return None
