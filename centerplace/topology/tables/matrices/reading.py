"""Whether a sheet is a matrix, and if so whether it holds a network's links or direct distances."""

import numpy as np

from centerplace.topology.draft import Draft
from centerplace.topology.model import WEIGHT
from centerplace.topology.options import ReadOptions
from centerplace.topology.parsing.numerals import parse_number
from centerplace.topology.tables.matrices.adjacency import Matrix, add_matrix, find_matrix
from centerplace.topology.tables.matrices.cells import GAPS, TICKS, figure_and_unit
from centerplace.topology.tables.matrices.distances import add_distances, is_half, matched_names
from centerplace.topology.tables.matrices.finding import find_grid
from centerplace.topology.tables.matrices.grid import Grid
from centerplace.topology.tables.matrices.values import Body, Values, read_values
from centerplace.topology.tables.sheet import Sheet

# From this share of zeros off the diagonal, a zero means "no link". Fewer are sites that stand side by side.
_ZEROS_OF_A_NETWORK = 0.1
_ZEROS_IN_DOUBT = 0.5  # of a matrix that is not square, and so cannot be a network's


def holds_matrix(sheet: Sheet, options: ReadOptions) -> bool:
    """Whether `read_matrix` would find a matrix in the sheet."""
    return bool(_grid(sheet, options) or find_matrix(sheet))


def read_matrix(draft: Draft, sheet: Sheet, options: ReadOptions) -> bool:
    """Add the sheet's matrix to the draft, and return True, if it has one."""
    if options.asks_for("matrix"):
        if not (matrix := find_matrix(sheet, sure=True)):
            raise sheet.error("this is no square matrix with the same names along its top and its side")
        add_matrix(draft, sheet, matrix)
        return True
    is_forced = options.asks_for("distances")
    if options.source is not None or (options.header is not None and not is_forced):
        return False
    grid = _grid(sheet, options)
    if grid is None:
        if matrix := None if is_forced else find_matrix(sheet):
            add_matrix(draft, sheet, matrix)
        return matrix is not None
    grid, notes = matched_names(grid)
    body = Body(sheet, grid)
    values = None if not is_forced and _has_only_ticks(body) else read_values(body, options)
    if values and (is_forced or not _has_zeros_for_gaps(body, values)):
        draft.notes += notes
        add_distances(draft, body, values, options)
    else:
        _add_links(draft, body, options)
    return True


def _grid(sheet: Sheet, options: ReadOptions) -> Grid | None:
    hinted = bool(options.paths == "direct" or options.transpose)
    return find_grid(sheet, sure=options.asks_for("distances"), hinted=hinted, header=options.header)


def _has_only_ticks(body: Body) -> bool:
    """Whether the cells say only which pairs are linked: by 0 and 1, or by ticks, perhaps among weights."""
    texts = (text for text in body.texts if text.lower() not in GAPS)
    is_binary = all(text in ("0", "1") or _is_zero_or_one(text) for text in texts)
    return is_binary or any(text.lower() in TICKS for text in body.texts if not text[:1].isdigit())


def _is_zero_or_one(text: str) -> bool:
    parts = figure_and_unit(text)
    return parts is not None and not parts[1] and parse_number(text.replace(",", ".")) in (0, 1)


def _has_zeros_for_gaps(body: Body, values: Values) -> bool:
    grid = body.grid
    if values.as_typed is None and values.attribute != WEIGHT:
        return False  # cells such as 14ms are measurements
    apart = np.array(grid.row_names, object)[:, None] != np.array(grid.column_names, object)
    zeros = np.count_nonzero(values.numbers[apart] == 0)
    least = _ZEROS_OF_A_NETWORK if set(grid.row_names) == set(grid.column_names) else _ZEROS_IN_DOUBT
    if not zeros or zeros < least * np.count_nonzero(apart):
        return False
    return not (is_half(grid, values.numbers) and not (np.isnan(values.numbers[apart]).any() and zeros))


def _add_links(draft: Draft, body: Body, options: ReadOptions) -> None:
    """Add a matrix in which a zero means that there is no link."""
    sheet, grid = body.sheet, body.grid
    matrix = find_matrix(sheet)
    if matrix is None:
        if sorted(grid.row_names) != sorted(grid.column_names) and options.paths is None:
            raise sheet.error(
                "this matrix is not square, and its zeros could mean two things; set paths: direct if they mean out of "
                "reach, or format: distances if they are distances",
                grid.rows[0],
            )
        matrix = Matrix(grid.rows, grid.columns, grid.row_names, grid.column_names)
    add_matrix(draft, sheet, matrix)
    if not _has_only_ticks(body):
        draft.notes.append("Took its zeros as no link; if they are distances, set format: distances.")
