"""MATPOWER cases. The file is a MATLAB program, of which only the bus and branch tables are read; nothing is run."""

import re

from centerplace.errors import listed
from centerplace.topology.content import Content
from centerplace.topology.draft import Draft
from centerplace.topology.parsing.lines import shortened
from centerplace.topology.parsing.numerals import parse_number

_Rows = list[tuple[int, list[str]]]

_BUS_COLUMNS = {1: "type", 2: "load_mw", 3: "load_mvar", 6: "area", 9: "base_kv", 10: "zone"}
_BRANCH_COLUMNS = {2: "resistance", 3: "reactance", 5: "rating_mva"}
_STATUS = 10  # the column that is 0 for a branch out of service
_ISOLATED = 4  # the type of a bus that is switched off, and its branches with it
_BLOCK_COMMENT = re.compile(r"^[ \t]*+%\{[ \t]*+$(?s:.*?)(?:^[ \t]*+%\}|\Z)", re.MULTILINE)
_CHANGE = re.compile(
    r"^[^%\n]*?\bbranch\((?:[^=\n]{0,200}(?:BR_STATUS|F_BUS|T_BUS)|[^=\n]{0,200}, *:)\) *=", re.MULTILINE
)


def read(content: Content) -> Draft:
    code = _BLOCK_COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), content.text)
    buses, branches = _table(content, code, "bus"), _table(content, code, "branch")
    draft = Draft(content.source, typed=True)
    isolated = set()
    for (line, cells), name in zip(buses, _bus_names(code, len(buses)), strict=True):
        values = _values(cells, _BUS_COLUMNS) | {"bus_name": name}
        bus = _bus(cells[0], line, content)
        draft.declare_node(bus, values, line=line)
        if values.get("type") == _ISOLATED:
            isolated.add(bus)
    idle = []
    for line, cells in branches:
        if len(cells) < 2:
            raise content.error("a branch needs the numbers of two buses", line)
        one, other = _bus(cells[0], line, content), _bus(cells[1], line, content)
        if one in isolated or other in isolated or (len(cells) > _STATUS and parse_number(cells[_STATUS]) == 0):
            idle.append(f"{one}-{other}")
        else:
            draft.add_link(one, other, _values(cells, _BRANCH_COLUMNS), line)
    draft.refuse_undeclared()
    draft.note_of("Left out {} out of service", "link", idle)
    if isolated:
        draft.notes.append(
            f"A bus of type {_ISOLATED} is isolated, so it has no links: {listed(sorted(isolated, key=int))}. "
            f"To leave such buses out, set ignore: {{type: {_ISOLATED}}} in a scenario."
        )
    if change := _CHANGE.search(code):
        line = code.count("\n", 0, change.start()) + 1
        draft.notes.append(f"Line {line} changes the branches by code, which was not run.")
    if re.search(r"\.dcline\s*=", code):
        draft.notes.append("Left out the DC lines, which are not branches.")
    return draft


def _table(content: Content, code: str, name: str) -> _Rows:
    start = re.search(rf"^[ \t]*+(?:\w++\.)?{name}[ \t]*+=[ \t]*+\[", code, re.MULTILINE | re.IGNORECASE)
    if start is None:
        message = f'there is no table "mpc.{name} = [...]"; if the file is not cut off, save the case with savecase'
        raise content.error(message, content.last_line)
    rows: _Rows = []
    unfinished = ""
    for line, text in enumerate(code[start.end() :].split("\n"), code.count("\n", 0, start.end()) + 1):
        text, continued, _ = (unfinished + text.partition("%")[0]).partition("...")
        unfinished = f"{text} " if continued else ""
        if not continued:
            text, closed, _ = text.partition("]")
            rows += [(line, cells) for row in text.split(";") if (cells := row.replace(",", " ").split())]
            if closed:
                return rows
    raise content.cut_off(f"its {name} table is not closed")


def _bus(cell: str, line: int, content: Content) -> str:
    number = parse_number(cell)
    if number is None or number != int(number):
        raise content.error(f"{shortened(cell)} is no bus number; code is not run, so write the number itself", line)
    return str(int(number))


def _values(cells: list[str], columns: dict[int, str]) -> dict[str, object]:
    return {name: parse_number(cells[column]) for column, name in columns.items() if column < len(cells)}


def _bus_names(code: str, count: int) -> list[str | None]:
    table = re.search(r"\.bus_name\s*=\s*\{([^}]*)", code)
    names = re.findall(r"'((?:[^'\n]|'')*+)'", table[1]) if table else []
    return [" ".join(name.replace("''", "'").split()) for name in names] if len(names) == count else [None] * count
