"""OSPFv2 link-state advertisements (LSAs), as Cisco, FRR and Juniper print them."""

import ipaddress
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from centerplace.topology.content import Content

_MAX_AGE = 3600  # seconds, at which an LSA is withdrawn (RFC 2328)
_ADDRESS = r"\d{1,3}(?:\.\d{1,3}){3}"
# Each group names the fact that a line gives. The first lines are Cisco's and FRR's, and the last are Juniper's.
_LINES = re.compile(
    "|".join(
        [
            r"LS age: (?P<start>MAXAGE|\d{1,9})",
            r"LS Type: (?P<kind>\w+)",
            r"Link State ID: (?P<id>[\d.]+)",
            r"LS Seq Number: (?:0x)?(?P<sequence>[\da-f]{8})",
            r"(?:Number of Links:|bits \w+, link count) (?P<count>\d{1,9})",
            r"Links? connected to: (?P<link>.+)",
            rf"\(Link ID\)\D*(?P<far>{_ADDRESS})",
            rf"\(Link Data\)\D*(?P<address>{_ADDRESS})",
            r"(?:TOS +0 Metrics?|(?:Topology|TOS) count: \d+, (?:Default|TOS 0) metric):? (?P<metric>\d{1,9})",
            rf"Attached Router:? (?P<attached>{_ADDRESS})",
            r"(?:\w+ Link States \(|OSPF3? (?:link state )?database, )Area (?P<area>[\d.]+)",
            rf"(?P<header>[a-z]+) ?\*?(?P<own>{_ADDRESS}) \S+ 0x(?P<number>[\da-f]{{8}}) (?P<age>\d{{1,9}}) ",
            rf"id (?P<to>{_ADDRESS}), data (?P<data>{_ADDRESS}), Type (?P<type>\w+)",
        ]
    ),
    re.IGNORECASE,
)


@dataclass
class Attachment:
    """One link in a router's LSA."""

    kind: str  # "point", "transit", "stub" or "virtual"
    far: str = ""  # the neighbour's router ID, or on a transit network the designated router's address
    address: str = ""  # of the router's own interface
    metric: int | None = None


@dataclass
class Advertisement:
    area: str
    line: int
    is_withdrawn: bool
    kind: str = ""  # "router" and "network" are the kinds that describe links
    id: str = ""
    sequence: int = 0
    count: int | None = None  # of the links that it says it has
    links: list[Attachment] = field(default_factory=list)
    attached: set[str] = field(default_factory=set)  # the routers on a network


def advertisements(file: Content, lines: list[str]) -> Iterator[Advertisement]:
    """Yield the router and network LSAs that are printed in full. Refuse one that lacks some of its links."""
    for lsa in _parse(lines):
        is_version_2 = re.fullmatch(_ADDRESS, lsa.id) and lsa.id != "0.0.0.0"
        if lsa.kind == "router" and is_version_2 and lsa.count is not None:
            whole = sum(bool(link.kind and link.far and link.metric is not None) for link in lsa.links)
            if not whole == len(lsa.links) == lsa.count:
                raise file.error(
                    f"router {lsa.id} has {lsa.count:,} links, but {whole:,} are shown in full; "
                    "save the output again, without paging or filters",
                    lsa.line,
                )
            yield lsa
        elif lsa.kind == "network" and lsa.attached:
            yield lsa


def _parse(lines: list[str]) -> list[Advertisement]:
    area, found = "0.0.0.0", [Advertisement("", 0, is_withdrawn=True)]
    for number, line in enumerate(lines, 1):
        if not (fact := _LINES.match(" ".join(line.split()))):
            continue
        if fact["area"]:
            area = _dotted(fact["area"])
        elif age := fact["start"] or fact["age"]:
            found.append(Advertisement(area, number, is_withdrawn=not age.isdecimal() or int(age) == _MAX_AGE))
        _add_fact(found[-1], fact)
    return found[1:]


def _add_fact(lsa: Advertisement, fact: re.Match[str]) -> None:
    lsa.kind = (fact["kind"] or fact["header"] or lsa.kind).lower()
    lsa.id = fact["id"] or fact["own"] or lsa.id
    if sequence := fact["sequence"] or fact["number"]:
        lsa.sequence = int.from_bytes(bytes.fromhex(sequence), signed=True)
    elif fact["count"]:
        lsa.count = int(fact["count"])
    elif fact["attached"]:
        lsa.attached.add(fact["attached"])
    elif words := fact["link"] or fact["type"]:
        kind = next((kind for kind in ("transit", "stub", "virtual", "point") if kind in words.lower()), "")
        lsa.links.append(Attachment(kind))
    if lsa.links:
        link = lsa.links[-1]
        link.far, link.address = fact["far"] or fact["to"] or link.far, fact["address"] or fact["data"] or link.address
        if fact["metric"] and link.metric is None:
            link.metric = int(fact["metric"])


def _dotted(area: str) -> str:
    """Return an area's number in one spelling, as Cisco prints 0 where the others print 0.0.0.0."""
    return str(ipaddress.IPv4Address(int(area))) if area.isdecimal() and len(area) < 10 else area
