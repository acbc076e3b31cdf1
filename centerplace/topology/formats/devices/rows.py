"""Rows of neighbour tables, rewritten into the forms that their templates read rightly.

The functions for tables take a row and the table's header, whose words show where the columns start.
"""

import re

CUT = "…"  # put after a name that is known to be cut short


def junos_row(row: str, header: str) -> str:
    """Return a row with one word in each column, which the template needs. A port's description may have several."""
    cells = row.split()
    cells[1:1] = [] if "Parent" in header else ["-"]
    column = header.index("System Name")
    if len(row) <= column and "  " not in row.split(None, 3 if "Parent" in header else 2)[-1]:
        cells.append("-")  # there is no name
    elif row[column - 2 : column] == "  " and (name := row[column:].split()):
        cells[-len(name) :] = ["_".join(name)]
    return " ".join([*cells[:3], "_".join(cells[3:-1]) or "-", cells[-1]])


def cdp_row(row: str, header: str) -> str:
    """Return a row with one word for its platform and some capability, so that the template finds the far port."""
    found = re.fullmatch(r"(.*?\S\s+\d{1,3})\s\s*(?:.*\s)??((?:[A-Za-z-]+ (?=\d))?\S+)", row)
    return row if found is None else f"{found[1]} R - {found[2]}"


def nxos_cdp_row(row: str, header: str) -> str:
    return re.sub(r"(?<= R - )(\S+) (?=\S+$)", r"\1", cdp_row(row, header))


def nexus_row(row: str, header: str) -> str:
    """Return a row with a space after the name, which older versions cut short and run into the next column."""
    column = header.index("Local Intf")
    is_run_in = " " not in row[:column] and re.match(r"(?:Eth|mgmt)\d", row[column:])
    return f"{row[:column]}{CUT} {row[column:]}" if is_run_in else row


def arista_row(row: str, header: str) -> str:
    """Return a row with one word in each column. A name may have several, or be missing."""
    cells = re.split(r"\s{2,}", row)
    if len(cells) == 3 and len(cells[0]) < (end := header.index("Device ID")) and not row[len(cells[0]) : end].strip():
        cells.insert(1, "-")
    return " ".join(cell.replace(" ", "_") for cell in cells) if len(cells) == 4 else row


def as_it_is(row: str, header: str) -> str:
    return row


def one_word_name(line: str) -> str:
    """Return a line of a detailed list, changed so that a neighbour with no name, or one of several words, is kept."""
    if re.match(r"\s+Neighbor \S.* age \d", line):  # Arista's first line; a real name further down replaces this one
        return f'{line}\n  - System Name: "-"'
    label, mark, name = line.partition("System Name: ")
    return label + mark + "_".join(name.split())
