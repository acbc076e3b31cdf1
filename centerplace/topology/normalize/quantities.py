"""Coordinates, lengths and latencies, each under one spelling and in one unit, whatever a file calls them."""

import re
from dataclasses import dataclass, field
from typing import Any

from centerplace.errors import counted, listed
from centerplace.topology.model import LATENCY_MS, LATITUDE, LENGTH_KM, LONGITUDE, X, Y
from centerplace.topology.options import ReadOptions
from centerplace.topology.parsing.numerals import DecimalMarks, parse_number
from centerplace.topology.parsing.units import KILOMETRES, MILLISECONDS

_Table = dict[str, list[Any]]

_AMOUNT_AND_UNIT = re.compile(r"(.*[\d.])\s*([^\d.,]*)", re.DOTALL)
_FILLER_WORDS = {"link", "fiber", "fibre", "cable", "route", "span", "geo", "gps", "graph", "location", "properties"}
_FILLER_WORDS |= {"labels", "site", "node", "in", "propagation", "one", "way", "deg", "degrees"}
_FAR = 1e300


@dataclass(frozen=True)
class _Quantity:
    spelling: str
    words: str  # what files call it
    lowest: float = -_FAR
    highest: float = _FAR
    units: dict[str, float] = field(default_factory=dict)  # what to multiply by, for each unit
    bare_units: str = ""  # units that name the quantity when they are a whole heading

    def unit_in(self, heading: str) -> str | None:
        """Return the unit that a heading of this quantity names, "" for none, or None for any other heading."""
        words = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).lower())
        unit = words.pop() if words and words[-1] in self.units else ""
        rest = "".join(word for word in words if word not in _FILLER_WORDS)
        return unit if rest in self.words.split() or (not rest and unit in self.bare_units.split()) else None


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
    """Change a table of node attributes in place, and return the notes on it."""
    speller = _Speller(columns)
    for quantity in _COORDINATES:
        speller.respell(quantity)
    return speller.all_notes()


def respell_distances(columns: _Table, options: ReadOptions, marks: DecimalMarks) -> list[str]:
    """Change a table of link attributes in place, and return the notes on it."""
    _append_units(columns)
    speller = _Speller(columns, marks)
    speller.respell(_LENGTH, options.length_unit)
    speller.respell(_LATENCY, options.latency_unit)
    return speller.all_notes()


@dataclass
class _Speller:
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
        unit = (units[heading] or given_unit or "").lower()
        parts = {value: _split_unit(value) for value in dict.fromkeys(self.columns[heading]) if value not in (None, "")}
        amounts = self.amounts(quantity, heading, parts, unit)
        if heading != quantity.spelling and all(amount is None for amount in amounts.values()):
            return
        values = self.columns[heading]
        if quantity.bare_units and not unit and not all(own for _, own in parts.values()):
            kind, guess = quantity.spelling.split("_")  # the column stays too: a guess must not destroy it
            self.notes.append(f'"{heading}" names no unit, so took it as {guess}; set {kind}_unit if it is not.')
        elif heading != quantity.spelling:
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
        decimal = self.marks.of(texts)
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
    text = str(value)
    parts = _AMOUNT_AND_UNIT.fullmatch(text) if isinstance(value, str) and len(text) < 100 else None
    return (parts[1], "".join(parts[2].lower().split())) if parts else (text, "")


def _amount(quantity: _Quantity, text: str, unit: str, decimal: str) -> float | None:
    number = parse_number(text, decimal)
    if number is None:  # one cell typed the other way, such as 18.5 among decimal commas
        number = parse_number(text, "," if decimal == "." else ".")
    factor = quantity.units.get(unit) if unit else 1
    if number is None or factor is None:
        return None
    amount = float(number) if factor == 1 else float(f"{number * factor:.12g}")
    return amount if quantity.lowest <= amount <= quantity.highest else None
