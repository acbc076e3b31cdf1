"""SNDlib's native networks: sections such as `NODES ( ... )`, with an entry on each line."""

import itertools
import re

from centerplace.errors import counted
from centerplace.topology.content import Content
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.model import LATITUDE, LONGITUDE, X, Y
from centerplace.topology.parsing.lines import numbered_lines, shortened
from centerplace.topology.parsing.numerals import parse_number
from centerplace.topology.parsing.units import are_degrees

_LINK_VALUES = ("capacity", "capacity_cost", "routing_cost", "setup_cost")
_WORD = re.compile(r"[()]|[^\s()]+")


def read(content: Content) -> Draft:
    sections = _sections(content)
    if "NODES" not in sections or "LINKS" not in sections:
        raise content.cut_off("an SNDlib network has a NODES and a LINKS section")
    draft = Draft(content.source, opposites=Opposites.SAME)
    for line, words in sections["NODES"]:
        draft.declare_node(words[0], line=line)
    add_coordinates(draft, {words[0]: words[2:4] for _, words in sections["NODES"]})
    for line, words in sections["LINKS"]:
        if words[1:2] != ["("] or words[4:5] != [")"]:
            raise content.error(f"{shortened(' '.join(words))} is no link such as L1 ( a b )", line)
        numbers = itertools.takewhile(lambda word: word != "(", words[5:])
        draft.add_link(words[2], words[3], {"id": words[0], **dict(zip(_LINK_VALUES, numbers, strict=False))}, line)
    draft.refuse_undeclared()
    note_demands(draft, len(sections.get("DEMANDS", ())))
    return draft


def add_coordinates(draft: Draft, texts: dict[str, list[str]], *, drawn: bool = False) -> None:
    """Add the nodes' positions: as `lon` and `lat` if they are degrees, else as `x` and `y`. SNDlib mixes the two."""
    points = {
        node: point
        for node, pair in texts.items()
        if len(point := [number for text in pair if (number := parse_number(text)) is not None]) == 2
    }
    on_earth = not drawn and are_degrees(list(points.values()))
    for node, point in points.items():
        draft.add_node(node, dict(zip((LONGITUDE, LATITUDE) if on_earth else (X, Y), point, strict=True)))
    if points and not on_earth:
        draft.notes.append("Took its coordinates as a drawing's, not as places on Earth.")


def note_demands(draft: Draft, count: int) -> None:
    if count:
        draft.notes.append(f"Left out {counted(count, 'demand')}: demands are traffic, not links.")


def _sections(content: Content) -> dict[str, list[tuple[int, list[str]]]]:
    sections: dict[str, list[tuple[int, list[str]]]] = {}
    name, depth = "", 0
    for line, text in numbered_lines(content.text):
        words = _WORD.findall(text.partition("#")[0])
        if not words or text.startswith("?"):
            continue
        if depth == 0:
            if words[1:2] != ["("]:
                raise content.error(f'{shortened(text)} does not open a section as "NODES (" does', line)
            name = words[0].upper()
            sections.setdefault(name, [])
        elif depth == 1 and words != [")"]:
            sections[name].append((line, words))
        depth += words.count("(") - words.count(")")
    if depth:
        raise content.cut_off(f"its {name} section is not closed")
    return sections
