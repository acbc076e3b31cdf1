"""What SCIP can be expected to make of a part. It is judged by the part alone, never by the clock."""

from centerplace.multicover.pipeline.board import Board, Part

# Sharpness is the mean of x* where it is not 0. SCIP's cuts seldom close the gap of a blunt LP, and when the LP is
# nearly whole its effort goes by the few fractional columns rather than by the size.
_SHARP, _NEARLY_WHOLE = 0.38, 0.78
_PER_FRACTIONAL_COLUMN, _PER_WHOLE_ENTRY = 10, 0.05
_NOT_ZERO = 1e-3  # above PDLP's noise

# Efforts are in matrix entries of an ordinary part, of which SCIP's root node gets through some thousands a second.
_TINY, _QUICK_PART, _QUICK_TOTAL = 400, 6_000, 15_000
_NODES_TIMES_EFFORT = 60_000
_EFFORT_PER_SECOND = 2_000
_MOST_ENTRIES_LOOKED_AT = 1_000_000

_LONG_GAP_COLUMNS, _LONG_GAP_SHARE = 20, 0.08


def worth_a_quick_try(board: Board) -> dict[Part, int]:
    """The parts, each with its limit of branching nodes. None if together they would take more than seconds."""
    if board.open_entries > _MOST_ENTRIES_LOOKED_AT:
        return {}
    efforts = {part: _effort(part) for part in board.open_parts}
    quick = [part for part in efforts if efforts[part] <= (_QUICK_PART if _sharpness(part) >= _SHARP else _TINY)]
    if sum(efforts[part] for part in quick) > _QUICK_TOTAL:
        return {}
    return {part: 1 + int(_NODES_TIMES_EFFORT / (1 + efforts[part])) for part in quick}


def worth_a_long_try(board: Board, *, whatever_the_gap: bool = False) -> list[Part]:
    """Likeliest first."""
    most = _EFFORT_PER_SECOND * max(board.run.settings.time_limit, 10)
    parts = [part for part in board.open_parts if whatever_the_gap or _has_small_gap(part)]
    parts = [part for part in parts if part.size <= most or _effort(part) <= most]
    return sorted(parts, key=lambda part: (_gap_in_columns(part), part.size))


def _effort(part: Part) -> float:
    entries = part.exact_core()[0].instance.matrix.nnz
    if _sharpness(part) < _NEARLY_WHOLE:
        return entries
    fractional = ((part.values > _NOT_ZERO) & (part.values < 1 - _NOT_ZERO)).sum()
    return min(entries, _PER_FRACTIONAL_COLUMN * fractional + _PER_WHOLE_ENTRY * entries)


def _sharpness(part: Part) -> float:
    used = part.values[part.values > _NOT_ZERO]
    return float(used.mean()) if len(used) else 0.0


def _has_small_gap(part: Part) -> bool:
    cost = min(part.cost, part.cutoff)
    return _gap_in_columns(part) <= _LONG_GAP_COLUMNS or cost - part.bound <= _LONG_GAP_SHARE * cost


def _gap_in_columns(part: Part) -> float:
    return (min(part.cost, part.cutoff) / part.cost - part.bound / part.cost) * int(part.best.sum())
