"""Splitting the lines of edge lists and matrices into fields."""

from __future__ import annotations

import csv
from collections.abc import Iterable, Sequence

from isokit.adapters.formats.text import COMMENT_MARKS

SAMPLE = 200  # lines looked at to choose a delimiter
_DELIMITERS = ("\t", ",", ";", "|", " ")


def is_comment(content: str) -> bool:
    """A spreadsheet's note on its separator counts as one."""
    return content.startswith(COMMENT_MARKS) or (content.startswith("sep=") and len(content) <= 5)


def split(content: str, delimiter: str) -> list[str]:
    """The stripped fields, less a closing comment and empty ones at the end."""
    if '"' in content:
        spaced = content.replace("\t", " ") if delimiter == " " else content
        try:
            fields = next(csv.reader([spaced], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            fields = [content]
    else:
        if " # " in content or "\t#" in content:
            content = content.replace("\t#", " # ").partition(" # ")[0]
        if delimiter == " ":
            return content.split()
        fields = content.split(delimiter)
    fields = [field.strip() for field in fields]
    while fields and not fields[-1]:
        fields.pop()
    return fields


def choose_delimiter(sample: Sequence[str]) -> str:
    """The first that splits most of the lines; a space stands for any white space."""
    counts = {d: sum(len(split(line, d)) > 1 for line in sample) for d in _DELIMITERS}
    if counts["\t"] < counts[" "] and all(len(split(line, " ")) <= 2 for line in sample[1:]):
        counts["\t"] = 0  # tabs on some lines and spaces on others
    return next((d for d in _DELIMITERS if 2 * counts[d] > max(counts.values())), " ")


def is_number(field: str) -> bool:
    try:
        float(field)
    except ValueError:
        return False
    return field.isascii() and (field[-1].isdigit() or field[-1] == ".")


def all_numbers(fields: Iterable[str]) -> bool:
    return all(map(is_number, fields))
