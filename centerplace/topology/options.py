"""The options for reading a topology, which settle what a file leaves unclear."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from centerplace.errors import InputError
from centerplace.topology.parsing.units import KILOMETRES, MILLISECONDS

_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "space": " ", "pipe": "|"}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """How to read a topology. Whatever is left as None is worked out from the file."""

    format: str | None = None
    nodes: str | Path | None = None  # a table of node attributes: a file, or a sheet of the same workbook
    node_column: str | None = None  # the column of that table which holds the nodes
    source: str | None = None  # the column of a link's one end, by heading or by number from 1
    target: str | None = None  # and of its other end
    sheet: str | None = None  # the workbook's sheet of links
    header: bool | None = None  # whether a table starts with a row of headings
    delimiter: str | None = None
    decimal: str | None = None  # "." or ","
    encoding: str | None = None
    directed: bool | None = None  # whether a-b and b-a are one link's two directions, rather than parallel links
    length_unit: str | None = None  # of lengths that name none
    latency_unit: str | None = None  # of latencies that name none
    transpose: bool | None = None  # whether a matrix has a row for each candidate, rather than for each client
    paths: Literal["direct", "shortest"] | None = None  # "direct": no path goes through a third node
    trace_panels: bool | None = None  # whether NetBox's cables are followed through patch panels

    def asks_for(self, *formats: str) -> bool:
        """Whether `format` names one of these."""
        return (self.format or "").lower() in formats

    def __post_init__(self) -> None:
        if self.delimiter is not None:
            delimiter = _DELIMITER_NAMES.get(self.delimiter.lower(), self.delimiter)
            if len(delimiter) != 1 or delimiter in '"\r\n':
                raise InputError(f'"{delimiter}" cannot part cells; give one character, or "tab"', "delimiter")
            object.__setattr__(self, "delimiter", delimiter)
        if self.decimal not in (None, ".", ","):
            raise InputError(f'"{self.decimal}" is no decimal mark; give "." or ","', "decimal")
        if self.length_unit is not None and self.length_unit.lower() not in KILOMETRES:
            raise InputError(f'no unit "{self.length_unit}"; give km, m, mi or ft', "length_unit")
        if self.latency_unit is not None and self.latency_unit.lower() not in MILLISECONDS:
            raise InputError(f'no unit "{self.latency_unit}"; give s, ms, us or ns', "latency_unit")
        if self.paths not in (None, "direct", "shortest"):
            raise InputError(f'"{self.paths}" is no kind of path; give direct or shortest', "paths")
