"""The one place where input is opened: gzip, encodings and line ends are settled here."""

from __future__ import annotations

import codecs
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from itertools import chain
from typing import IO, Any, NamedTuple, TypeAlias

Place: TypeAlias = str | os.PathLike[str] | IO[Any]

CHUNK = 1 << 20
MAX_LINE = 1 << 30
_LONGEST_PLAIN_LINE = 1 << 26
# Beyond this cost, gzip data may expand only that many times. A line costs as much as 64 bytes.
_FREE_EXPANSION, _MOST_EXPANSION, _LINE_COST = 1 << 27, 250, 64
COMMENT_MARKS = ("#", "%", "//", "```")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class FormatError(ValueError):
    """A file that cannot be read. The message begins with the file and, if known, the line.

    Examples
    --------
    >>> import io, isokit
    >>> list(isokit.read(io.StringIO("p edge 2 1\\ne 1 3\\n")))
    Traceback (most recent call last):
    isokit.FormatError: <stream>, line 2: there is no vertex 3; the vertices are 1 to 2
    """

    __module__ = "isokit"


class ReadOptions(NamedTuple):
    """What the user said about points that a file can leave open; see `isokit.read`."""

    directed: bool | None = None
    header: bool | None = None
    third_column: str | None = None
    vertex_colors: str | None = None
    edge_colors: str | None = None
    encoding: str | None = None


def _recoded(blocks: Iterator[bytes], encoding: str | None) -> Iterator[bytes]:
    """As UTF-8 without a byte-order mark. Unmarked input is passed on unchecked."""
    first = b""
    while len(first) < 4 and b"\n" not in first and (block := next(blocks, None)) is not None:
        first += block
    if encoding is None:
        encoding = next((name for mark, name in _MARKS if first.startswith(mark)), None)
    if encoding is None and first[:4].count(0) == 2:
        encoding = "utf-16-le" if first[0] else "utf-16-be"
    blocks = chain([first], blocks)
    if encoding is not None:
        blocks = (text.encode() for text in codecs.iterdecode(blocks, encoding))
    yield next(blocks, b"").removeprefix(codecs.BOM_UTF8)
    yield from blocks


def _longest_line(start: bytes) -> int:
    """Only a whole graph may need the full limit, and a matrix of bits announces its length."""
    start = re.sub(rb"^>>\w+<<", b"", start)
    if matrix := re.match(rb"(&?)~([?-}][?-~]{2})[?-~]{16}", start):
        n = sum((digit - 63) << shift for digit, shift in zip(matrix[2], (12, 6, 0), strict=True))
        return min(MAX_LINE, _LONGEST_PLAIN_LINE + n * n // (6 if matrix[1] else 12))
    whole_graph = re.match(rb"(:~|;)[?-~]{16}|\s*(<|graph\b)", start)
    return MAX_LINE if whole_graph else min(MAX_LINE, _LONGEST_PLAIN_LINE)


def _whole_lines(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """Chunks that end with a line feed, which stands for every kind of line end."""
    waiting: list[bytes] = []
    size, after_return = 0, False
    for raw in filter(None, blocks):
        block = raw.removeprefix(b"\n") if after_return else raw
        after_return = block.endswith(b"\r")
        if b"\r" in block:
            block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        lines, feed, rest = block.rpartition(b"\n")
        if feed:
            yield b"".join([*waiting, lines, feed])
            waiting, size = [], 0
        waiting.append(rest)
        size += len(rest)
        if size > min(MAX_LINE, _LONGEST_PLAIN_LINE):
            longest = _longest_line(b"".join(part[:64] for part in waiting[:64]))
            if size > longest:
                raise EOFError(f"a line is longer than {longest:,} bytes")
    if size:
        yield b"".join([*waiting, b"\n"])


class Text(ExitStack):
    """An open input, as chunks of whole lines. Closes only what it opened."""

    def __init__(self, place: Place, options: ReadOptions) -> None:
        super().__init__()
        self.options = options
        if place == "-":
            stream, self.name = sys.stdin.buffer, "<stdin>"
        elif isinstance(place, (str, os.PathLike)):
            stream, self.name = self.enter_context(open(place, "rb")), os.fspath(place)  # noqa: SIM115
        elif hasattr(place, "read"):
            stream, self.name = place, str(getattr(place, "name", "<stream>"))
        else:
            raise TypeError(f"expected a path or an open file, not {type(place).__name__}")
        self._ahead: list[bytes] = []
        self._chunks = self._read(stream)

    def _read(self, stream: IO[Any]) -> Iterator[bytes]:
        # read1 returns what a pipe has now, instead of waiting for a full chunk.
        read = partial(getattr(stream, "read1", stream.read), CHUNK)
        first, encoding = read(), self.options.encoding
        if isinstance(first, str):
            blocks, encoding = (text.encode() for text in chain([first], iter(read, ""))), None
        else:
            first += read() if first == b"\x1f" else b""
            blocks = (block for block in chain([first], iter(read, b"")))
        try:
            packed = first[:2] == b"\x1f\x8b"
            yield from _whole_lines(_recoded(_gunzipped(blocks) if packed else blocks, encoding))
        except (EOFError, zlib.error, UnicodeError) as error:
            raise self.error(None, str(error)) from None

    def error(self, line: int | None, message: str) -> FormatError:
        return FormatError(f"{self.name}{'' if line is None else f', line {line}'}: {message}")

    def peek(self) -> Iterator[bytes]:
        """The chunks from the start, which stay to be read."""
        yield from list(self._ahead)
        for chunk in self._chunks:
            self._ahead.append(chunk)
            yield chunk

    def chunks(self) -> Iterator[bytes]:
        while self._ahead:
            yield self._ahead.pop(0)
        yield from self._chunks

    def lines(self) -> Iterator[tuple[int, str]]:
        """The number and stripped text of each line that is not blank."""
        number = 0
        for chunk in self.chunks():
            for raw in chunk.split(b"\n")[:-1]:
                number += 1
                try:
                    line = raw.decode()
                except UnicodeDecodeError:
                    line = raw.decode(errors="replace").strip()
                    if not line.startswith((*COMMENT_MARKS, "c ", "!")):
                        raise self.error(
                            number,
                            "this is not UTF-8; name the encoding with --encoding (encoding=)",
                        ) from None
                if line := line.strip():
                    yield number, line

    def integer(self, line: int, token: str, what: str, least: int, most: int) -> int:
        """A number in a range. `what` is "vertex", or else the name of a quantity."""
        digits = token.removeprefix("-")
        if not (digits.isascii() and digits.isdigit() and len(digits) < 100):
            raise self.error(line, f"expected a {what}, but found {token[:40]!r}")
        if least <= int(token) <= most:
            return int(token)
        if what == "vertex":
            valid = f"{least} to {most}" if least <= most else "none"
            raise self.error(line, f"there is no vertex {token}; the vertices are {valid}")
        raise self.error(line, f"the {what} must be from {least:,} to {most:,}, not {token}")


def _gunzipped(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """All members, a bounded piece at a time. The gzip module cannot take a peeked pipe."""
    inflater = zlib.decompressobj(31)
    packed = size = cost = 0
    for block in blocks:
        data = block
        while data:
            if inflater.eof:
                inflater = zlib.decompressobj(31)
            piece = inflater.decompress(data, CHUNK)
            rest = inflater.unconsumed_tail or inflater.unused_data.lstrip(b"\0")
            data, packed, size = rest, packed + len(data) - len(rest), size + len(piece)
            cost += len(piece) + _LINE_COST * (piece.count(b"\n") + piece.count(b"\r"))
            if cost > _FREE_EXPANSION and size > _MOST_EXPANSION * packed:
                raise EOFError(
                    f"the gzip data expands more than {_MOST_EXPANSION} times; "
                    "if it is genuine, unpack it first"
                )
            yield piece
    yield inflater.flush()
    if not inflater.eof:
        raise EOFError("the gzip data ends too early")
