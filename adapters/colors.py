"""Colours as values: their ranks, and the bytes that stand for them in a certificate."""

from __future__ import annotations

import math
import numbers
from array import array
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from isokit.adapters.certificates import Reader

MAX_NESTING = 64
MAX_DECIMAL_EXPONENT = 100_000


class UnencodableColorError(TypeError):
    """A colour that can be compared, but that no certificate can hold."""


def _number(value: int) -> bytes:
    digits = bytearray()
    while value >= 128:
        digits.append(value & 127 | 128)
        value >>= 7
    digits.append(value)
    return bytes(digits)


def _string(data: bytes) -> bytes:
    return _number(len(data)) + data


def _integer(value: int) -> bytes:
    return _string(value.to_bytes(value.bit_length() // 8 + 1, "big", signed=True))


def _encode_real(value: Any) -> bytes:
    if isinstance(value, numbers.Rational):
        numerator, denominator = _part(value.numerator), _part(value.denominator)
    else:
        if hasattr(value, "adjusted") and abs(value.adjusted()) > MAX_DECIMAL_EXPONENT:
            raise UnencodableColorError(f"the exponent of the colour {value!r} is too large")
        try:
            numerator, denominator = value.as_integer_ratio()
        except OverflowError:
            return b"+" if value > 0 else b"-"
        except ValueError:
            return b"?"
    if denominator == 1:
        return b"i" + _integer(numerator)
    return b"q" + _integer(numerator) + _integer(denominator)


def _part(part: Any) -> int:
    """Sage's rationals have methods where Python's have attributes."""
    return int(part() if callable(part) and not isinstance(part, numbers.Integral) else part)


def encode(value: Any, depth: int = 0) -> bytes:
    """Bytes that are equal exactly for equal colours, and that end by themselves."""
    if value is None:
        return b"n"
    if isinstance(value, str):
        return b"s" + _string(str.encode(value, "utf-8", "surrogatepass"))
    if isinstance(value, (int, numbers.Integral)):
        return b"i" + _integer(int(value))
    if isinstance(value, bytes):
        return b"b" + _string(bytes(value))
    if isinstance(value, (tuple, frozenset)):
        if depth == MAX_NESTING:
            raise UnencodableColorError(f"a colour is nested more than {MAX_NESTING} deep")
        items = [encode(item, depth + 1) for item in value]
        if isinstance(value, tuple):
            return b"t" + _number(len(items)) + b"".join(items)
        return b"f" + _number(len(set(items))) + b"".join(sorted(set(items)))
    if isinstance(value, numbers.Number):
        if isinstance(value, numbers.Rational) or hasattr(value, "as_integer_ratio"):
            return _encode_real(value)
        if isinstance(value, numbers.Complex) and hasattr(value.imag, "as_integer_ratio"):
            real = _encode_real(value.real)
            return real if value.imag == 0 else b"c" + real + _encode_real(value.imag)
    if type(value).__module__ == "numpy" and value.dtype.kind == "b":
        return encode(bool(value))
    raise UnencodableColorError(
        f"a certificate cannot hold the colour {value!r} of type {type(value).__name__}; "
        "use None, numbers, strings, bytes, or tuples and frozensets of them"
    )


def _decode_integer(reader: Reader) -> int:
    return int.from_bytes(reader.read(reader.number()), "big", signed=True)


def _decode_ratio(reader: Reader) -> Hashable:
    """A float where one is exact, and otherwise a fraction."""
    from fractions import Fraction

    numerator, denominator = _decode_integer(reader), _decode_integer(reader)
    if denominator <= 0:
        raise ValueError("a denominator is not positive")
    ratio = Fraction(numerator, denominator)
    try:
        return float(ratio) if float(ratio) == ratio else ratio
    except OverflowError:
        return ratio


_CONSTANTS: dict[bytes, Hashable] = {b"n": None, b"+": math.inf, b"-": -math.inf, b"?": math.nan}


def decode(reader: Reader, depth: int = 0) -> Any:
    tag = reader.read(1)
    if tag in _CONSTANTS:
        return _CONSTANTS[tag]
    if tag == b"i":
        return _decode_integer(reader)
    if tag == b"q":
        return _decode_ratio(reader)
    if tag in b"sb":
        data = reader.read(reader.number())
        return data if tag == b"b" else data.decode("utf-8", "surrogatepass")
    if depth > MAX_NESTING:
        raise ValueError("a colour is nested too deep")
    if tag in b"tf":
        items = [decode(reader, depth + 1) for _ in range(reader.number(reader.left))]
        return tuple(items) if tag == b"t" else frozenset(items)
    if tag == b"c":
        try:
            return complex(float(decode(reader, depth + 1)), float(decode(reader, depth + 1)))
        except (TypeError, OverflowError):
            raise ValueError("a complex colour has a part that is no float") from None
    raise ValueError(f"{tag!r} is no kind of colour")


def _sort_key(code: bytes) -> tuple[int, Any]:
    """None first, then real numbers by size, then strings by code point, then the rest."""
    if code[0] in b"iq+-":
        return 1, decode(Reader(code))
    if code[0] in b"s":
        return 2, decode(Reader(code))
    return (0 if code == b"n" else 3), code


def _distinct(values: Iterable[Hashable]) -> Counter[Hashable]:
    try:
        return Counter(values)
    except TypeError:
        for value in values:
            try:
                hash(value)
            except TypeError:
                raise TypeError(
                    f"the colour {value!r} of type {type(value).__name__} is not hashable"
                ) from None
        raise


class Coloring:
    """The colours of a graph's vertices or edges, as ranks into a palette.

    The palette's order is canonical if all its colours can be encoded.
    """

    __slots__ = ("_encoded", "_fault", "palette", "ranks")

    def __init__(self, values: Sequence[Hashable]) -> None:
        counts = _distinct(values)
        self._encoded: bytes | None = None
        self._fault = ""
        try:
            codes = {value: encode(value) for value in counts}
        except UnencodableColorError as fault:
            self._fault = str(fault)
            self.palette = tuple(counts)
            rank = {value: number for number, value in enumerate(self.palette)}
        else:
            # Unequal values can share a code: every NaN is one colour.
            example = {code: value for value, code in reversed(codes.items())}
            number = {code: i for i, code in enumerate(sorted(example, key=_sort_key))}
            self.palette = tuple(example[code] for code in number)
            rank = {value: number[code] for value, code in codes.items()}
            totals = [0] * len(number)
            for value, count in counts.items():
                totals[rank[value]] += count
            self._encoded = _number(len(number)) + b"".join(
                code + _number(total) for code, total in zip(number, totals, strict=True)
            )
        self.ranks = array("i", map(rank.__getitem__, values)).tobytes()

    @property
    def encodable(self) -> bool:
        return self._encoded is not None

    def encoded(self) -> bytes:
        """The palette with the number of uses of each colour."""
        if self._encoded is None:
            raise TypeError(self._fault)
        return self._encoded

    def values(self, ranks: bytes | None = None) -> tuple[Hashable, ...]:
        """The colour of each item, or of each of the given ranks."""
        numbers = memoryview(self.ranks if ranks is None else ranks).cast("i")
        return tuple(map(self.palette.__getitem__, numbers))

    def keys(self, ranks: bytes | None = None) -> tuple[Hashable, ...]:
        """As `values`, but fit for ``==``: one NaN stands for all."""
        if not self.encodable:
            return self.values(ranks)
        plain = [decode(Reader(encode(value))) for value in self.palette]
        numbers = memoryview(self.ranks if ranks is None else ranks).cast("i")
        return tuple(map(plain.__getitem__, numbers))


def coloring_of(values: Sequence[Hashable] | None) -> Coloring | None:
    """No colours and the colour None everywhere are the same thing."""
    if values is None or all(value is None for value in values):
        return None
    return Coloring(values)


def decode_palette(reader: Reader) -> list[tuple[Hashable, int]]:
    """Each colour with the number of its uses."""
    return [(decode(reader), reader.number()) for _ in range(reader.number(reader.left))]


def shared_ranks(first: Coloring, second: Coloring) -> tuple[bytes, bytes]:
    """Rank two colourings by one palette, which needs only equality."""
    joint = Coloring(first.palette + second.palette)
    rank = memoryview(joint.ranks).cast("i")

    def rerank(coloring: Coloring, offset: int) -> bytes:
        return array(
            "i", [rank[offset + r] for r in memoryview(coloring.ranks).cast("i")]
        ).tobytes()

    return rerank(first, 0), rerank(second, len(first.palette))
