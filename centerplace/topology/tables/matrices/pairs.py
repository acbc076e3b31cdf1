"""Origin-destination tables: lists of links in which each row is a measured distance."""

from collections.abc import Sequence

import numpy as np

from centerplace.topology.draft import Draft
from centerplace.topology.normalize.links import is_label
from centerplace.topology.parsing.lines import shortened
from centerplace.topology.parsing.vocabulary import squeezed
from centerplace.topology.tables.layout import Layout
from centerplace.topology.tables.matrices.cells import GAPS, OTHER_UNITS, figure_and_unit, names_a_measure
from centerplace.topology.tables.rows import NOBODY
from centerplace.topology.tables.sheet import Sheet

ROLE_HEADINGS = ("client", "candidate")  # under which every row counts one way only


def starts_with_roles(sheet: Sheet) -> bool:
    """Whether the first two cells are the headings that centerplace writes above direct distances."""
    return tuple(sheet.row(0)[:2]) == ROLE_HEADINGS


def has_role_headings(sheet: Sheet, layout: Layout) -> bool:
    """Whether the ends are headed `client` and `candidate`, which makes a list direct distances by itself."""
    if layout.header is None:
        return False
    return tuple(squeezed(sheet.columns[end][layout.header]) for end in (layout.one, layout.other)) == ROLE_HEADINGS


def set_roles(draft: Draft, sheet: Sheet, layout: Layout) -> None:
    """Make each node in the first column a client, and each in the second a candidate, also where it stands alone."""
    draft.clients, draft.candidates = (
        np.array([draft.numbers[name] for name in names - NOBODY if name in draft.numbers], np.int32)
        for names in (set(sheet.columns[end][layout.first_row :]) for end in (layout.one, layout.other))
    )
    draft.notes.append(
        "Read each row as a direct distance from a client to a candidate; to relay, set paths: shortest."
    )


def clean_measures(sheet: Sheet, layout: Layout, rows: Sequence[int]) -> None:
    """In the columns of numbers, empty the cells such as `NaN`, and refuse a distance that is negative or no number."""
    headings = sheet.headings(layout.header)
    numeric = {}
    for column, cells in enumerate(sheet.columns):
        if column not in (layout.one, layout.other) and not is_label(headings[column]):
            texts = [text for text in dict.fromkeys(map(cells.__getitem__, rows)) if text.lower() not in GAPS]
            if texts and 2 * sum(figure_and_unit(text) is not None for text in texts[:100]) >= len(texts[:100]):
                numeric[column] = texts
    for column, texts in numeric.items():
        cells, cleaned = sheet.columns[column], {}
        is_distance = names_a_measure(headings[column]) or len(numeric) == 1
        units = set()
        for text in texts:
            parts = (text, "") if text.replace(".", "", 1).isdecimal() else figure_and_unit(text)
            if is_distance and (parts is None or parts[0].startswith(("-", "−"))):
                row = next(row for row in rows if cells[row] == text)
                message = f'{shortened(text)} under "{headings[column]}" is {"negative" if parts else "no distance"}'
                raise sheet.cell_error(f"{message}; leave it empty if the pair is out of reach", row, column)
            cleaned[text] = " ".join(parts).strip() if parts else text
            units.add(parts[1] if parts else "")
        if len(units - {""}) == 1 and units & OTHER_UNITS:  # minutes, which are compared as they stand
            cleaned = {text: cell.rstrip("".join(units) + " ") for text, cell in cleaned.items()}
        for row in rows:
            cells[row] = cleaned.get(cells[row], "")
