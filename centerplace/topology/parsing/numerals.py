"""Numbers as people write them: 1234.5, 1234,5, 1,234.5, 1.234,5 and 1 234,5."""

import math
import re

_SPACING = re.compile(r"(?<=\d)[ '’\u00a0\u202f](?=\d{3}(?!\d))")
_WIDE_MARKS = str.maketrans("−－．，", "--.,")
_PATTERNS = {
    mark: re.compile(
        rf"[-+]?(?:(?:[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}
_NUMBER_AND_UNIT = re.compile(r"(.*[\d.])\s*([^\d.,]*)", re.DOTALL)


def parse_number(text: str, decimal: str = ".") -> int | float | None:
    """Return the finite number that `text` spells with the given decimal mark, or None."""
    if len(text) > 100:
        return None
    if not text.isdecimal():
        text = _SPACING.sub("", text.strip() if text.isascii() else text.strip().translate(_WIDE_MARKS))
        if not _PATTERNS[decimal].fullmatch(text):
            return None
        text = text.replace(",", "") if decimal == "." else text.replace(".", "").replace(",", ".")
    if text.lstrip("+-").isdecimal():
        return int(text)
    return number if math.isfinite(number := float(text)) else None


def is_number(text: str) -> bool:
    """Whether `text` is a number with either decimal mark."""
    return parse_number(text) is not None or parse_number(text, ",") is not None


def split_unit(text: str) -> tuple[str, str]:
    """Split `14.5 ms` into its figure and its unit, in lower case. Text without a figure is returned whole."""
    parts = _NUMBER_AND_UNIT.fullmatch(text) if len(text) < 100 else None
    return (parts[1], "".join(parts[2].lower().split())) if parts else (text, "")
