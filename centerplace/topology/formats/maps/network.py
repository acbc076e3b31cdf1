"""From a map's points and lines to a draft: which nodes each line joins, and how long it is."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

from centerplace import limits
from centerplace.errors import counted
from centerplace.topology.content import Content
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.formats.directions import Link, add_links
from centerplace.topology.formats.maps.features import Line, Map, Path, Position, Site, length_km
from centerplace.topology.formats.maps.naming import Directory, name_ends, tips_of
from centerplace.topology.formats.maps.sections import Section, join_sections, link_values
from centerplace.topology.model import LATITUDE, LONGITUDE
from centerplace.topology.parsing.documents import text_at
from centerplace.topology.parsing.entries import end_keys
from centerplace.topology.parsing.plain import Numeral, flatten
from centerplace.topology.parsing.vocabulary import squeezed

JUNCTION = "junction"  # the node attribute that is true where lines meet or end at no point of the map

_NAME_KEYS = ("name", "label", "title", "sitename", "nodename", "site", "node", "hostname", "city", "navn", "nom")
_ID_KEYS = ("id", "nodeid", "siteid", "osmid", "code")
_NOT_IN_USE = re.compile(r"planned|proposed|under ?construction|decommissioned|inactive", re.IGNORECASE)


def add_feature(
    found: Map, points: list[Position], paths: list[Path], properties: dict[str, Any], own_id: str, what: str
) -> None:
    """Add a feature of no special standard to a map. `what` stands for it in notes if it has no name."""
    keys = {squeezed(key): key for key in properties if text_at(properties, key)}
    name_key, id_key = (next((keys[word] for word in words if word in keys), "") for words in (_NAME_KEYS, _ID_KEYS))
    name = text_at(properties, name_key)
    if paths or (end_keys(properties) and not points):
        ends = {key: str(properties[key]) for key in end_keys(properties) or () if isinstance(properties[key], Numeral)}
        whole = {key: text.removesuffix(".0") for key, text in ends.items()}  # GIS tools keep ids as real numbers
        found.lines.append(Line(paths, flatten(properties) | whole | ({"name": name} if name else {})))
    elif points:
        values = flatten({key: value for key, value in properties.items() if key not in (name_key, id_key)})
        key = text_at(properties, id_key).removesuffix(".0") or own_id
        found.sites += [Site(key, name, point, values) for point in points]
    else:
        found.others.append(name or what)


def draft_of_map(found: Map, content: Content, *, typed: bool) -> Draft:
    """Return the network that a map shows, or its set of points if it has no lines."""
    draft = Draft(content.source, typed=typed)
    limits.NODES.check(len(found.sites), content.source)
    limits.LINKS.check(len(found.lines), content.source)
    if not (found.sites or found.lines):
        raise content.error("there are no points or lines in it; mark the sites as points, and the links as lines")
    has_points = bool(found.sites)
    name_ends(found)
    sections = _sections_by_name(found, draft) + _sections_by_position(found, draft, has_points)
    linked = {end for section in sections for end in (section.one, section.other)}
    sites = {number: site for number, site in enumerate(found.sites) if number in linked or not site.is_junction}
    keys = _add_sites(draft, sites, has_points)
    links = []
    for section in sections:
        values = link_values(section, content)
        links.append(Link(keys[section.one], keys[section.other], values, bool(section.lines[0].directed)))
    draft.opposites = Opposites.UNCLEAR if all(line.directed is None for line in found.lines) else Opposites.PARALLEL
    add_links(draft, links)
    if not found.lines and all(site.position for site in found.sites):
        draft.kind = "points"
    _note_lines(draft, found, sections)
    return draft


def _sections_by_name(found: Map, draft: Draft) -> list[Section]:
    directory, listed_sites, sections = Directory(found.sites), len(found.sites), []
    tips_at: dict[int, list[Position]] = defaultdict(list)  # of the sites that only lines name
    for line in found.lines:
        numbers, tips = [], tips_of(line)
        for side, end in enumerate(line.ends or ()):
            number = directory.find(end, tips)
            numbers.append(directory.add(end) if number is None else number)
            if numbers[-1] >= listed_sites and tips:
                tips_at[numbers[-1]] += [tips[side], tips[1 - side]]
        if numbers:
            sections.append(Section(numbers[0], numbers[1], sum(map(length_km, line.paths)), [line], is_whole=True))
    for number, tips in tips_at.items():  # a line may be drawn backwards, so take the place that most lines share
        found.sites[number].position = found.sites[number].position or Counter(tips).most_common(1)[0][0]
    added = [site.name or site.id for site in found.sites[listed_sites:] if listed_sites]
    draft.note_of("Added {} that only lines name, so check the spelling", "node", added)
    return sections


def _sections_by_position(found: Map, draft: Draft, has_points: bool) -> list[Section]:
    lines = [line for line in found.lines if line.paths and not line.ends]
    if not lines:
        return []
    from centerplace.topology.formats.maps.snapping import cut_into_sections  # scipy is slow to import

    sections, gaps = cut_into_sections(lines, found.sites)
    draft.notes.append(f"Found the ends of {counted(len(lines), 'line')} by position.")
    widest = sorted(gaps, key=lambda site: -gaps[site])
    misses = [f"{found.sites[site].name or found.sites[site].id} ({1000 * gaps[site]:,.0f} m)" for site in widest]
    draft.note_of("Joined lines to {} that they narrowly miss", "point", misses)
    return list(join_sections(sections, found.sites)) if has_points else sections


def _add_sites(draft: Draft, sites: dict[int, Site], has_points: bool) -> dict[int, str]:
    """Add the sites as nodes, and return the id that each was given."""
    keys = {}
    uses = Counter(site.id or site.name for site in sites.values())
    for number, site in sites.items():
        key, values = site.id or site.name, dict(site.values)
        if site.position:
            values |= {LONGITUDE: site.position[0], LATITUDE: site.position[1]}
        if site.is_junction and has_points:
            values[JUNCTION] = True
        if uses[key] > 1 or not key:
            key = f"{site.position[1]:.5f} {site.position[0]:.5f}" if site.position else f"#{number + 1}"
        while key in draft.numbers:
            key += "'"
        keys[number] = key
        draft.add_node(key, values, site.name or site.id)
    junctions = [keys[number] for number, site in sites.items() if site.is_junction and has_points]
    if junctions:
        draft.note_of("Added {} where lines branch or end at no point", "node", junctions)
        draft.notes[-1] += f" To put no center there, set forbidden: {{{JUNCTION}: true}} in a scenario."
    return keys


def _note_lines(draft: Draft, found: Map, sections: Sequence[Section]) -> None:
    def title(line: Line) -> str:
        return str(line.values.get("name") or line.values.get("id") or "unnamed")

    endless = [title(line) for line in found.lines if not (line.paths or line.ends)]
    draft.note_of("Left out {} without a point or a line", "feature", found.others + endless)
    draft.note_of("Measured {} whose fibreLength cannot be in km", "span", found.mismeasured)
    idle = [title(line) for line in found.lines if _NOT_IN_USE.fullmatch(str(line.values.get("status")))]
    draft.note_of("Kept {} whose status is not operational", "line", idle)
    if any(section.km for section in sections):
        draft.notes.append("Measured lengths along the lines, except where a whole line states one with its unit.")
