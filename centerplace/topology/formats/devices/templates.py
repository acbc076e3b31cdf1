"""One command's list of LLDP or CDP neighbours, parsed by the template that ntc-templates has for its platform.

A template passes over a row that it does not match, so the rows are counted as well, and a shortfall is refused.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import resources

import textfsm

from centerplace.topology.content import Content
from centerplace.topology.formats.devices.rows import (
    CUT,
    arista_row,
    as_it_is,
    cdp_row,
    junos_row,
    nexus_row,
    nxos_cdp_row,
    one_word_name,
)
from centerplace.topology.parsing.lines import shortened

_TOTAL = re.compile(r"\s*Total (?:cdp )?entries displayed ?: ?(\d{1,9})", re.IGNORECASE)
_LONGEST_LINE = 400  # characters; no row is longer, and some templates take quadratic time
_NAME_WIDTH = 20  # characters of a name that Cisco IOS shows in its table of LLDP neighbours


@dataclass(frozen=True)
class Neighbour:
    port: str  # of the device that lists it
    name: str  # "" if it announces none
    far_port: str
    chassis: str
    is_cut_short: bool  # whether the table may show only the start of the name


@dataclass(frozen=True)
class NeighbourList:
    template: str
    neighbours: list[Neighbour]


# Tables: the header's pattern, the template, and what to do to a row first.
_TABLES: tuple[tuple[str, str, Callable[[str, str], str]], ...] = (
    (
        r"Local Interface +(Parent Interface +)?Chassis Id +Port info +System Name",
        "juniper_junos_show_lldp",
        junos_row,
    ),
    (r"Port +Neighbor Device ID +Neighbor Port ID +TTL", "arista_eos_show_lldp", arista_row),
    (r"Device.ID +Local Intrfce +Hldtme", "cisco_nxos_show_cdp", nxos_cdp_row),
    (r"Device.ID +Local Intrfce", "cisco_ios_show_cdp", cdp_row),
    (r"Device ID {11}Local Intf", "cisco_ios_show_lldp", as_it_is),
    (r"Device ID +Local Intf", "cisco_xr_show_lldp", nexus_row),  # this template fits both, and Nexus's does not
)
# The output of `detail`: the pattern of a line that each neighbour has once, and the template.
_DETAILS = (
    (r"Device ID:\S", "cisco_nxos_show_cdp"),
    (r"SysName :", "cisco_xr_show_cdp"),
    (r"Device ID: ", "cisco_ios_show_cdp"),
    (r"Local Port id:", "cisco_nxos_show_lldp"),
    (r"Local Interface: ", "cisco_xr_show_lldp"),
    (r"Local Intf: ", "cisco_ios_show_lldp"),
    (r"\s+Neighbor \S.* age \d", "arista_eos_show_lldp"),
)
_JUNOS_HEADER = "Local Interface Parent Interface Chassis Id Port info System Name"


def neighbours_in(lines: list[str], file: Content, first_line: int) -> list[NeighbourList]:
    """Return each list of neighbours in the output of a command, which starts at `first_line` of the file."""
    lines = [line[:_LONGEST_LINE].rstrip() for line in lines]
    lists = []
    for number, line in enumerate(lines):
        for pattern, template, prepare in _TABLES:
            if re.match(rf"\s*{pattern}", line):
                rows, total = _rows_below(lines, number)
                shown = sum(len(row.split()) > 1 for row in rows)  # a long name has a line of its own
                prepared = [prepare(row, line.strip()) if len(row.split()) > 2 else row for row in rows]
                header = _JUNOS_HEADER if prepare is junos_row else line.strip()
                place = file, first_line + number
                lists.append(_parsed(f"{template}_neighbors", [header, *prepared], max(shown, total), *place))
                break
    for pattern, template in _DETAILS:
        if starts := [number for number, line in enumerate(lines) if re.match(pattern, line)]:
            total = max((int(found[1]) for line in lines[starts[-1] :] if (found := _TOTAL.match(line))), default=0)
            place = file, first_line + starts[0]
            entries = _entries(lines, starts[0], template)
            lists.append(_parsed(f"{template}_neighbors_detail", entries, max(len(starts), total), *place))
            break
    return lists


def _rows_below(lines: list[str], header: int) -> tuple[list[str], int]:
    """Return a table's rows, and the number that it says it has, or 0."""
    indent = len(lines[header]) - len(lines[header].lstrip())
    rows: list[str] = []
    has_ended = False
    for number in range(header + 1, len(lines)):
        line = lines[number].removeprefix(" " * indent)
        if total := _TOTAL.match(line):
            return rows, int(total[1])
        if not line.strip("- "):
            has_ended = bool(rows)
        elif line.startswith(("#", "!", "=")) or (has_ended and not _is_like(line, rows[-1])):
            break
        else:
            rows.append(line)
    return rows, 0


def _is_like(line: str, row: str) -> bool:
    """Return whether a line after an empty one goes on with the table, as it does in a log with doubled line ends."""
    columns = [{word.start() for word in re.finditer(r"(?<=  )\S", text)} for text in (line, row)]
    return len(columns[0] & columns[1]) > 1


def _entries(lines: list[str], first: int, template: str) -> list[str]:
    """Return the lines of a detailed list, without the legend above and whatever follows its total."""
    top = next((n for n in range(first, -1, -1) if lines[n].startswith(("-----", "Interface ", "Chassis id"))), 0)
    end = next((n for n in range(first, len(lines)) if _TOTAL.match(lines[n])), len(lines))
    entries = lines[top:end]
    if template in ("cisco_nxos_show_lldp", "arista_eos_show_lldp"):
        entries = list(map(one_word_name, entries))
    return [*entries, ""]


@cache
def _template(name: str) -> textfsm.TextFSM:
    with (resources.files("ntc_templates") / "templates" / f"{name}.textfsm").open(encoding="utf-8") as file:
        return textfsm.TextFSM(file)


def _parsed(template: str, lines: list[str], expected: int, file: Content, line: int) -> NeighbourList:
    parser = _template(template)
    parser.Reset()
    cure = "save the output again without paging, or list the links as a table with the columns source and target"
    try:
        records = parser.ParseTextToDicts("\n".join(lines) + "\n")
    except textfsm.TextFSMError as error:
        unread = shortened(str(error).rpartition("Input Line: ")[2])
        raise file.error(f"this list of neighbours has a line that cannot be read, {unread}; {cure}", line) from None
    found = [_neighbour(record, template) for record in records if record["LOCAL_INTERFACE"]]
    if len(found) < expected:
        raise file.error(f"only {len(found):,} of the {expected:,} neighbours in this list can be read; {cure}", line)
    return NeighbourList(template, found)


def _neighbour(record: dict[str, str], template: str) -> Neighbour:
    name = (record.get("NEIGHBOR_NAME") or record.get("NEIGHBOR", "")).strip()
    chassis = record.get("CHASSIS_ID", "").strip()
    if "cdp" in template:  # whose device ID is the name, on Nexus with the serial number after it
        name, chassis = re.sub(r"\(\w+\)?$", "", chassis or name), ""
    return Neighbour(
        record["LOCAL_INTERFACE"].strip(" ,"),
        "" if name.replace("_", " ") in ("-", "null", "not advertised") else name.removesuffix(CUT),
        (record.get("NEIGHBOR_PORT_ID") or record.get("NEIGHBOR_INTERFACE", "")).strip(),
        chassis,
        is_cut_short=name.endswith(CUT) or (template == "cisco_ios_show_lldp_neighbors" and len(name) == _NAME_WIDTH),
    )
