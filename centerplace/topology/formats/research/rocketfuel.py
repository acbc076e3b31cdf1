"""Rocketfuel's router maps (`.cch`): `uid @place [+] [bb] (count) [&count] -> <uid>... {-uid}... =name rN`."""

import re

from centerplace.errors import counted
from centerplace.topology.content import Content
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.parsing.lines import numbered_lines, shortened

_ROUTER = re.compile(r"(\d++)\s++@(\S*+)([^(]*+)\(\d++\)[\s&\d]*+->([^=]*+)=(.*)\sr(\d{1,9})")
_NEIGHBOUR = re.compile(r"<(\d+)>")


def read(content: Content) -> Draft:
    draft = Draft(content.source, opposites=Opposites.DIRECTIONS, typed=True)
    external, routers = 0, []
    for number, line in numbered_lines(content.text):
        if line.startswith(("-", "#")):
            external += line.startswith("-")
            continue
        router = _ROUTER.match(line)
        if router is None:
            if number == content.last_line:
                raise content.cut_off("its last router is not complete")
            raise content.error(f"{shortened(line)} is no router such as 7 @Oslo (1) -> <8> =name r0", number)
        uid, place, flags, neighbours, address, radius = router.groups()
        values = {"location": place.replace("+", " "), "backbone": "bb" in flags, "address": address.rstrip("! \t")}
        draft.declare_node(uid, values | {"radius": int(radius)}, line=number)
        routers.append(uid)
        for neighbour in _NEIGHBOUR.findall(neighbours):
            draft.add_link(uid, neighbour, line=number)
    highest = max(map(str, draft.ids), key=float, default=None)
    if highest and highest not in routers:  # routers are listed in rising order, so the end is missing
        raise content.cut_off(f"router {highest} is a neighbour, but the list stops at router {routers[-1]}")
    draft.note_undeclared()
    if external:
        draft.notes.append(f"Left out {counted(external, 'external router')}, with the links to them.")
    return draft
