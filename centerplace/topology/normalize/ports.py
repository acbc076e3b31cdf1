"""Rows that are one cable, as their ports show: `ash Gi0/1` to `elm Gi0/2`, and `elm GigabitEthernet0/2` to `ash`."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from centerplace.topology.model import Value
from centerplace.topology.parsing.vocabulary import words_of

_PORT_WORDS = frozenset(
    {"port", "portid", "interface", "intf", "iface", "intrfce", "ifname", "if", "int", "termination"}
)
_ABOUT_A_PORT = frozenset(
    {"type", "speed", "description", "descr", "ip", "address", "mac", "status", "parent", "count"}
)
_PORT = re.compile(r"((?:\d+(?=[a-z]))?[a-z][a-z_ -]*?|)[ _-]?(\d+(?:[/:.-]\d+)*?)(?:\.0)?")  # .0 is Junos's first unit
_ANY_KIND = ("", "port")
_IN_WORDS = {"xge": "ten", "10ge": "ten", "25ge": "twentyfive", "40ge": "forty", "100ge": "hundred"}
_MOST_COMPARED = 256  # earlier rows between the same two nodes; no two devices share more cables


class Port(NamedTuple):
    """A port's name in two parts, such as `gi` and `0/1`. A name of another form, such as `uplink`, is all `kind`."""

    kind: str
    number: str

    @classmethod
    def of(cls, name: Value) -> "Port":
        text = "" if name is None else str(name).strip("\"'`“”‘’ \\").lower()
        parts = _PORT.fullmatch(text) if len(text) < 60 else None
        return cls(re.sub(r"[ _-]", "", parts[1]), parts[2]) if parts else cls(text, "")

    @property
    def is_interface(self) -> bool:
        """Whether it is a name such as `Gi0/1` or `eth0`, rather than an index or a description."""
        return bool(self.kind and self.number) and ("/" in self.number or len(self.kind) <= len("ethernet"))

    def is_same(self, other: "Port") -> bool:
        """Whether the two name one port, however they are abbreviated: `Gi`, `GE` and `GigabitEthernet`."""
        if self.number != other.number or not self.number:
            return self == other and bool(self.kind)
        kinds = [_IN_WORDS.get(kind, kind) for kind in (self.kind, other.kind)]
        return any(kind in _ANY_KIND for kind in kinds) or kinds[0][0] == kinds[1][0]

    def is_another(self, other: "Port") -> bool:
        """Whether the two are certainly different ports, and not one port under a name and a description."""
        are_alike = self.is_same(Port(other.kind, self.number)) or ("/" in self.number and "/" in other.number)
        return self.is_interface and other.is_interface and are_alike and not self.is_same(other)


_Sighting = tuple[int, bool, tuple[Port, Port]]  # a row, its direction, and its ports at the lower and the higher node


@dataclass
class Cables:
    """Pairs of an earlier and a later row between the same two nodes."""

    same: list[tuple[int, int]] = field(default_factory=list)  # whose ports show them to be one cable
    possible: list[tuple[int, int]] = field(default_factory=list)  # opposite, with ports that tell nothing


def port_columns(headings: Iterable[str]) -> list[str]:
    """Return the two attributes that name a link's ports, or none unless there are exactly two."""
    ports = [heading for heading in headings if _PORT_WORDS.intersection(words_of(heading))]
    ports = [heading for heading in ports if _ABOUT_A_PORT.isdisjoint(words_of(heading))]
    return ports if len(ports) == 2 else []


def match_cables(links: NDArray[np.int32], rows: Sequence[int], attributes: Mapping[str, Sequence[Value]]) -> Cables:
    """Match up the given rows of `links` by the ports among their attributes."""
    near, far = (attributes[heading] for heading in port_columns(attributes))
    by_nodes: dict[tuple[int, int], list[_Sighting]] = defaultdict(list)
    for row, (one, other) in zip(rows, links[rows].tolist(), strict=True):
        ports = Port.of(near[row]), Port.of(far[row])
        by_nodes[min(one, other), max(one, other)].append((row, one < other, ports if one < other else ports[::-1]))
    cables = Cables()
    for sightings in by_nodes.values():
        _match_possible(_match_same(sightings, cables), cables)
    return cables


def _match_same(sightings: list[_Sighting], cables: Cables) -> list[_Sighting]:
    """Record the rows that repeat both ports of an earlier row. Return the cables seen from only one end."""
    by_numbers: dict[tuple[str, str], list[_Sighting]] = defaultdict(list)
    lone: dict[int, _Sighting] = {}
    for sighting in sightings:
        row, rising, ports = sighting
        earlier = by_numbers[ports[0].number or ports[0].kind, ports[1].number or ports[1].kind]
        for first, first_rising, first_ports in earlier[-_MOST_COMPARED:]:
            is_far_end = first_rising != rising and first in lone
            if all(map(Port.is_same, ports, first_ports)) and (is_far_end or all(port.is_interface for port in ports)):
                cables.same.append((first, row))
                if is_far_end:
                    del lone[first]
                break
        else:
            earlier.append(sighting)
            lone[row] = sighting
    return list(lone.values())


def _match_possible(sightings: list[_Sighting], cables: Cables) -> None:
    """Record opposite rows that share one port as the same cable, and any others that could be as possible."""
    for must_share in (True, False):
        waiting: list[_Sighting] = []
        for sighting in sightings:
            row, rising, ports = sighting
            for earlier in waiting[-_MOST_COMPARED:]:
                shares = any(a.is_interface and a.is_same(b) for a, b in zip(ports, earlier[2], strict=True))
                if earlier[1] != rising and shares >= must_share and not any(map(Port.is_another, ports, earlier[2])):
                    (cables.same if shares else cables.possible).append((earlier[0], row))
                    waiting.remove(earlier)
                    break
            else:
                waiting.append(sighting)
        sightings = waiting
