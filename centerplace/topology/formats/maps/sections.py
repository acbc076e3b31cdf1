"""The stretches of a map's lines that become links, and their attributes."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from centerplace.topology.content import Content
from centerplace.topology.formats.maps.features import Line, Site
from centerplace.topology.model import LENGTH_KM
from centerplace.topology.normalize.quantities import respelling_of
from centerplace.topology.parsing.plain import shared_values
from centerplace.topology.parsing.units import KILOMETRES


@dataclass
class Section:
    """A stretch of one or more lines between two sites, which are given by their numbers."""

    one: int
    other: int
    km: float
    lines: list[Line]
    is_whole: bool  # whether it is all of one line


def join_sections(sections: list[Section], sites: list[Site]) -> Iterator[Section]:
    """Yield the sections, with those that meet in pairs at a junction joined: they are one route, drawn in parts."""
    meeting = defaultdict(list)
    for number, section in enumerate(sections):
        if section.one != section.other:
            meeting[section.one].append(number)
            meeting[section.other].append(number)
    passed = set()
    for number, section in enumerate(sections):
        if number in passed:
            continue
        passed.add(number)
        ends, parts = [section.one, section.other], [section]
        for side in (0, 1) if section.one != section.other else ():
            while sites[ends[side]].is_junction and len(meeting[ends[side]]) == 2:
                following = next((other for other in meeting[ends[side]] if other not in passed), None)
                if following is None:  # a closed ring
                    break
                passed.add(following)
                parts.append(part := sections[following])
                ends[side] = part.other if part.one == ends[side] else part.one
        lines = [line for part in parts for line in part.lines]
        yield Section(ends[0], ends[1], sum(part.km for part in parts), lines, section.is_whole and len(parts) == 1)


def link_values(section: Section, content: Content) -> dict[str, Any]:
    """Return the attributes that a section's lines share, with the length that a whole line states or else measures."""
    values = shared_values([line.values for line in section.lines])
    if not section.is_whole:  # a line's length and latency do not hold for a part of it
        values = {key: value for key, value in values.items() if not respelling_of(key)}
    stated = (_stated_length(key, values[key], content) for key in sorted(values, key=lambda key: key != LENGTH_KM))
    measured = float(f"{section.km:.6g}") if section.km else None
    return values | {LENGTH_KM: next((length for length in stated if length is not None), measured)}


def _stated_length(key: str, value: Any, content: Content) -> float | str | None:
    """Return a property's value as a length, if it is one and has a unit. GIS tools fill a bare `length` in degrees."""
    spelling, size = respelling_of(key) or ("", 1)
    if spelling != LENGTH_KM or not re.match(r"\s*\d", str(value)):
        return None
    if isinstance(value, str) and value.lstrip("0123456789., ").lower() in KILOMETRES:
        return value
    if size == 1 and not re.search(r"km|kilomet", key, re.IGNORECASE):
        if content.options.length_unit is None:
            return None
        size = KILOMETRES[content.options.length_unit.lower()]
    if isinstance(value, str):  # its decimal mark is decided later, from the whole column
        return f"{value} {next(unit for unit in KILOMETRES if KILOMETRES[unit] == size)}"
    return value if size == 1 else float(f"{value * size:.12g}")
