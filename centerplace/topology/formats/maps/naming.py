"""The ends of lines, where a line's properties or its name say which nodes they are."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence

from centerplace.topology.formats.maps.features import Line, Map, Position, Site, length_km
from centerplace.topology.parsing.entries import end_keys

_BETWEEN = re.compile(r"\s(?:to|[-–—/]|<?-+>|<>|[↔→])\s|[-–—↔→]", re.IGNORECASE)  # as in "Oslo - Bergen"
_NO_NAME = re.compile(r"\d{4}-\d\d.*|\d\d?[./]\d\d?[./]\d+|-?\d*[.,]\d+")  # a date or a measurement
_MOST_SHORTFALL = 0.2  # of the distance between two sites, by which a line drawn by hand may miss them
_LONGEST_TITLE = 200  # characters; a longer name is a description


class Directory:
    """Finds a map's sites by id or by name, and adds those that only the ends of lines name."""

    def __init__(self, sites: list[Site]) -> None:
        self.sites = sites
        self.by_id: dict[str, list[int]] = defaultdict(list)
        self.by_name: dict[str, list[int]] = defaultdict(list)
        for number in range(len(sites)):
            self._index(number)

    def _index(self, number: int) -> None:
        site = self.sites[number]
        if site.id:
            self.by_id[site.id].append(number)
        if site.name:
            self.by_name[_folded(site.name)].append(number)

    def matches(self, text: str) -> list[int]:
        return self.by_id.get(text) or self.by_name.get(_folded(text), [])

    def find(self, end: Site, tips: Sequence[Position]) -> int | None:
        """Return the number of the site that a line's end names. Of namesakes, take the nearest to the line's tips."""
        found = self.by_id.get(end.id, []) if end.id else self.matches(end.name)

        def gap(number: int) -> float:
            position = self.sites[number].position
            return min((length_km([position, tip]) for tip in tips if position), default=float("inf"))

        return min(found, key=gap) if len(found) > 1 else next(iter(found), None)

    def add(self, site: Site) -> int:
        self.sites.append(site)
        self._index(len(self.sites) - 1)
        return len(self.sites) - 1


def _folded(name: str) -> str:
    """Return a name without the differences of case, spacing and accent encoding that nobody means."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def tips_of(line: Line) -> list[Position]:
    """Return a line's first and last position, or nothing if it has no geometry."""
    return [line.paths[0][0], line.paths[-1][-1]] if line.paths else []


def name_ends(found: Map) -> None:
    """Set the `ends` of each line that names them, in properties such as `from` and `to`, or in its own name."""
    directory = Directory(found.sites)
    by_keys = defaultdict(list)
    for line in found.lines:
        keys = None if line.ends else end_keys(line.values)
        if keys and all(line.values[key] not in (None, "") for key in keys):
            by_keys[keys].append((line, [str(line.values[key]).strip() for key in keys]))
    for keys, lines in by_keys.items():
        if _are_nodes(lines, directory):
            for line, (one, other) in lines:
                line.ends = Site(name=one), Site(name=other)
                del line.values[keys[0]], line.values[keys[1]]
    for line in found.lines:
        title = "" if line.ends else str(line.values.get("name") or "")[:_LONGEST_TITLE]
        halves = [(title[: mark.start()], title[mark.end() :]) for mark in _BETWEEN.finditer(title)]
        named = [pair for pair in halves if all(_folded(half) in directory.by_name for half in pair)]
        if len(named) == 1 and _ends_near(line, named[0], directory):
            line.ends = Site(name=named[0][0]), Site(name=named[0][1])


def _are_nodes(lines: list[tuple[Line, list[str]]], directory: Directory) -> bool:
    """Return whether two properties hold nodes. Under `start` and `end` there may as well be dates or distances."""
    names = [name for _, pair in lines for name in pair]
    if directory.sites and any(line.paths for line, _ in lines):
        known = sum(bool(directory.matches(name)) for name in names)
        if not known or 2 * known >= len(names):
            return bool(known)
    # Lines that end at one place should have a name in common.
    meeting = defaultdict(list)
    for line, pair in lines:
        for tip in tips_of(line):
            meeting[tip].append(set(pair))
    agree = Counter(bool(set.intersection(*pairs)) for pairs in meeting.values() if len(pairs) > 1)
    return agree[True] >= agree[False] and not any(map(_NO_NAME.fullmatch, names))


def _ends_near(line: Line, names: tuple[str, str], directory: Directory) -> bool:
    """Return whether a line is the whole route between the sites that it is named after, and not one section of it."""
    tips = tips_of(line)
    places = [directory.sites[directory.find(Site(name=name), tips) or 0].position for name in names]
    if not tips or places[0] is None or places[1] is None:
        return True
    gaps = (length_km([tips[first], places[0]]) + length_km([tips[1 - first], places[1]]) for first in (0, 1))
    return min(gaps) <= _MOST_SHORTFALL * length_km([places[0], places[1]])
