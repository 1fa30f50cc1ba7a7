from collections.abc import Iterable
from typing import Any

def pack_edges(n: int, edges: Iterable[Any]) -> bytes: ...
