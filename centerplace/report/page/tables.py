"""A table as the page's script takes it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

MOST_ROWS = 25_000


@dataclass(frozen=True)
class Table:
    id: str
    title: str
    columns: list[dict[str, str]]
    rows: list[tuple[object, ...]]
    remark: str


@dataclass(frozen=True)
class Column:
    """A `node` cell leads to its node on the map, and a `link` cell is a mapping with `text` and `href`."""

    label: str
    kind: Literal["text", "number", "node", "link", "tick"]
    cells: Iterable[object]


def table_of(id: str, title: str, columns: Sequence[Column | None], *, remark: str = "") -> Table:
    """The table of those `columns` that are not None."""
    given = [column for column in columns if column]
    rows = list(zip(*(column.cells for column in given), strict=True))
    return Table(id, title, [{"label": column.label, "kind": column.kind} for column in given], rows, remark)


def cut_short(count: int, file: str | None) -> str:
    """Return what to say of a table that should have `count` rows, all of which are in any `file`."""
    rest = f"; {file} has them all" if file else ""
    return f" These are the first {MOST_ROWS:,} of {count:,}{rest}." if count > MOST_ROWS else ""
