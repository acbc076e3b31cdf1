"""Attribute columns under their standard names, and with numbers as numbers."""

import re
from collections.abc import Callable, Iterable
from typing import Any

from centerplace.topology.draft import Draft
from centerplace.topology.model import Value
from centerplace.topology.normalize.naming import ORIGINAL_ID
from centerplace.topology.normalize.quantities import respell_coordinates, respell_distances
from centerplace.topology.options import ReadOptions
from centerplace.topology.parsing.decimals import DecimalMarks
from centerplace.topology.parsing.money import read_money
from centerplace.topology.parsing.numerals import is_number, parse_number

_CODE = re.compile(r"[-+]?0\d|\+|\d{16}")  # 007, +4930 and long serial numbers are not amounts
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,14})(?:\.[0-9]{1,20})?")  # which int or float can read at once
_TRUTHS = {"true": True, "false": False}


def tidy_node_attributes(draft: Draft, count: int, options: ReadOptions) -> dict[str, list[Value]]:
    """Return the attributes of a draft's `count` nodes, and add the notes on them to the draft."""
    columns = draft.node_attributes.filled(count)
    draft.notes += respell_coordinates(columns)
    return _typed(columns, draft, DecimalMarks(columns.values(), options.decimal, draft.node_style))


def tidy_link_attributes(draft: Draft, options: ReadOptions, *, direct: bool = False) -> dict[str, list[Value]]:
    """Return the attributes of a draft's links, which are `direct` if each is a measured distance."""
    columns = draft.link_attributes.filled(draft.link_rows)
    marks = DecimalMarks(columns.values(), options.decimal, draft.link_style)
    draft.notes += respell_distances(columns, options, marks, direct=direct)
    return _typed(columns, draft, marks)


def _typed(columns: dict[str, list[Any]], draft: Draft, marks: DecimalMarks) -> dict[str, list[Value]]:
    """Drop empty columns, and in formats that hold only text turn columns of numbers into numbers."""
    typed = {}
    for name, column in columns.items():
        if any(value is not None and value != "" for value in column):
            as_is = draft.typed or name == ORIGINAL_ID or str not in set(map(type, column))
            typed[name] = column if as_is else _from_text(name, column, marks, draft.notes)
    draft.notes += marks.notes
    return typed


def _from_text(name: str, column: list[Any], marks: DecimalMarks, notes: list[str]) -> list[Value]:
    texts = [value for value in dict.fromkeys(column) if isinstance(value, str) and value]
    values = _convert_all(texts, lambda text: _TRUTHS.get(text.lower())) or _numbers(name, texts, marks, notes)
    if values is None and (money := read_money(texts)):
        values = dict(money[0])
        notes.append(f'Read "{name}" as amounts in {money[1]}.')
    converted: dict[Any, Value] = {"": None, **(values or {})}
    return [converted.get(value, value) for value in column]


def _numbers(name: str, texts: list[str], marks: DecimalMarks, notes: list[str]) -> dict[str, Value] | None:
    """Return the number for each text, or None if the column is to stay text."""
    if all(map(_PLAIN_NUMBER.fullmatch, texts)) and marks.of(texts, name) == ".":
        return {text: float(text) if "." in text else int(text) for text in texts}
    figures = [text for text in texts if not text[0].isalpha() and not _CODE.match(text) and is_number(text)]
    if 2 * len(figures) < len(texts):
        return None
    decimal = marks.of(figures, name)
    is_whole_column = len(figures) == len(texts)
    if decimal is None:
        if is_whole_column:
            example = next(text for text in figures if "," in text)
            notes.append(f'Kept "{name}" as text: the comma in {example} could mean two things; set decimal.')
        return None
    # Among words such as "n/a" numbers stay text, unless 1.200 would later be taken for 1.2.
    if is_whole_column or (decimal == "," and any("." in text for text in figures)):
        return _convert_all(figures, lambda text: parse_number(text, decimal))
    return None


def _convert_all(texts: Iterable[str], convert: Callable[[str], Value]) -> dict[str, Value] | None:
    """Return each text's value, or None as soon as one has none."""
    values = {}
    for text in texts:
        values[text] = convert(text)
        if values[text] is None:
            return None
    return values
