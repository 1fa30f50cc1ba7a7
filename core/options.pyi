from typing import Self

BRANCHING_RULES: tuple[str, ...]

def usable_cores() -> int: ...

class Options:
    def __init__(
        self, threads: int | None = None, timeout: float | None = None, branching: str | None = None
    ) -> None: ...
    @property
    def threads(self) -> int: ...
    @property
    def expired(self) -> bool: ...
    def renewed(self) -> Options: ...
    def check_time(self) -> None: ...
    def tuned(
        self,
        *,
        simd: int | None = None,
        level_cap: int | None = None,
        hash_bits: int | None = None,
        eager: bool = False,
        reduce: bool = True,
    ) -> Self: ...

class Workspace: ...
