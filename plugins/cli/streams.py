"""The commands' input and output."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any

from isokit import Graph
from isokit._files import checked
from isokit.adapters.formats import is_line_format, lines, read_graphs
from isokit.adapters.formats.detection import detect
from isokit.adapters.formats.output import writing
from isokit.adapters.formats.text import ReadOptions, Text
from isokit.core.options import Options

_PIPE_SIZE = 1 << 20


def _widen_pipe() -> None:
    """Where the system allows, let the program before us run on while a chunk is labelled."""
    if sys.platform == "linux":
        import fcntl

        try:
            fcntl.fcntl(sys.stdin.fileno(), fcntl.F_SETPIPE_SZ, _PIPE_SIZE)
        except (OSError, ValueError):
            return


def inputs(arguments: Namespace, paths: Sequence[str]) -> Iterator[tuple[Text, str]]:
    """Each file in turn, open, with its format."""
    options = checked(ReadOptions(*(getattr(arguments, name) for name in ReadOptions._fields)))
    for path in paths:
        if path == "-":
            _widen_pipe()
        with Text(path, options) as text:
            yield text, arguments.format or detect(text)


def graphs_of(text: Text, format_name: str) -> Iterator[tuple[Graph, str]]:
    """Each graph with its format, which in a file of graph6 and its kin varies by line."""
    if is_line_format(format_name):
        return lines.read_kinds(text)
    return ((graph, format_name) for graph in read_graphs(text, format_name))


def all_graphs(arguments: Namespace, paths: Sequence[str]) -> Iterator[Graph]:
    for text, format_name in inputs(arguments, paths):
        yield from read_graphs(text, format_name)


def exactly(count: int, arguments: Namespace, path: str) -> list[Graph]:
    """The one or two graphs of a file."""
    found = list(islice(all_graphs(arguments, [path]), count + 1))
    if len(found) != count:
        amount = "more; 'isokit uniq' compares many" if len(found) > count else len(found)
        wanted = "one graph" if count == 1 else "two graphs"
        raise ValueError(f"{path}: expected {wanted}, but found {amount}")
    return found


def both_graphs(arguments: Namespace, paths: Sequence[str | None]) -> tuple[Graph, Graph]:
    """From two files, or from one."""
    given = [path for path in paths if path is not None]
    if len(given) > 2:
        raise ValueError(f"expected one or two files, not {len(given)}")
    first, second = (g for path in given for g in exactly(2 // len(given), arguments, path))
    return first, second


def require_other(path: str, input_paths: Iterable[str]) -> None:
    if path != "-" and os.path.isfile(path):
        for source in input_paths:
            if source != "-" and os.path.exists(source) and os.path.samefile(source, path):
                raise ValueError(f"{path} is an input too; choose another output")


@contextmanager
def output(path: str, input_paths: Iterable[str]) -> Iterator[Callable[[bytes], Any]]:
    require_other(path, input_paths)
    with writing(path) as put:
        yield put


@contextmanager
def progress(output_path: str) -> Iterator[Callable[[int], Any]]:
    """A function to call with the graphs done. It shows on a terminal that is otherwise idle."""
    if not sys.stderr.isatty() or (output_path == "-" and sys.stdout.isatty()):
        yield lambda done: None
        return
    from tqdm import tqdm

    with tqdm(unit=" graphs", unit_scale=True, delay=1, leave=False) as bar:
        yield lambda done: bar.update(done - bar.n)


def limits(options: Options) -> dict[str, Any]:
    """The keyword arguments that hold each call to the whole command's limits."""
    return {"threads": options.threads, "timeout": options.left}
