"""Cables followed from device to device, over circuits and, if asked, through patch panels."""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from centerplace import limits
from centerplace.topology.draft import Draft

PortKind = Literal["front", "rear", "circuit", "other"]

_NOT_DATA = re.compile(r"power|console", re.IGNORECASE)


@dataclass(frozen=True)
class End:
    """Where a cable ends: at a port of a device, or at the side "A" or "Z" of a circuit."""

    device: str  # or the circuit
    port: str
    kind: PortKind = "other"
    details: Mapping[str, Any] = field(default_factory=dict, compare=False)


@dataclass(eq=False)
class Cable:
    sides: tuple[list[End], list[End]]  # a breakout has several ends on a side
    title: str  # what the notes call it
    km: float | None
    status: str
    types: str  # of the cable and of its ports, which show whether it carries data
    details: Mapping[str, Any]


@dataclass
class Route:
    """The cables between two devices, and the circuits among them."""

    one: End
    other: End
    cables: list[Cable]
    circuits: list[str]

    @property
    def km(self) -> float | None:
        """The whole length, if it is known. A circuit's cables are only the patch cords at its ends."""
        lengths = [cable.km for cable in self.cables if cable.km is not None]
        return sum(lengths) if len(lengths) == len(self.cables) and not self.circuits else None


def trace(cables: Sequence[Cable], draft: Draft, *, through_panels: bool, names: Mapping[str, str]) -> list[Route]:
    """Return a route for each link, and note what was joined or left out. `names` has devices that go by an id."""
    tracer = _Tracer(cables, through_panels)
    routes: dict[frozenset[tuple[Cable, str]], Route] = {}  # a route is found from both of its ends
    most_links = limits.LINKS.value
    for cable, side in itertools.product(cables, (0, 1)):
        for start in itertools.filterfalse(tracer.passes, cable.sides[side]):
            for route in tracer.routes_from(start, cable, side):
                routes.setdefault(frozenset([(cable, start.device), (route.cables[-1], route.other.device)]), route)
            if len(routes) > most_links:
                limits.LINKS.check(len(routes), draft.source)
    found = list(routes.values())
    _note_cables(draft, cables, {cable for route in found for cable in route.cables})
    draft.note_of(
        "Joined the cables of {}, whose length is not known", "circuit", sorted({c for r in found for c in r.circuits})
    )
    traced = sorted(names.get(panel, panel) for panel in tracer.traced)
    draft.note_of("Traced through {}, matching front and rear ports by number", "patch panel", traced)
    if kept := sorted(names.get(panel, panel) for panel in tracer.panels.keys() - tracer.traced):
        draft.note_of("Kept {} as nodes, so a path through one counts an extra hop", "patch panel", kept)
        draft.notes[-1] += " Their ports cannot be matched." if through_panels else " Set trace_panels to pass them."
    return found


def devices_of(cables: Sequence[Cable]) -> Iterator[End]:
    """Yield the ends that are at a device's own port, so that a device whose cables lead nowhere is still a node."""
    return (end for cable in cables for side in cable.sides for end in side if end.kind == "other")


def _note_cables(draft: Draft, cables: Sequence[Cable], used: set[Cable]) -> None:
    kept = [cable for cable in cables if cable in used]
    idle = [cable.title for cable in kept if cable.status.lower() not in ("", "connected", "true")]
    breakouts = [cable.title for cable in kept if any(len({end.device for end in side}) > 1 for side in cable.sides)]
    draft.note_of("Kept {} whose status is not Connected", "cable", idle)
    draft.note_of("Kept {} for power or consoles", "cable", [c.title for c in kept if _NOT_DATA.search(c.types)])
    draft.note_of("Made a link to each device of {}", "breakout cable", breakouts)
    draft.note_of("Left out {} with no device at the far end", "cable", [c.title for c in cables if c not in used])


def _number(port: str) -> str:
    """Return what a front port's name shares with its rear port's: `Front 01`, `F1` and `Rear port 1` all give "1"."""
    rest = re.sub(r"front|rear|back|port|^[fr](?=\W?\d)|(?<=\d)\W?[fr]$", "", port.casefold())
    return " ".join(word.lstrip("0") or "0" for word in re.findall(r"\d+|[^\W\d_]+", rest))


class _Tracer:
    """Follows cables. They do not say which rear port a front port leads to, so that is inferred for each panel.

    If every front port has a rear port of its number, those are paired. Otherwise a single rear port is a trunk that
    carries all of the front ports, each to the front port of its number at the far end. Any other panel stays a node.
    """

    def __init__(self, cables: Sequence[Cable], through_panels: bool) -> None:
        self.plugged: dict[tuple[str, str, str], tuple[Cable, int]] = {}  # by device, kind and number of the port
        self.panels: dict[str, dict[str, set[str]]] = defaultdict(lambda: {"front": set(), "rear": set()})
        unclear = set()
        for cable, side in itertools.product(cables, (0, 1)):
            for end in cable.sides[side]:
                number = _number(end.port)
                if end.kind in ("front", "rear"):
                    if number in self.panels[end.device][end.kind] or not end.port:
                        unclear.add(end.device)
                    self.panels[end.device][end.kind].add(number)
                self.plugged[end.device, end.kind, number] = cable, side
        self.traced = {
            panel
            for panel, ports in self.panels.items()
            if through_panels and panel not in unclear and self.can_match(ports["front"], ports["rear"])
        }
        self.trunks = set(filter(self.is_trunk, self.traced))

    @staticmethod
    def can_match(fronts: set[str], rears: set[str]) -> bool:
        return fronts <= rears or len(rears) == 1

    def is_trunk(self, panel: str) -> bool:
        """Return whether a panel's one rear port carries all of its front ports."""
        fronts, rears = self.panels[panel]["front"], self.panels[panel]["rear"]
        if fronts <= rears:
            return False
        cable, side = self.plugged[panel, "rear", min(rears)]
        # Rear port 1 straight to a device is more likely a plain panel, whose other front ports lead nowhere.
        return not (rears <= fronts and all(end.kind == "other" for end in cable.sides[1 - side]))

    def passes(self, end: End) -> bool:
        return end.kind == "circuit" or (end.kind != "other" and end.device in self.traced)

    def routes_from(self, start: End, first: Cable, side: int) -> Iterator[Route]:
        """Yield the routes that leave `start`, which is on this side of the cable `first`."""
        waiting: list[tuple[list[Cable], int, list[str], tuple[str, ...], str]] = [([first], side, [], (), "")]
        seen = set()
        while waiting:
            cables, near, circuits, positions, last_front = waiting.pop()
            for end in cables[-1].sides[1 - near]:
                if not self.passes(end):
                    yield Route(start, end, cables, circuits)
                    continue
                kind, number, carried = self.way_out(end, positions, last_front)
                onward = self.plugged.get((end.device, kind, number))
                if onward and onward[0] not in cables and (onward, carried) not in seen:
                    seen.add((onward, carried))
                    passed = [*circuits, end.device] if kind == "circuit" else circuits
                    front = _number(end.port) if end.kind == "front" else last_front
                    waiting.append(([*cables, onward[0]], onward[1], passed, carried, front))

    def way_out(self, end: End, positions: tuple[str, ...], last_front: str) -> tuple[str, str, tuple[str, ...]]:
        """Return the kind and number of the port that a path leaves by, and its positions in the trunks it is in."""
        number = _number(end.port)
        if end.kind == "circuit":
            return "circuit", "z" if number == "a" else "a", positions
        rears, is_trunk = self.panels[end.device]["rear"], end.device in self.trunks
        if end.kind == "front":
            return ("rear", min(rears), (*positions, number)) if is_trunk else ("rear", number, positions)
        if positions and len(rears) == 1:
            return "front", positions[-1], positions[:-1]
        return "front", last_front if is_trunk else number, positions
