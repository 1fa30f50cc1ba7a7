"""Write the API reference from the docstrings: python make_reference.py FOLDER."""

from __future__ import annotations

import inspect
import re
import sys
from collections.abc import Iterator
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import Any

MODULES = ["", ".generators", ".wl", ".screwbox", ".luks", ".vdw", ".ramsey", ".draw"]
MODULES += [".plugins.igraph", ".plugins.sympy", ".plugins.pynauty"]
LAZY = {"isokit.wl": ["SubtreeFeatures", "SubtreeKernel"]}


def markdown(text: str) -> str:
    """From numpydoc."""
    blocks = []
    for block in text.split("\n\n"):
        if heading := re.match(r"(.+)\n-+\n", block):
            blocks.append(f"**{heading[1]}**")
            block = block[heading.end() :]
            if heading[1] not in ("Examples", "Notes"):
                entries = re.findall(r"(\S.*)((?:\n +.*)*)", block)
                block = "\n".join(f"- `{name}`{rest}" for name, rest in entries).replace(
                    "\n    ", "\n  "
                )
        blocks.append(f"```pycon\n{block}\n```" if block.startswith(">>>") else block)
    return "\n\n".join(blocks)


def signature(function: Any) -> str:
    found = inspect.signature(function).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in found if p.name != "self"]
    return str(inspect.Signature(bare))


def source_of(cls: type) -> str:
    """Public classes give the package as their module, which misleads `inspect`."""
    for name, module in list(sys.modules.items()):
        if name.startswith("isokit.") and vars(module).get(cls.__name__) is cls:
            pattern = rf"^class {cls.__name__}\b.*\n(?:(?:    .*)?\n)*"
            if found := re.search(pattern, inspect.getsource(module), re.MULTILINE):
                return found[0]
    return ""


def members(cls: type) -> Iterator[str]:
    for name, member in vars(cls).items():
        if name.startswith("_") or not (member.__doc__ and cls.__module__.startswith("isokit")):
            continue
        if isinstance(member, (property, cached_property)):
            yield f"### `{cls.__name__}.{name}`\n\n{markdown(inspect.cleandoc(member.__doc__))}"
        elif inspect.isfunction(member):
            text = markdown(inspect.cleandoc(member.__doc__))
            yield f"### `{cls.__name__}.{name}{signature(member)}`\n\n{text}"
    fields = re.findall(r"((?:    #: .*\n)+)    (\w+):", source_of(cls))
    if fields:
        yield "\n".join(
            f"- `{name}`: {' '.join(text.replace('#:', '').split())}" for text, name in fields
        )


def page(name: str) -> Iterator[str]:
    module = import_module(name)
    yield f"# `{name}`\n\n<!-- Made from the docstrings by `make reference`. -->"
    yield markdown(inspect.cleandoc(module.__doc__ or ""))
    for member_name in sorted([*module.__all__, *LAZY.get(name, [])], key=str.lower):
        member = getattr(module, member_name)
        if not callable(member):
            yield f"## `{member_name}`\n\n`{member!r}`" if isinstance(member, tuple) else ""
            continue
        text = inspect.cleandoc(member.__doc__)
        called = inspect.isfunction(member) or "\nParameters\n" in text
        yield f"## `{member_name}{signature(member) if called else ''}`\n\n{markdown(text)}"
        if inspect.isclass(member):
            yield from members(member)


if __name__ == "__main__":
    for suffix in MODULES:
        content = "\n\n".join(filter(None, page(f"isokit{suffix}")))
        Path(sys.argv[1], f"isokit{suffix}.md").write_text(f"{content}\n", encoding="utf-8")
