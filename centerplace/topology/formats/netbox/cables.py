"""What sets NetBox's cable exports apart from other lists of links."""

import itertools
import re
from collections import defaultdict

from centerplace import limits
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.parsing.vocabulary import squeezed

_Columns = dict[str, list[str]]

_NOT_DATA = re.compile(r"power|console", re.IGNORECASE)
_CIRCUIT_END = re.compile(r"Termination [AZ]|(circuits\.)?circuit ?termination", re.IGNORECASE)
_PANEL_PORT = re.compile(r"(front|rear) ?port|^(front|rear)\b", re.IGNORECASE)


def is_cable_list(headings: list[str]) -> bool:
    words = set(map(squeezed, headings))
    return {"terminationa", "terminationb"} <= words or {"sideadevice", "sidebdevice"} <= words


def adapt(draft: Draft, columns: _Columns, ends: tuple[str, str]) -> _Columns:
    """Return the columns with a row for each pair of devices, and note the cables that may carry no traffic."""
    draft.opposites = Opposites.PARALLEL  # each row is a cable of its own
    columns = _split_breakouts(draft, columns, ends)
    named = {squeezed(heading): column for heading, column in columns.items()}
    cables = [f"{one} - {other}" for one, other in zip(columns[ends[0]], columns[ends[1]], strict=True)]
    blank = [""] * len(cables)
    ports = [named.get(f"side{side}type") or named.get(f"termination{side}") or blank for side in "ab"]
    unused = [status.lower() not in ("", "connected", "true") for status in named.get("status", blank)]
    not_data = [bool(_NOT_DATA.search(" ".join(cells))) for cells in zip(named.get("type", blank), *ports, strict=True)]
    draft.note_of("Kept {} whose status is not Connected", "cable", list(itertools.compress(cables, unused)))
    draft.note_of("Kept {} for power or consoles", "cable", list(itertools.compress(cables, not_data)))
    at_ports = list(zip(columns[ends[0]] + columns[ends[1]], ports[0] + ports[1], strict=True))
    panels = sorted({device for device, port in at_ports if _PANEL_PORT.search(port)})
    draft.note_of("Kept {} as nodes, so a path through one counts an extra hop", "patch panel", panels)
    circuits = sorted({device for device, port in at_ports if _CIRCUIT_END.fullmatch(port)})
    draft.note_of("Kept {} as nodes, so a path over one counts an extra hop", "circuit", circuits)
    for sites in (("sitea", "siteb"), ("sideasite", "sidebsite")):
        if all(site in named for site in sites):
            _part_namesakes(draft, [(columns[end], named[site]) for end, site in zip(ends, sites, strict=True)])
    return columns


def _split_breakouts(draft: Draft, columns: _Columns, ends: tuple[str, str]) -> _Columns:
    """A cable that ends at several ports lists their devices, sites and racks in one cell each, parted by commas."""
    spread: _Columns = {heading: [] for heading in columns}
    headings = {squeezed(heading): heading for heading in columns}
    split = []
    for row, cells in enumerate(zip(*columns.values(), strict=True)):
        cable = dict(zip(columns, cells, strict=True))
        ones, others = (_devices_at(cable, headings, end, side) for end, side in zip(ends, "ab", strict=True))
        if len(ones) * len(others) > 1:
            limits.LINKS.check(row + len(ones) * len(others), draft.source)
            split.append(f"{cable[ends[0]]} - {cable[ends[1]]}")
        for one, other in itertools.product(ones, others):
            for heading, cell in (cable | one | other).items():
                spread[heading].append(cell)
    draft.note_of("Made a link to each device of {}", "breakout cable", split)
    return spread


def _devices_at(cable: dict[str, str], headings: dict[str, str], end: str, side: str) -> list[dict[str, str]]:
    """Return the cells that describe each device at one end of a cable."""
    if "," not in cable.get(headings.get(f"termination{side}", ""), ""):
        return [{}]
    places = (headings[word + side] for word in ("site", "location", "rack") if word + side in headings)
    lists = {heading: [part.strip() for part in cable[heading].split(",")] for heading in (end, *places)}
    lists = {heading: parts for heading, parts in lists.items() if len(parts) == len(lists[end])}
    devices = dict.fromkeys(zip(*lists.values(), strict=True))
    return [dict(zip(lists, device, strict=True)) for device in devices if device[0]]


def _part_namesakes(draft: Draft, sides: list[tuple[list[str], list[str]]]) -> None:
    """NetBox keeps a device's name unique only within its site."""
    sites_of = defaultdict(set)
    for devices, sites in sides:
        for device, site in zip(devices, sites, strict=True):
            sites_of[device].update([site] if site and "," not in site else [])
    renamed = set()
    for devices, sites in sides:
        for row, (device, site) in enumerate(zip(devices, sites, strict=True)):
            if len(sites_of[device]) > 1:
                devices[row] = f"{device} ({site})"
                renamed.add(devices[row])
    draft.note_of("Renamed {} that shared a name", "device", sorted(renamed))
