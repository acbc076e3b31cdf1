"""Attribute columns as a placement needs them: respelt, and with numbers as numbers."""

import re
from collections.abc import Callable, Iterable
from typing import Any

from centerplace.topology.draft import Draft
from centerplace.topology.model import Value
from centerplace.topology.normalize.naming import ORIGINAL_ID
from centerplace.topology.normalize.quantities import respell_coordinates, respell_distances
from centerplace.topology.options import ReadOptions
from centerplace.topology.parsing.money import read_money
from centerplace.topology.parsing.numerals import DecimalMarks, parse_number

_CODE = re.compile(r"[-+]?0\d|\+|\d{16}")  # 007, +4930 and long serial numbers are not amounts
_TRUTHS = {"true": True, "false": False}


def tidy_node_attributes(draft: Draft, count: int, options: ReadOptions) -> dict[str, list[Value]]:
    columns = draft.node_attributes.filled(count)
    draft.notes += respell_coordinates(columns)
    return _typed(columns, draft, DecimalMarks(columns.values(), options.decimal, draft.decimal))


def tidy_link_attributes(draft: Draft, options: ReadOptions) -> dict[str, list[Value]]:
    columns = draft.link_attributes.filled(draft.link_rows)
    marks = DecimalMarks(columns.values(), options.decimal, draft.decimal)
    draft.notes += respell_distances(columns, options, marks)
    return _typed(columns, draft, marks)


def _typed(columns: dict[str, list[Any]], draft: Draft, marks: DecimalMarks) -> dict[str, list[Value]]:
    """Drop empty columns, and in formats that hold only text turn columns of numbers into numbers."""
    typed = {}
    for name, column in columns.items():
        if any(value is not None and value != "" for value in column):
            as_is = draft.typed or name == ORIGINAL_ID
            typed[name] = column if as_is else _from_text(name, column, marks, draft.notes)
    return typed


def _from_text(name: str, column: list[Any], marks: DecimalMarks, notes: list[str]) -> list[Value]:
    texts = [value for value in dict.fromkeys(column) if isinstance(value, str) and value]
    decimal = marks.of(texts)
    values = _convert_all(texts, lambda text: _TRUTHS.get(text.lower()))
    if values is None and decimal:
        values = _convert_all(texts, lambda text: None if _CODE.match(text) else parse_number(text, decimal))
    if values is None and (money := read_money(texts)):
        values = dict(money[0])
        notes.append(f'Read "{name}" as amounts in {money[1]}.')
    converted: dict[Any, Value] = {"": None, **(values or {})}
    return [converted.get(value, value) for value in column]


def _convert_all(texts: Iterable[str], convert: Callable[[str], Value]) -> dict[str, Value] | None:
    values = {}
    for text in texts:
        values[text] = convert(text)
        if values[text] is None:
            return None
    return values
