"""How much memory this process may still use."""

from __future__ import annotations

import os
import re
import sys
from pathlib import Path


def _number_in(path: str, pattern: str) -> int | None:
    try:
        found = re.search(pattern, Path(path).read_text(), re.MULTILINE)
    except OSError:
        return None
    return int(found[1]) if found else None


def available_memory() -> int:
    """Bytes: the least of what is free, and of the limits on the process and on its container."""
    bounds = [sys.maxsize]
    if sys.platform != "win32":
        import resource

        bounds.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
        address_space = resource.getrlimit(resource.RLIMIT_AS)[0]
        if address_space != resource.RLIM_INFINITY:
            used = _number_in("/proc/self/status", r"^VmSize:\s*(\d+)") or 0
            bounds.append(address_space - 1024 * used)
        if free := _number_in("/proc/meminfo", r"^MemAvailable:\s*(\d+)"):
            bounds.append(1024 * free)
        for path in "/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes":
            if limit := _number_in(path, r"^(\d+)"):
                bounds.append(limit)
    return max(0, min(bounds))


def size_text(size: int) -> str:
    for power, unit in enumerate(("bytes", "kB", "MB", "GB", "TB", "PB")):
        if size < 999 * 1000**power:
            return f"{size / 1000**power:.3g} {unit}"
    return f"{size:.1e} bytes"


def require_memory(size: int, purpose: str, advice: str) -> None:
    """Refuse at once what the system might grant, and then kill the process for using."""
    if size > 1 << 26 and size > (available := available_memory()):
        raise MemoryError(
            f"{purpose} needs about {size_text(size)}, and {size_text(available)} are available; "
            + advice
        )
