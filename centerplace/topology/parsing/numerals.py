"""Numbers as people write them: 1234.5, 1234,5, 1,234.5, 1.234,5 and 1 234,5."""

import math
import re
from collections.abc import Collection, Iterable, Sequence

_SAMPLE = 200
_SPACING = re.compile(r"(?<=\d)[ '’\u00a0\u202f](?=\d{3}(?!\d))")
_PATTERNS = {
    mark: re.compile(
        rf"[-+]?(?:(?:[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}


def parse_number(text: str, decimal: str = ".") -> int | float | None:
    """Return the finite number that `text` spells with the given decimal mark, or None."""
    if len(text) > 100:
        return None
    if not text.isdecimal():
        text = _SPACING.sub("", text.strip().replace("−", "-"))
        if not _PATTERNS[decimal].fullmatch(text):
            return None
        text = text.replace(",", "") if decimal == "." else text.replace(".", "").replace(",", ".")
    if text.lstrip("+-").isdecimal():
        return int(text)
    return number if math.isfinite(number := float(text)) else None


def is_number(text: str) -> bool:
    return parse_number(text) is not None or parse_number(text, ",") is not None


class DecimalMarks:
    """Tells each column's decimal mark: by the user's word, its own numbers, the table's, or the file's dialect."""

    def __init__(self, table: Iterable[Sequence[object]], given: str | None, likely: str | None) -> None:
        self._given, self._evident, self._likely = given, _evident_mark(table), likely

    def of(self, texts: Collection[str]) -> str | None:
        """Return the mark of one column, or None if, as with 1,234 alone, either could be meant."""
        if self._given:
            return self._given
        with_comma = [text for text in texts if "," in text and is_number(text)]
        if any(parse_number(text, ".") is None for text in with_comma):
            return ","
        if any("." in text and parse_number(text, ",") is None and is_number(text) for text in texts):
            return "."
        if with_comma:
            return self._evident or self._likely
        return "," if self._evident == self._likely == "," else "."  # only then is 1.200 twelve hundred


def _evident_mark(columns: Iterable[Sequence[object]]) -> str | None:
    """Return the decimal mark of a table, if its first numbers show one and never the other."""
    texts = {cell for column in columns for cell in column[:_SAMPLE] if isinstance(cell, str)}
    possible = ([mark for mark in ".," if parse_number(text, mark) is not None] for text in texts)
    evident = {marks[0] for marks in possible if len(marks) == 1}
    return evident.pop() if len(evident) == 1 else None
