"""Predicts SCIP's effort on a subproblem. It looks only at the subproblem, never at the clock, so runs repeat."""

from centerplace.multicover.heuristic.decomposition import Decomposition
from centerplace.multicover.heuristic.subproblem import Subproblem

# Integrality is the mean of x* where it is not 0. SCIP's cuts seldom close the gap where it is low, and when the LP is
# nearly whole SCIP's effort goes by the few fractional columns rather than by the size.
_FAIRLY_WHOLE, _NEARLY_WHOLE = 0.38, 0.78
_PER_FRACTIONAL_COLUMN, _PER_WHOLE_ENTRY = 10, 0.05
_NOT_ZERO = 1e-3  # above PDLP's noise

# Efforts are in matrix entries of an ordinary subproblem. SCIP's root node gets through some thousands a second.
_TINY, _QUICK_EACH, _QUICK_TOTAL = 400, 6_000, 15_000  # a short MIP takes seconds at most
_NODES_TIMES_EFFORT = 60_000  # so that a small subproblem gets more branching nodes than a large one
_EFFORT_PER_SECOND = 2_000
_MOST_ENTRIES_LOOKED_AT = 1_000_000  # on more, even working out the efforts takes too long

_LONG_GAP_COLUMNS, _LONG_GAP_SHARE = 20, 0.08  # SCIP seldom closes a gap that is wider by both measures


def short_mip_node_limits(decomposition: Decomposition) -> dict[Subproblem, int]:
    """Return the easy subproblems with their limits of branching nodes, or none if together they are too slow."""
    if decomposition.unsolved_entries > _MOST_ENTRIES_LOOKED_AT:
        return {}
    efforts = {subproblem: _effort(subproblem) for subproblem in decomposition.unsolved}
    quick = [
        subproblem
        for subproblem in efforts
        if efforts[subproblem] <= (_QUICK_EACH if _integrality(subproblem) >= _FAIRLY_WHOLE else _TINY)
    ]
    if sum(efforts[subproblem] for subproblem in quick) > _QUICK_TOTAL:
        return {}
    return {subproblem: 1 + int(_NODES_TIMES_EFFORT / (1 + efforts[subproblem])) for subproblem in quick}


def long_mip_candidates(decomposition: Decomposition, *, any_gap: bool = False) -> list[Subproblem]:
    """Return the subproblems that SCIP might solve within the time limit, likeliest first."""
    most = _EFFORT_PER_SECOND * max(decomposition.run.settings.time_limit, 10)
    subproblems = [subproblem for subproblem in decomposition.unsolved if any_gap or _has_small_gap(subproblem)]
    subproblems = [subproblem for subproblem in subproblems if subproblem.size <= most or _effort(subproblem) <= most]
    return sorted(subproblems, key=lambda subproblem: (_gap_in_columns(subproblem), subproblem.size))


def _effort(subproblem: Subproblem) -> float:
    entries = subproblem.exact_core()[0].instance.matrix.nnz
    if _integrality(subproblem) < _NEARLY_WHOLE:
        return entries
    fractional = ((subproblem.values > _NOT_ZERO) & (subproblem.values < 1 - _NOT_ZERO)).sum()
    return min(entries, _PER_FRACTIONAL_COLUMN * fractional + _PER_WHOLE_ENTRY * entries)


def _integrality(subproblem: Subproblem) -> float:
    used = subproblem.values[subproblem.values > _NOT_ZERO]
    return float(used.mean()) if len(used) else 0.0


def _has_small_gap(subproblem: Subproblem) -> bool:
    cost = min(subproblem.cost, subproblem.cutoff)
    return _gap_in_columns(subproblem) <= _LONG_GAP_COLUMNS or cost - subproblem.bound <= _LONG_GAP_SHARE * cost


def _gap_in_columns(subproblem: Subproblem) -> float:
    return (min(subproblem.cost, subproblem.cutoff) / subproblem.cost - subproblem.bound / subproblem.cost) * int(
        subproblem.best.sum()
    )
