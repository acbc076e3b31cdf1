"""A cell that holds a distance: `14`, `14,5`, `14ms`, `<1`, or a mark for none such as `-` or `NaN`."""

import re

from centerplace.topology.model import LATENCY_MS, LENGTH_KM
from centerplace.topology.parsing.numerals import is_number, split_unit
from centerplace.topology.parsing.units import KILOMETRES, MILLISECONDS

INFINITE = frozenset({"inf", "+inf", "infinity", "∞"})
GAPS = INFINITE | {"", "-", "--", "---", "–", "—", "−", ".", "..", "*", "nan", "na", "n/a", "n.a.", "#n/a", "#nv"}
GAPS |= {"null", "none", "nil", "<na>", "\\n", "timeout", "unreachable", "no", "n", "false"}
TICKS = frozenset({"x", "×", "✓", "✔", "yes", "y", "true"})

# By unit, the attribute that a distance becomes and the factor to it. "in" is left out: it is a word in many a title.
UNITS = {unit: (LATENCY_MS, size) for unit, size in MILLISECONDS.items()}
UNITS |= {unit: (LENGTH_KM, size) for unit, size in KILOMETRES.items() if unit != "in"}
# No radius is given in these, so they are compared as they stand.
OTHER_UNITS = frozenset({"min", "mins", "minute", "minutes", "h", "hr", "hrs", "hour", "hours", "hop", "hops"})

_MEASURE = re.compile(r"latenc|latenz|delay|rtt|ping|round.?trip|distan[cz]|entfernung|time|duration", re.IGNORECASE)
_LAST_UNIT = re.compile(r"(.*\S)\s*[(\[]\s*(\w+)\s*[)\]]|(.*\S)[ _](ms|km)")


def figure_and_unit(cell: str) -> tuple[str, str] | None:
    """Return a distance's figure and its unit, which may be empty, or None if the cell holds no distance."""
    figure, unit = split_unit(cell.lstrip("<≤~ "))  # ping prints "<1 ms", and 1 is the safe side of that
    return (figure, unit) if is_number(figure) and (not unit or unit in UNITS or unit in OTHER_UNITS) else None


def is_entry(cell: str) -> bool:
    """Whether a cell could stand in the body of a matrix."""
    return cell.lower() in GAPS or cell.lower() in TICKS or figure_and_unit(cell) is not None


def names_a_measure(text: str) -> bool:
    """Whether a heading or a corner speaks of a distance or a time."""
    return bool(_MEASURE.search(text) or unit_in(text))


def unit_in(text: str) -> str | None:
    """Return the unit that a corner or a title names, as in `ms`, `RTT (ms)`, `rtt_us` or `Distances in miles`."""
    words = re.findall(r"[^\W_]+", text)
    for place, word in enumerate(words):
        if word.lower() not in UNITS:
            continue
        if len(word) > 2 or word.lower() in ("ms", "km"):
            return word.lower()
        # A short word such as "US" or "s" is a unit only in lower case, and at the end of a measure's name.
        is_bracketed = f"({word})" in text or f"[{word}]" in text
        if word.islower() and (is_bracketed or (place == len(words) - 1 and (place == 0 or _MEASURE.search(text)))):
            return word
    return None


def without_shared_unit(names: list[str]) -> tuple[list[str], str | None]:
    """Split headings such as `Oslo (ms)` and `Bergen (ms)` into their names and their unit, if all have the same."""
    parts = [_LAST_UNIT.fullmatch(name) for name in names]
    units = {(part[2] or part[4]) if part else "" for part in parts}
    if len(units) != 1 or (unit := units.pop()) not in UNITS:
        return names, None
    return [part[1] or part[3] for part in parts if part], unit
