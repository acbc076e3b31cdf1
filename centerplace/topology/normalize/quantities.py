"""Coordinates, lengths and latencies, each under one spelling and in one unit, whatever a file calls them."""

import math
import re
from dataclasses import dataclass, field
from typing import Any

from centerplace.errors import counted, listed
from centerplace.topology.model import LATENCY_MS, LATITUDE, LENGTH_KM, LONGITUDE, X, Y
from centerplace.topology.options import ReadOptions
from centerplace.topology.parsing.decimals import DecimalMarks
from centerplace.topology.parsing.numerals import parse_number, split_unit
from centerplace.topology.parsing.units import KILOMETRES, MILLISECONDS

_Table = dict[str, list[Any]]

_FILLER_WORDS = {"link", "fiber", "fibre", "cable", "route", "span", "geo", "gps", "graph", "location", "properties"}
_FILLER_WORDS |= {"labels", "site", "node", "in", "propagation", "one", "way", "deg", "degrees"}
_ROUND_TRIP_WORDS = {"rtt", "ping", "roundtrip"}
_NO_DISTANCE_WORDS = {"jitter", "loss", "std", "stddev", "mdev", "error", "elevation", "height", "per", "x", "y"}
_FAR = 1e300


@dataclass(frozen=True)
class _Quantity:
    """Something that files give under many headings and in many units."""

    spelling: str  # the attribute's standard name
    words: str  # what files call it
    lowest: float = -_FAR
    highest: float = _FAR
    units: dict[str, float] = field(default_factory=dict)  # what to multiply by, for each unit
    bare_units: str = ""  # units that name the quantity when they are a whole heading

    def unit_in(self, heading: str) -> str | None:
        """Return the unit that a heading of this quantity names, "" for none, or None for any other heading."""
        words = _words(heading)
        unit = words.pop() if words and words[-1] in self.units else ""
        rest = "".join(word for word in words if word not in _FILLER_WORDS)
        return unit if rest in self.words.split() or (not rest and unit in self.bare_units.split()) else None

    def unit_of_measure(self, heading: str, column: list[Any]) -> str | None:
        """Like `unit_in`, for any column that shows by its unit what it measures, such as `rtt_ms` or `total km`."""
        words = _words(heading)
        if not words or _NO_DISTANCE_WORDS.intersection(words):
            return None
        if words[-1] in self.units and words[-1] != "in":
            return words[-1]
        first = next((value for value in column if value not in (None, "")), "")
        is_round_trip = self.spelling == LATENCY_MS and _ROUND_TRIP_WORDS.intersection(words)
        return "" if is_round_trip or _split_unit(first)[1] in self.units else None


_COORDINATES = (
    _Quantity(LATITUDE, "lat latitude", -90, 90, {"°": 1, "n": 1, "s": -1, "°n": 1, "°s": -1}),
    _Quantity(LONGITUDE, "lon lng long longitude", -180, 360, {"°": 1, "e": 1, "w": -1, "°e": 1, "°w": -1}),
    _Quantity(X, "x"),
    _Quantity(Y, "y"),
)
_LENGTH = _Quantity(
    LENGTH_KM,
    "length distance dist länge laenge distanz entfernung longueur längd lengte",
    0,
    _FAR,
    KILOMETRES,
    "km kilometers kilometres miles",
)
_LATENCY = _Quantity(LATENCY_MS, "latency delay latenz latence", 0, _FAR, MILLISECONDS, "ms")


def respelling_of(heading: str) -> tuple[str, float] | None:
    """Return what a length or latency under this heading is called once read, and the size of the heading's unit."""
    for quantity in (_LENGTH, _LATENCY):
        if (unit := quantity.unit_in(heading)) is not None:
            return quantity.spelling, quantity.units.get(unit, 1)
    return None


def respell_coordinates(columns: _Table) -> list[str]:
    """Rename and convert the coordinates among node attributes, in place. Return the notes on it."""
    speller = _Speller(columns)
    for quantity in _COORDINATES:
        speller.respell(quantity)
    return speller.all_notes()


def respell_distances(columns: _Table, options: ReadOptions, marks: DecimalMarks, *, direct: bool = False) -> list[str]:
    """Rename and convert the lengths and latencies among link attributes, in place. Return the notes on it.

    Among `direct` distances a column such as `rtt_ms` serves too, as round-trip times are what people measure.
    """
    _append_units(columns)
    speller = _Speller(columns, marks)
    for quantity, unit in ((_LENGTH, options.length_unit), (_LATENCY, options.latency_unit)):
        speller.respell(quantity, unit)
        if direct and quantity.spelling not in columns:
            speller.copy_measure(quantity, unit)
    return speller.all_notes()


@dataclass
class _Speller:
    """Renames and converts the columns of one table, and collects the notes on that."""

    columns: _Table
    marks: DecimalMarks | None = None
    renamed: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def all_notes(self) -> list[str]:
        return [f"Read {', '.join(self.renamed)}."] * bool(self.renamed) + self.notes

    def respell(self, quantity: _Quantity, given_unit: str | None = None) -> None:
        """Put the column that best names `quantity` under its one spelling, as floats in its one unit."""
        units = {name: unit for name in self.columns if (unit := quantity.unit_in(name)) is not None}
        if not units:
            return
        heading = max(units, key=lambda name: (name == quantity.spelling, bool(units[name])))
        if heading != quantity.spelling or not _are_in_range(self.columns[heading], quantity):
            self.convert(quantity, heading, (units[heading] or given_unit or "").lower())

    def copy_measure(self, quantity: _Quantity, given_unit: str | None) -> None:
        """Add `quantity` from the one column that measures it. With `given_unit`, a table's only column does."""
        units = {name: quantity.unit_of_measure(name, column) for name, column in self.columns.items()}
        headings = [name for name, unit in units.items() if unit is not None]
        if given_unit and not headings and not {LENGTH_KM, LATENCY_MS} & self.columns.keys():
            headings = [name for name, column in self.columns.items() if any(map(_is_amount, column[:100]))]
        if len(headings) == 1:
            self.convert(quantity, headings[0], (units[headings[0]] or given_unit or "").lower(), keep=True)

    def convert(self, quantity: _Quantity, heading: str, unit: str, *, keep: bool = False) -> None:
        """Fill the standard column from the one under `heading`, whose values are in `unit` unless they name one."""
        parts = {value: _split_unit(value) for value in dict.fromkeys(self.columns[heading]) if value not in (None, "")}
        amounts = self.amounts(quantity, heading, parts, unit)
        if heading != quantity.spelling and all(amount is None for amount in amounts.values()):
            return
        values = self.columns[heading]
        if quantity.bare_units and not unit and not all(own for _, own in parts.values()):
            kind, guess = quantity.spelling.split("_")  # the column stays too: a guess must not destroy it
            self.notes.append(f'"{heading}" names no unit, so took it as {guess}; set {kind}_unit if it is not.')
        elif heading != quantity.spelling:
            if not keep:
                del self.columns[heading]
            self.renamed.append(f'"{heading}" as {quantity.spelling}')
        self.columns[quantity.spelling] = list(map(amounts.get, values))
        if unread := [f'"{value}"' for value, amount in amounts.items() if amount is None]:
            self.notes.append(
                f'Left out {counted(len(unread), "value")} that "{heading}" cannot have: {listed(unread)}.'
            )

    def amounts(
        self, quantity: _Quantity, heading: str, parts: dict[Any, tuple[str, str]], unit: str
    ) -> dict[Any, float | None]:
        if self.marks is None:  # nobody groups the digits of coordinates, so any mark is the decimal one
            return {value: _amount(quantity, text.replace(",", "."), own, ".") for value, (text, own) in parts.items()}
        texts = [text for text, _ in parts.values()]
        decimal = self.marks.of(texts, heading)
        if decimal is None:
            example = next(text for text in texts if "," in text)
            self.notes.append(f'Did not use "{heading}": the comma in {example} could mean two things; set decimal.')
            return {}
        return {
            value: _amount(quantity, text, own or unit, decimal if isinstance(value, str) else ".")
            for value, (text, own) in parts.items()
        }


def _append_units(columns: _Table) -> None:
    """Join a `length_unit` column, as NetBox exports it, to its `length`."""
    by_words = {re.sub(r"[\W_]", "", name.lower()): name for name in columns}
    for word in ("length", "distance", "latency", "delay"):
        if word in by_words and (units := by_words.get(f"{word}unit") or by_words.get(f"{word}units")):
            pairs = zip(columns[by_words[word]], columns.pop(units), strict=True)
            columns[by_words[word]] = [f"{amount} {unit}" if amount and unit else amount for amount, unit in pairs]


def _split_unit(value: object) -> tuple[str, str]:
    return split_unit(value) if isinstance(value, str) else (str(value), "")


def _words(heading: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).lower())


def _is_amount(value: object) -> bool:
    return any(parse_number(str(value), mark) is not None for mark in ".,")


def _are_in_range(column: list[Any], quantity: _Quantity) -> bool:
    """Whether a column needs no conversion, as it holds only floats that the quantity can have."""
    are_floats = set(map(type, column)) == {float} and math.isfinite(sum(column))
    return are_floats and quantity.lowest <= min(column) and max(column) <= quantity.highest


def _amount(quantity: _Quantity, text: str, unit: str, decimal: str) -> float | None:
    number = parse_number(text, decimal)
    if number is None:  # one cell typed the other way, such as 18.5 among decimal commas
        number = parse_number(text, "," if decimal == "." else ".")
    factor = quantity.units.get(unit) if unit else 1
    if number is None or factor is None:
        return None
    amount = float(number) if factor == 1 else float(f"{number * factor:.12g}")
    return amount if quantity.lowest <= amount <= quantity.highest else None
