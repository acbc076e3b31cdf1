"""OSPF databases: routers, named by their IDs, and the links that both ends advertise, with their metrics."""

from collections import defaultdict

from centerplace.topology.content import Content
from centerplace.topology.draft import Draft
from centerplace.topology.formats.devices.advertisements import Advertisement, Attachment, advertisements
from centerplace.topology.formats.devices.logs import logs_of
from centerplace.topology.formats.segments import SEGMENT, note_segments, pairs_on

_Database = dict[tuple[str, str], Advertisement]  # by area and link state ID
_End = tuple[str, Attachment]  # a router, and its link


def read(content: Content) -> Draft:
    draft = Draft(content.source, typed=True)
    newest: dict[str, _Database] = {"router": {}, "network": {}}
    for file, lines in logs_of(content, "ospf", draft):
        for lsa in advertisements(file, lines):
            known = newest[lsa.kind].setdefault((lsa.area, lsa.id), lsa)
            if (lsa.sequence, lsa.is_withdrawn) > (known.sequence, known.is_withdrawn):
                newest[lsa.kind][lsa.area, lsa.id] = lsa
    routers = {key: lsa for key, lsa in newest["router"].items() if not lsa.is_withdrawn}
    if not routers:
        raise content.error(
            'this OSPF output does not show the links of OSPFv2 routers; save "show ip ospf database router", '
            'or on Juniper "show ospf database router detail"'
        )
    for _, router in routers:
        draft.add_node(router)
    withdrawn = {router for _, router in newest["router"]} - draft.numbers.keys()
    draft.note_of("Left out {} whose advertisement has been withdrawn", "router", sorted(withdrawn))
    links = _Links(draft)
    links.add_point_to_point(routers, newest["router"])
    links.add_transit(routers, newest["network"])
    virtual = {" - ".join(sorted((lsa.id, link.far))) for lsa in routers.values() for link in _of_kind(lsa, "virtual")}
    draft.note_of("Left out {}, as each runs over other links", "virtual link", sorted(virtual))
    links.add_notes()
    return draft


def _of_kind(lsa: Advertisement, kind: str) -> list[Attachment]:
    return [link for link in lsa.links if link.kind == kind]


def _address(link: Attachment) -> list[int]:
    return [int(part) for part in link.address.split(".") if part]


class _Links:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.added: set[frozenset[tuple[str, str]]] = set()
        self.one_way: list[str] = []
        self.unequal: list[str] = []
        self.unlisted: set[str] = set()  # neighbours whose own LSA is not in the file

    def add_point_to_point(self, routers: _Database, ever_listed: _Database) -> None:
        between: dict[tuple[str, str, str], list[Attachment]] = defaultdict(list)
        for (area, router), lsa in routers.items():
            for link in _of_kind(lsa, "point"):
                between[area, router, link.far].append(link)
        for (area, router, far), links in between.items():
            if (area, far) not in ever_listed:
                self.unlisted.add(far)
                for link in links:
                    self.add(area, (router, link), (far, Attachment("point")))
                continue
            # The two ends of a link have neighbouring addresses, so parallel links come in the same order at both.
            here, there = sorted(links, key=_address), sorted(between.get((area, far, router), []), key=_address)
            self.one_way += [f"{router} - {far}"] * (len(here) - len(there))
            for link, back in zip(here, there, strict=False) if router < far else ():
                self.add(area, (router, link), (far, back))

    def add_transit(self, routers: _Database, networks: _Database) -> None:
        members: dict[tuple[str, str], list[_End]] = defaultdict(list)
        for (area, router), lsa in routers.items():
            for link in _of_kind(lsa, "transit"):
                network = networks.get((area, link.far))
                if network and (network.is_withdrawn or router not in network.attached):
                    self.one_way.append(f"{router} - network {link.far}")
                else:
                    members[area, link.far].append((router, link))
        for (area, designated), ends in members.items():
            for one, other in pairs_on(ends, self.draft):
                self.add(area, one, other, designated if len(ends) > 2 else None)
        alone = [f"{ends[0][0]} - network {key[1]}" for key, ends in members.items() if len(ends) == 1]
        self.draft.note_of("Found no second router on {}, so this may be only part of the area", "network", alone)
        note_segments(self.draft, [designated for (_, designated), ends in members.items() if len(ends) > 2])

    def add(self, area: str, one: _End, other: _End, segment: str | None = None) -> None:
        interfaces = frozenset((router, link.address) for router, link in (one, other))
        if interfaces in self.added:  # one link may be in several areas
            return
        self.added.add(interfaces)
        metrics = {link.metric for _, link in (one, other) if link.metric is not None}
        if len(metrics) > 1:
            self.unequal.append(f"{one[0]} - {other[0]}")
        addresses = {"source_address": one[1].address, "target_address": other[1].address}
        self.draft.add_link(one[0], other[0], {"metric": max(metrics), "area": area, SEGMENT: segment} | addresses)

    def add_notes(self) -> None:
        self.draft.note_of("Left out {} that only one end advertises, as OSPF does", "link", self.one_way)
        self.draft.note_of("Kept the larger metric of {} whose directions differ", "link", self.unequal)
        phrase = "This is only part of the network: it lacks the advertisement of {}"
        self.draft.note_of(phrase, "neighbour", sorted(self.unlisted))
