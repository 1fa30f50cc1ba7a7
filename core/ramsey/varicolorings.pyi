from collections.abc import Sequence

from isokit.core.options import Options

def maximal_specifications(
    sizes: Sequence[int], varicolorings: bytes, n: int, options: Options
) -> bytes: ...
