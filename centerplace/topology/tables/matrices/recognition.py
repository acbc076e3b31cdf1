"""The evidence that a block of numbers is a matrix of distances, rather than a list of links or a table of nodes."""

import itertools
import re
import statistics
from collections.abc import Callable, Sequence

from centerplace.topology.parsing.numerals import is_number, parse_number
from centerplace.topology.parsing.vocabulary import squeezed
from centerplace.topology.tables.column_words import coordinate_columns, names_an_attribute, side_of
from centerplace.topology.tables.headings import end_columns, is_heading_word, plain_heading
from centerplace.topology.tables.matrices.cells import GAPS, TICKS, figure_and_unit, is_entry, names_a_measure

_Body = Sequence[Sequence[str]]  # the first cells of the first columns

_BLANK_CORNER = re.compile(r"|unnamed: ?0|[-\\/.]|nan", re.IGNORECASE)  # "Unnamed: 0" is pandas's
_MOST_SPREAD = 30  # between the medians of a matrix's columns; a rent and a head count differ by more
_MOST_SPREAD_BARE = 8  # the same where no heading speaks for a matrix
_LEAST_PLAIN_SQUARE = 5  # a list of links seldom has this many columns of numbers and exactly as many rows


def is_labelled_matrix(
    corner: str, across: Sequence[str], down: Sequence[str], body: _Body, *, sure: bool, hinted: bool
) -> bool:
    """Whether numbers with these names along the top and down the side are distances between the two."""
    if is_number(corner) or 2 * len(set(down)) < len(down) or not _mostly(is_entry, body[0]):
        return False
    if _is_first_row_of_cells(corner, across, body):
        return False
    shared = set(map(squeezed, across)) & set(map(squeezed, down))
    are_numbers = _mostly(_is_distance, across)
    if len(shared) >= 2 and 2 * len(shared) >= min(len(across), len(down)):
        return not are_numbers or _is_corner(corner) or set(across) == set(down) or is_heading_word(corner)
    if _heads_links(corner, across, down):
        return False
    if are_numbers and not all(name.isdecimal() for name in across):
        return False
    if len(set(down)) < 0.9 * len(down) - 1 and len(across) <= 2:
        return False  # origins, each with several rows
    if sure:
        return not are_numbers or _is_corner(corner) or is_heading_word(corner) or bool(side_of(corner))
    if len(across) == 1:
        return (
            _is_corner(corner) and not are_numbers and not names_a_measure(across[0]) and not is_heading_word(across[0])
        )
    if _is_corner(corner) or (not are_numbers and _have_units(body)):
        return True
    names_nodes = bool(side_of(corner)) or is_heading_word(corner)
    if is_heading_word(across[0]) and not are_numbers and not re.search(r"\d", across[0]):
        return False  # as in "Server, Switch"
    if len(set(down)) < 0.9 * len(down) - 1:
        return False
    is_wide = len(across) > 2 or side_of(corner) == "client"
    return (hinted and not are_numbers) or (names_nodes and is_wide and _are_alike(body))


def is_bare_matrix(body: _Body, names: Sequence[str] | None, *, is_square: bool, sure: bool, hinted: bool) -> bool:
    """Whether numbers with `names` along one edge, or with none, are distances."""
    if names and (plain_heading(names) or coordinate_columns(names) or 2 * len(set(names)) <= len(names)):
        return False
    has_fractions = any((_value(cell) or 0) % 1 for column in body[:2] for cell in column) or _have_units(body)
    could_be_list = not names and not has_fractions and len(body) <= 3
    if not is_square:
        is_list = could_be_list and len(set(body[0])) < len(body[0])
        is_list |= bool(names) and (
            not _mostly(_is_distance, body[min(1, len(body) - 1)]) or any(map(_describes, names or ()))
        )
        return (sure and not is_list) or (hinted and has_fractions and not names)
    if sure:
        return True
    if len(body) < 3 or (names and any(map(names_an_attribute, names))):
        return False
    diagonal = [_value(column[place]) or 0 for place, column in enumerate(body)]
    if not any(diagonal):
        return True
    others = ([_value(cell) for cell in (*column[:place], *column[place + 1 :])] for place, column in enumerate(body))
    nearest = (min(filter(None, column), default=0) for column in others)
    is_least = all(own < other for own, other in zip(diagonal, nearest, strict=True))
    if is_least and not could_be_list:
        return True
    starts_with_ids = not has_fractions and any((_value(cell) or 0) % 1 for column in body for cell in column)
    is_even = not starts_with_ids and _are_alike(body, _MOST_SPREAD_BARE)
    return not names and len(body) >= _LEAST_PLAIN_SQUARE and is_even


def _is_corner(corner: str) -> bool:
    """Whether a cell reads like a matrix's corner: empty, `From \\ To` or `RTT (ms)`."""
    parts = re.split(r"[\\/→↓>]+|\s{2,}|\n", corner)
    has_two_sides = sum(bool(side_of(part)) for part in parts) > 1 or "\\" in corner
    return bool(_BLANK_CORNER.fullmatch(corner)) or has_two_sides or names_a_measure(corner)


def _is_first_row_of_cells(corner: str, across: Sequence[str], body: _Body) -> bool:
    """Whether the corner is the start of an empty diagonal, and the numbers beside it are distances, not names."""
    numbers = [number for name in across if (number := _value(name)) is not None]
    steps = {after - before for before, after in itertools.pairwise(numbers)}
    are_counted = steps <= {1} or (len(steps) == 1 and len(numbers) > 2)  # as in 1, 2, 3 or 10, 20, 30
    if corner.lower() not in GAPS or len(numbers) < len(across) or are_counted:
        return False
    has_empty_diagonal = all(column[place] == corner for place, column in enumerate(body) if place < len(column))
    cells = [cell for column in body for cell in column]
    return (
        has_empty_diagonal
        and {"0", "1", corner} != {"0", "1", corner, *cells}
        and _are_alike([across, cells], _MOST_SPREAD_BARE)
    )


def _heads_links(corner: str, across: Sequence[str], down: Sequence[str]) -> bool:
    """Whether the headings name a link's two ends. pandas writes row numbers before them, under an empty corner."""
    ends = end_columns([corner, *across])
    if ends is None:
        return side_of(corner) is not None and side_of(across[0]) is not None
    if not ends.terse:
        return True
    are_row_numbers = all(name.isdecimal() for name in down)
    return len(across) <= 3 and (ends.one == 0 or (are_row_numbers and ends.is_usual and not is_number(across[0])))


def _have_units(body: _Body) -> bool:
    """Whether every column has cells such as `14ms`."""
    return all(any((figure_and_unit(cell) or ("", ""))[1] for cell in column) for column in body)


def _are_alike(body: _Body, most_spread: float = _MOST_SPREAD) -> bool:
    """Whether the columns hold positive numbers of similar size."""
    columns = [[value for cell in column if (value := _value(cell))] for column in body]
    medians = [statistics.median(column) for column in columns if column]
    return bool(medians) and min(medians) > 0 and max(medians) <= most_spread * min(medians)


def _value(cell: str) -> float | None:
    if cell.lower() in GAPS or cell.lower() in TICKS or not (parts := figure_and_unit(cell)):
        return None
    number = parse_number(parts[0])
    return parse_number(parts[0], ",") if number is None else number


def _is_distance(cell: str) -> bool:
    return (
        not cell
        or figure_and_unit(cell) is not None
        or (cell.lower() in GAPS and not cell.isalpha())
        or cell.lower() == "nan"
    )


def _describes(heading: str) -> bool:
    return names_an_attribute(heading) or side_of(heading) == "client"


def _mostly(test: Callable[[str], bool], cells: Sequence[str]) -> bool:
    return 2 * sum(map(test, cells)) >= len(cells)
