"""NetBox's exported tables of cables, turned into plain tables of links between devices."""

import re
from collections import defaultdict
from collections.abc import Iterator

from centerplace.errors import InputError
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.formats.netbox.tracing import Cable, End, PortKind, Route, devices_of, trace
from centerplace.topology.normalize.quantities import respelling_of
from centerplace.topology.options import ReadOptions
from centerplace.topology.parsing.decimals import DecimalMarks
from centerplace.topology.parsing.numerals import parse_number, split_unit
from centerplace.topology.parsing.plain import shared_values
from centerplace.topology.parsing.units import KILOMETRES
from centerplace.topology.parsing.vocabulary import squeezed

_Columns = dict[str, list[str]]
_Row = dict[str, str]

# "WAVE-7: Termination A" since NetBox 3.3, and "Termination A: Oslo" or "WAVE-7 (Side A)" before.
_CIRCUIT_END = re.compile(r"(?:(.+): )?Termination ([AZ])(?:: .*)?|(.+) \(Side ([AZ])\)")
_PANEL_PORT = re.compile(r"(front|rear)[ _-]?port|^(front|rear)(?![a-z])", re.IGNORECASE)
_PLACES = ("site", "location", "rack")


def is_cable_list(headings: list[str]) -> bool:
    words = set(map(squeezed, headings))
    return {"terminationa", "terminationb"} <= words or {"sideadevice", "sidebdevice"} <= words


def name_circuits(headings: list[str], columns: list[list[str]], ends: tuple[int, int]) -> None:
    """Write each circuit into the empty cell where its cable has no device, so that the row counts as a link."""
    for end, side in zip(ends, "ab", strict=True):
        heading = _Side(headings, headings[end], side).port
        for row, port in enumerate(columns[headings.index(heading)] if heading else ()):
            if not columns[end][row].strip("-—") and (found := _CIRCUIT_END.fullmatch(port)):
                columns[end][row] = found[1] or found[3] or ""


def adapt(draft: Draft, columns: _Columns, ends: tuple[str, str], options: ReadOptions) -> _Columns:
    """Return the columns with a row for each link between two devices, and note what was assumed."""
    draft.opposites = Opposites.PARALLEL  # each row is a cable of its own
    table = _Table(draft, columns, ends, options)
    cables = [table.cable(row) for row in table.rows]
    draft.note_of("Renamed {} that shared a name", "device", sorted(table.renamed))
    routes = trace(cables, draft, through_panels=bool(options.trace_panels), names={})
    linked = {end.device for route in routes for end in (route.one, route.other)}
    for end in devices_of(cables):
        if end.device not in linked:
            draft.add_node(end.device)
    if any(len(route.cables) > 1 and route.km for route in routes):
        draft.notes += table.decimal_notes
    rows = [table.row_of(route) for route in routes]
    return {heading: [row.get(heading, "") for row in rows] for heading in dict.fromkeys([*columns, "circuit"])}


class _Side:
    """The headings of the columns that describe side A or B of each cable. A missing column's heading is ""."""

    def __init__(self, headings: list[str], device: str, letter: str) -> None:
        by_word = {squeezed(heading): heading for heading in headings}

        def heading(word: str) -> str:
            return by_word.get(f"{word}{letter}") or by_word.get(f"side{letter}{word}", "")

        self.device, self.port, self.type = device, heading("termination") or heading("name"), heading("type")
        self.headings = {"device": device, "port": self.port, "type": self.type} | {p: heading(p) for p in _PLACES}

    def listed(self, row: _Row, word: str) -> list[str]:
        """Return a cell's items. A cable with several ports on a side lists their devices and places, in any order."""
        cell = row.get(self.headings[word], "")
        is_list = "," in row.get(self.port, "") and not _CIRCUIT_END.fullmatch(row[self.port])
        return [item.strip() for item in (cell.split(",") if is_list else [cell]) if item.strip()]


class _Table:
    def __init__(self, draft: Draft, columns: _Columns, ends: tuple[str, str], options: ReadOptions) -> None:
        self.source, self.length_unit = draft.source, options.length_unit or ""
        self.rows = [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]
        self.sides = [_Side(list(columns), end, letter) for end, letter in zip(ends, "ab", strict=True)]
        self.headings = {squeezed(heading): heading for heading in columns}
        lengths = {split_unit(self.cell(row, "length"))[0] for row in self.rows}
        marks = DecimalMarks(columns.values(), options.decimal, draft.link_style)
        self.decimal = marks.of(lengths, self.headings.get("length", ""))
        self.decimal_notes = marks.notes
        self.renamed: set[str] = set()
        self.sites: dict[str, set[str]] = defaultdict(set)  # a device's name is unique only within its site
        if options.source is None:
            self.refuse_ports_as_devices()
        for row in self.rows:
            for side in self.sides:
                devices, sites = set(side.listed(row, "device")), set(side.listed(row, "site"))
                for device in devices if len(devices) == 1 or len(sites) == 1 else ():
                    self.sites[device] |= sites

    def refuse_ports_as_devices(self) -> None:
        same = sum(all(row[side.device] == row.get(side.port) for side in self.sides) for row in self.rows)
        if 2 * same > len(self.rows):
            message = (
                f'"{self.sides[0].device}" repeats the names of ports where their devices should be; in NetBox add '
                "the columns Device A and Device B to the table of cables, or save /api/dcim/cables/ as JSON"
            )
            raise InputError(message, self.source)

    def cell(self, row: _Row, word: str) -> str:
        return row.get(self.headings.get(word, ""), "")

    def cable(self, row: _Row) -> Cable:
        one, other = (list(self.ends(row, side)) for side in self.sides)
        title = " - ".join(row[side.device] for side in self.sides)
        types = [self.cell(row, "type"), *(row.get(side.type) or row.get(side.port, "") for side in self.sides)]
        return Cable((one, other), title, self.km(row), self.cell(row, "status"), " ".join(types), row)

    def ends(self, row: _Row, side: _Side) -> Iterator[End]:
        if circuit := _CIRCUIT_END.fullmatch(row.get(side.port, "")):
            yield End(row[side.device], circuit[2] or circuit[4], "circuit")
            return
        cells = {word: row.get(heading, "") for word, heading in side.headings.items()}
        for word in _PLACES:
            places = set(side.listed(row, word))
            cells[word] = places.pop() if len(places) == 1 else ""
        devices = dict.fromkeys(side.listed(row, "device"))
        placed = [(device, site) for device in devices for site in self.sites_of(device, row, side)]
        ports = side.listed(row, "port") if len(placed) == 1 else []  # else nothing says which device has which
        panel = _PANEL_PORT.search(cells["type"] or cells["port"])
        kind: PortKind = "other" if not panel else "front" if "front" in panel[0].lower() else "rear"
        for device, site in placed:
            name = f"{device} ({site})" if len(self.sites[device]) > 1 else device
            self.renamed.update([name] if name != device else [])
            yield from (End(name, port, kind, cells | {"device": name, "site": site}) for port in ports or [""])

    def sites_of(self, device: str, row: _Row, side: _Side) -> list[str]:
        """Return the sites at which a cable meets a device of this name: one, unless it goes to namesakes."""
        sites, known = set(side.listed(row, "site")), self.sites[device]
        if len(sites) < 2 or len(set(side.listed(row, "device"))) == 1:
            return sorted(sites) or [""]
        if known and len(sites & known) != 1:
            message = (
                f'several sites have a device "{device}", and the cable to {row[side.device]} does not say which it '
                "means; save /api/dcim/cables/ from NetBox as JSON, which does"
            )
            raise InputError(message, self.source)
        return list(sites & known) or [""]

    def km(self, row: _Row) -> float | None:
        amount, unit = split_unit(self.cell(row, "length"))
        unit = (unit or self.cell(row, "lengthunit") or self.length_unit).lower()
        number = parse_number(amount, self.decimal) if self.decimal else None
        return None if number is None or unit not in KILOMETRES else number * KILOMETRES[unit]

    def row_of(self, route: Route) -> _Row:
        row = shared_values([cable.details for cable in route.cables])
        for side, end in zip(self.sides, (route.one, route.other), strict=True):
            row |= {heading: end.details[word] for word, heading in side.headings.items() if heading}
        if len(route.cables) > 1:
            row = {key: cell for key, cell in row.items() if not respelling_of(key) and squeezed(key) != "lengthunit"}
            row["circuit"] = ", ".join(route.circuits)
            if route.km is not None:  # two decimals, which cannot be taken for a group of thousands
                row[self.headings["length"]] = f"{1000 * route.km:.2f} m".replace(".", self.decimal or ".")
        return row
