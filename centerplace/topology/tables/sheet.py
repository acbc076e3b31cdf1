"""A grid of text cells, whatever file it came from."""

import itertools
import re
import sys
import unicodedata
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from centerplace import limits
from centerplace.errors import InputError, counted, listed
from centerplace.topology.parsing.decimals import NumberStyle
from centerplace.topology.parsing.lines import shortened

_BATCH = 500  # rows
_LONG_FRACTION = re.compile(r"-?\d+[.,]\d{3,}")
_INVISIBLE = str.maketrans("\u00a0\u202f", "  ", "\u200b\ufeff")


def usual_spelling(cell: str) -> str:
    """Remove the differences that nobody can see: no-break and zero-width spaces, and accents typed separately."""
    return unicodedata.normalize("NFC", cell).translate(_INVISIBLE).strip()


@dataclass
class Sheet:
    """The rows of a table that are not empty, with their cells trimmed. They are stored by column."""

    source: str
    columns: list[list[str]] = field(default_factory=list)
    lines: array = field(default_factory=lambda: array("i"))  # each row's line in the file
    widths: array = field(default_factory=lambda: array("i"))  # how many cells each row was written with
    decimal: str | None = None  # the decimal mark that goes with the file's delimiter
    exact: frozenset[str] = frozenset()  # cells such as 1.234 that a workbook holds as numbers, not as text
    notes: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, rows: Iterable[tuple[int, list[str]]], source: str, decimal: str | None = None) -> "Sheet":
        """Return the sheet of some rows, each of which is a line number and a list of cells."""
        sheet = cls(source, decimal=decimal)
        sheet.add_rows(rows)
        sheet.unify_spellings()
        return sheet

    def add_rows(self, rows: Iterable[tuple[int, list[str]]]) -> None:
        filled = (row for row in rows if "".join(row[1]).strip())
        while batch := list(itertools.islice(filled, _BATCH)):
            lines, cells = zip(*batch, strict=True)
            self.add_columns(list(itertools.zip_longest(*cells, fillvalue="")), lines, map(len, cells))

    def add_columns(self, columns: Sequence[Sequence[str]], lines: Sequence[int], widths: Iterable[int]) -> None:
        """Add rows that are given by column, none of which may be empty."""
        width = max(len(self.columns), len(columns))
        limits.ENTRIES.check(width * (len(self) + len(lines)), self.source, lines[0])
        self.columns += [[""] * len(self) for _ in range(width - len(self.columns))]
        for column in self.columns[len(columns) :]:
            column += [""] * len(lines)
        for column, cells in zip(self.columns, columns, strict=False):
            if _LONG_FRACTION.fullmatch(cells[-1]):  # measurements seldom repeat, so sharing them only costs time
                column += map(str.strip, cells)
            else:
                column += map(sys.intern, map(str.strip, cells))
        self.lines.extend(lines)
        self.widths.extend(widths)

    def unify_spellings(self) -> None:
        """Give every cell its `usual_spelling`, with a note if that changes any."""
        changed: dict[str, str] = {}
        for column in self.columns:
            unusual = dict.fromkeys(itertools.filterfalse(str.isascii, column))
            if respelt := {cell: usual for cell in unusual if (usual := usual_spelling(cell)) != cell}:
                column[:] = [respelt.get(cell, cell) for cell in column]
                changed |= respelt
        if changed:
            self.notes.append(
                f"Respelt unusual spaces or accents in {listed(list(map(shortened, changed.values())), 3)}."
            )

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def style(self) -> NumberStyle:
        return NumberStyle(self.source, self.decimal, self.exact)

    @property
    def is_ours(self) -> bool:
        """Whether it starts with the headings that centerplace writes, so that even `Total` is a node's name."""
        first = self.row(0)[:2]
        return first[0] == "node" or first in (["source", "target"], ["client", "candidate"])

    def row(self, number: int) -> list[str]:
        return [column[number] for column in self.columns]

    def filled(self, number: int) -> list[str]:
        """Return the cells of a row that are not empty."""
        return [cell for cell in self.row(number) if cell]

    def headings(self, header: int | None) -> list[str]:
        """Return a distinct name for every column, from the row `header` if there is one."""
        names: dict[str, None] = {}
        for number, column in enumerate(self.columns, 1):
            name = " ".join(column[header].split()) if header is not None else ""
            names[f"{name} column {number}".strip() if not name or name in names else name] = None
        return list(names)

    def check_widths(self, header: int) -> None:
        """Refuse a row with more cells than the header: an unquoted delimiter has pushed its values aside."""
        for column in self.columns[self.widths[header] :]:
            for row in range(header + 1, len(self)):
                if column[row] and not self.columns[0][row].startswith("#"):
                    counts = f"this row has {self.widths[row]} cells, but the header has {self.widths[header]}"
                    raise self.error(f"{counts}; put quotes around a cell that holds the delimiter", row)

    def note_title(self, first_row: int) -> list[str]:
        """Return the note on any rows above the table's first."""
        if first_row == 0:
            return []
        title = shortened(" ".join(self.filled(0)))
        return [f"Skipped {counted(first_row, 'row')} above the table, from {title} on."]

    def error(self, message: str, row: int | None = None) -> InputError:
        return InputError(message, self.source, None if row is None else self.lines[row])

    def cell_error(self, message: str, row: int, column: int) -> InputError:
        """Return an error from `complaint; cure` that also names a cell as a spreadsheet does, such as C4."""
        letters = ""
        while column >= 0:
            letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
        complaint, _, cure = message.rpartition("; ")
        return self.error(f"{complaint} (cell {letters}{self.lines[row]}); {cure}", row)
