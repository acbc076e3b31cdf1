"""Whether the mark in `1.200` or `1,200` is a decimal mark, or parts thousands.

The first of these that gives an answer decides: the `decimal` option; a number in the same column that can be read only
one way, such as `18,5`; such numbers elsewhere in the file; and the file's delimiter together with the look of the
column. Whatever rests on the last of these is noted, and where the two disagree the file is refused.
"""

import itertools
import math
import re
import statistics
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from centerplace.errors import InputError
from centerplace.topology.parsing.numerals import parse_number, split_unit

_OTHER = {".": ",", ",": "."}
_NAMES = {".": "dot", ",": "comma"}
_MOST_VOTES = 10_000  # numbers that are counted to find a table's decimal mark
_UNCLEAR = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")  # a number with either mark, but not the same one
_IP_ADDRESS = re.compile(r"\d+\.\d+\.\d+\.\d+")  # 192.168.100.200 is no amount with its thousands parted


@dataclass(frozen=True)
class NumberStyle:
    """What the form of a table's file says about its numbers."""

    source: str
    decimal: str | None = None  # the mark that goes with the delimiter: "," with semicolons, "." with commas
    exact: frozenset[str] = frozenset()  # cells such as 1.234 that a workbook holds as numbers, not as text


class DecimalMarks:
    """Decides the decimal mark of each column of one table. `style` is None unless the source is a table."""

    def __init__(self, table: Iterable[Sequence[object]], given: str | None, style: NumberStyle | None) -> None:
        self._table, self._given, self._style = list(table), given, style
        self.notes: list[str] = []

    def of(self, texts: Collection[str], heading: str) -> str | None:
        """Return the decimal mark of a column's distinct texts, or None if nothing tells what its commas mean."""
        if self._given:
            return self._given
        exact = self._style.exact if self._style else frozenset()
        marked = {mark: [text for text in texts if mark in text] for mark in ",."}
        for candidates in marked.values():
            if shown := next(
                filter(None, map(_only_mark, itertools.filterfalse(_UNCLEAR.fullmatch, candidates))), None
            ):
                return shown
        if not exact.isdisjoint(marked["."]):
            return "."
        for mark, candidates in marked.items():
            if unclear := list(filter(_UNCLEAR.fullmatch, candidates)):
                return self._decide(mark, unclear, texts, heading)
        return "."

    def _decide(self, mark: str, unclear: list[str], texts: Collection[str], heading: str) -> str | None:
        """Return the decimal mark of a column in which every `mark` is followed by exactly three digits."""
        if self._style is None:
            return "." if mark == "." else self._evident
        signs, usual = _signs_of_thousands(mark, unclear, texts), self._style.decimal
        if self._evident:
            decimal, in_doubt = self._evident, self._evident == mark and signs == 2
        elif usual == mark and signs == 2:
            readings = f"{parse_number(unclear[0], mark):g} or {parse_number(unclear[0], _OTHER[mark])}"
            message = f'{unclear[0]} in "{heading}" could be {readings}; set decimal to "." or ","'
            raise InputError(message, self._style.source)
        elif usual == mark:
            decimal, in_doubt = mark, signs > 0
        elif signs == 2 or (usual and (signs or all(text.endswith("0") for text in unclear))):
            decimal, in_doubt = _OTHER[mark], True
        elif mark == ",":
            return None
        else:
            decimal, in_doubt = ".", bool(signs or usual)
        if in_doubt:
            self._note(unclear[0], heading, mark, decimal)
        return decimal

    def _note(self, text: str, heading: str, mark: str, decimal: str) -> None:
        other_meaning = "parts thousands" if decimal == mark else "is a decimal mark"
        note = (
            f'Took {text} in "{heading}" as {parse_number(text, decimal):g}. '
            f'If its {_NAMES[mark]} {other_meaning}, set decimal to "{_OTHER[decimal]}".'
        )
        if note not in self.notes:
            self.notes.append(note)

    @cached_property
    def _evident(self) -> str | None:
        """The decimal mark of most of the table's numbers that can be read only one way."""
        cells = (cell for column in self._table for cell in column if isinstance(cell, str))
        marked = itertools.filterfalse(_UNCLEAR.fullmatch, (cell for cell in cells if "." in cell or "," in cell))
        figures = (split_unit(cell.lstrip("€$£ "))[0] for cell in marked)
        votes = Counter(itertools.islice(filter(None, map(_only_mark, figures)), _MOST_VOTES))
        return None if votes["."] == votes[","] else max(".,", key=votes.__getitem__)


def _only_mark(text: str) -> str | None:
    """Return the decimal mark with which `text` is a number, if there is exactly one."""
    if _IP_ADDRESS.fullmatch(text):
        return None
    marks = [mark for mark in ".," if parse_number(text, mark) is not None]
    return marks[0] if len(marks) == 1 else None


def _signs_of_thousands(mark: str, unclear: list[str], texts: Collection[str]) -> int:
    """Count the signs, out of two, that `mark` parts thousands in a column such as 1.200, 850 and 2.400.

    A program that writes 850 without decimals would write 1.2, not 1.200. And 1200 is nearer in size to 850 than 1.2.
    """
    whole = [size for text in texts if mark not in text and (size := abs(parse_number(text, mark) or 0))]
    if not whole:
        return 0
    as_decimals = statistics.geometric_mean(abs(parse_number(text, mark) or 1) for text in unclear)
    is_nearer = statistics.geometric_mean(whole) > as_decimals * math.sqrt(1000)
    return any(text.endswith("0") for text in unclear) + is_nearer
