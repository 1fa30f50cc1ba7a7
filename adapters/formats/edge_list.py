"""Edge lists and CSV: two vertex names a line, and perhaps a colour. A lone name is a vertex."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from decimal import Decimal
from numbers import Integral
from typing import TypeAlias

from isokit.adapters.formats.arcs import Pairs, only_graph, parse_color, refuse
from isokit.adapters.formats.tables import (
    SAMPLE,
    all_numbers,
    choose_delimiter,
    is_comment,
    is_number,
    split,
)
from isokit.adapters.formats.text import Text
from isokit.adapters.graph import Graph

Row: TypeAlias = tuple[int, list[str]]

# What our own files say in their first line. Then each line is exactly one edge or arc.
_DECLARATIONS = {("tail", "head"): True, ("end1", "end2"): False}
_END_NAMES = re.compile(
    r"(source|target|src|dst|dest|destination|from|to|tail|head|start|end|node|vertex|id|[uvij])"
    r"[ _]?(node|vertex)?[ _]?(id|[12ab])?",
    re.IGNORECASE,
)
_COLOR_NAMES = ("color", "colour", "label", "weight")
_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,17})(\.[0-9]{1,30})?([eE][+-]?[0-9]{1,2})?")
_ROUNDED = re.compile(r"-?[1-9](\.[0-9]{1,5})?E\+(1[1-9]|[2-9][0-9])")
_LOCAL_NUMBER = re.compile(r"-?\d+(\.\d{3})*,[\d,.]+|-?\d{1,3}(\s\d{3})+([.,]\d+)?")
_FORMULA = re.compile(r"'*[=+\-@]")
_MOST_TITLE_LINES = 5


def _rows(text: Text) -> tuple[list[Row], bool]:
    """The rows of fields, and whether a comment calls the graph directed."""
    lines: list[tuple[int, str]] = []
    hinted = False
    for line, content in text.lines():
        if not is_comment(content):
            if content.count('"') % 2 and re.search(r'(^|[\s,;|])"', content):
                raise text.error(line, "a quotation mark is not closed on its line")
            lines.append((line, unicodedata.normalize("NFC", content)))
        elif not lines and tuple(content[1:].split()[:2]) in _DECLARATIONS:
            lines.append((line, content[1:].strip()))
        elif re.match(r"\W*directed\b", content, re.IGNORECASE):
            hinted = True
    if not lines:
        raise text.error(None, "the file has no edges and no header")
    delimiter = choose_delimiter([content for _, content in lines[:SAMPLE]])
    rows = ((line, split(content, delimiter)) for line, content in lines)
    return [(line, fields) for line, fields in rows if fields], hinted


def _is_header(fields: list[str]) -> bool:
    return len(fields) > 1 and all(_END_NAMES.fullmatch(field) for field in fields[:2])


def _preamble(text: Text, rows: list[Row]) -> int:
    """The number of title and header rows."""
    if text.options.header is False or not rows:
        return 0
    if tuple(rows[0][1][:2]) in _DECLARATIONS:
        return 1
    uses = Counter(name for _, fields in rows for name in fields[:2])
    width = Counter(len(fields) for _, fields in rows[::-1]).most_common(1)[0][0]
    count = 0
    # A title or header shares no name with the rows after it.
    while count < min(_MOST_TITLE_LINES, len(rows)) and all(
        uses[name] == 1 for name in rows[count][1][:2]
    ):
        count += 1
        if _is_header(rows[count - 1][1]):
            return count
    while count and all_numbers(rows[count - 1][1][:2]):
        count -= 1
    if text.options.header:
        return next((i + 1 for i, (_, fields) in enumerate(rows) if len(fields) == width), 1)
    if count < len(rows) and all(all_numbers(fields[:2]) for _, fields in rows[count:]):
        return count
    titles = next((i for i in range(count) if len(rows[i][1]) <= max(width, 2)), count)
    if titles < count < len(rows):
        line, fields = rows[titles]
        raise text.error(
            line,
            f"{' '.join(fields)[:40]!r} could be a heading or part of the graph; "
            "pass --header or --no-header (header=)",
        )
    return titles


def _integer(name: str) -> int | None:
    """Also for 1.0 and 1e+00, as spreadsheets and numpy.savetxt write it."""
    if not _NUMBER.fullmatch(name) or name == "-0":
        return None
    if name.isdigit():
        return int(name)
    value = Decimal(name)
    return int(value) if value == int(value) and abs(int(value)) < 10**18 else None


def _numbered(spellings: Iterable[str]) -> tuple[list[Hashable], dict[str, int]]:
    """The names, integers by size and others as they first occur; and each spelling's number."""
    spelled = dict.fromkeys(spellings)
    values = {}
    for name in spelled:
        if (value := _integer(name)) is None:
            return list(spelled), {name: number for number, name in enumerate(spelled)}
        values[name] = value
    rank = {value: number for number, value in enumerate(sorted(set(values.values())))}
    return list(rank), {name: rank[value] for name, value in values.items()}


def _refuse_doubtful_names(text: Text, rows: list[Row], below_header: bool) -> None:
    """A row of units would add an edge, and rounded numbers would merge vertices."""
    if below_header and text.options.header is None and len(rows) > 1:
        line, fields = rows[0]
        if not any(map(is_number, fields[:2])) and all(all_numbers(f[:2]) for _, f in rows[1:]):
            raise text.error(
                line,
                f"{' '.join(fields)[:40]!r} could be a second heading or part of the graph; "
                "put # before it, or pass --header to keep it (header=)",
            )
    for line, fields in rows:
        for name in fields[:2]:
            if "E+" in name and _ROUNDED.fullmatch(name):
                raise text.error(line, f"a spreadsheet has rounded {name!r}; save it in full")


def _unescaped(field: str) -> str:
    return field[1:] if field.startswith("'") and _FORMULA.match(field) else field


def read(text: Text, kind: str) -> Iterator[Graph]:
    rows, hinted = _rows(text)
    skipped = _preamble(text, rows)
    header, rows = rows[skipped - 1][1] if skipped else [], rows[skipped:]
    declared = next((d for words, d in _DECLARATIONS.items() if list(words) == header[:2]), None)
    if declared is not None:
        rows = [(line, list(map(_unescaped, fields))) for line, fields in rows]
    else:
        _refuse_doubtful_names(text, rows, bool(header))
    third = text.options.third_column
    if third is None and len(header) == 3 and header[2].lower() in _COLOR_NAMES:
        third = "colors"
    names, number = _numbered(name for _, fields in rows for name in fields[:2])
    pairs = Pairs()
    for line, fields in rows:
        if "" in fields[:2]:
            raise text.error(line, "a vertex has no name")
        if len(fields) == 1 and re.search(r"[,;\t]|\d \d", fields[0]) and declared is None:
            raise text.error(line, f"{fields[0][:40]!r} is not separated like the other lines")
        if third is None and fields[2:] not in ([], ["{}"]):
            raise text.error(
                line,
                f"there are {len(fields)} fields; pass --third-column colors or "
                "--third-column ignore (third_column=), or --format matrix",
            )
        if (
            third == "colors"
            and declared is None
            and any(map(_LOCAL_NUMBER.fullmatch, fields[2:3]))
        ):
            raise text.error(line, f"write {fields[2]!r} with a decimal point and no grouping")
        if len(fields) > 1:
            color = parse_color(fields[2]) if third == "colors" and len(fields) > 2 else None
            pairs.add(number[fields[0]], number[fields[1]], color)
    if declared is not None and text.options.directed in (None, declared):
        yield pairs.graph(names, declared)
    else:
        yield pairs.interpret(text, names, hinted)


def _field(value: Hashable, delimiter: str) -> str:
    """Quoted where needed. In CSV an apostrophe keeps a spreadsheet from running it."""
    if isinstance(value, (Integral, float)):
        return str(value if isinstance(value, float) else int(value))
    text = str(value)
    if not (text and text.isprintable() and text == unicodedata.normalize("NFC", text.strip())):
        raise ValueError(f"an edge list cannot hold the text {text!r}")
    if _FORMULA.match(text) and (delimiter == "," or text.startswith("'")):
        text = f"'{text}"
    if re.fullmatch(r"[\w.'+-]+", text):
        return text
    return '"' + text.replace('"', '""') + '"'


def write(graphs: Iterable[Graph], kind: str) -> Iterator[bytes]:
    graph, delimiter = only_graph(graphs, kind), "," if kind == "csv" else " "
    refuse("an edge list", graph, holds=("arcs", "loops", "parallel edges", "edge colours"))
    own_names: Sequence[Hashable] = graph._names or range(graph.n)
    names = [_field(name, delimiter) for name in own_names]
    if graph._names and len(_numbered(map(_unescaped, names))[0]) < graph.n:
        raise ValueError("two vertices have names that are written alike")
    header = next(words for words, directed in _DECLARATIONS.items() if directed == graph.directed)
    pairs = graph._pairs()
    rows = [[*header], *([names[u], names[v]] for u, v in pairs)]
    if graph.edge_colors:
        rows[0].append("color")
        for row, color in zip(rows[1:], graph.edge_colors, strict=True):
            if color is not None:
                if parse_color(color if isinstance(color, str) else _field(color, " ")) != color:
                    raise ValueError(f"an edge list cannot hold the colour {color!r}")
                row.append(_field(color, delimiter))
    touched = {v for pair in pairs for v in pair}
    rows += [[names[v]] for v in range(graph.n) if v not in touched]
    lines = "".join(delimiter.join(row) + "\n" for row in rows)
    yield (lines if delimiter == "," else f"# {lines}").encode()
