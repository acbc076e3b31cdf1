"""RND without coins, by the method of conditional expectations. docs/methods.md has the proof."""

import numpy as np
from scipy import sparse

from centerplace.clock import Clock
from centerplace.multicover.classic.expectation import ExpectationTables, expectation_tables, repair_prices
from centerplace.multicover.classic.ratios import classic_ratio, finish
from centerplace.multicover.instance import Multicover
from centerplace.multicover.lp import relax
from centerplace.multicover.rnd import scaled, scaling_factor
from centerplace.multicover.run import Run
from centerplace.numeric import Floats, Mask
from centerplace.time_shares import solver as shares

_DELTA_STEP = 1.1


def solve_derandomized(run: Run) -> None:
    """Find a cover that costs at most δ·C* under Theorem 5.1's premises, and at most (k − b + 1)·C* always."""
    instance = run.instance
    ratios = scaling_factor(instance.k, instance.b, instance.row_count, run.settings.gamma), classic_ratio(instance)
    values = relax(run).values
    run.begin("derandomized")
    tables = least_expectation(
        instance, values, ratios, run.clock.within(shares.DERANDOMIZED_SCALES * run.clock.remaining)
    )
    finish(run, fix_in_turn(instance, tables, run.clock), *ratios)


def least_expectation(
    instance: Multicover, values: Floats, proved: tuple[float, ...], clock: Clock
) -> ExpectationTables:
    """Return the tables of the δ with the least expected cost, among the `proved` values and some smaller ones."""
    prices = repair_prices(instance)
    ladder = _DELTA_STEP ** np.arange(1, np.log(max(proved)) / np.log(_DELTA_STEP))
    best = expectation_tables(instance, scaled(values, 1), prices)
    for delta in sorted({*ladder, *proved}):
        probabilities = scaled(values, delta)
        if clock.expired or (instance.costs * probabilities).sum() >= best.expectation:  # the cost only grows with δ
            break
        best = min(best, expectation_tables(instance, probabilities, prices), key=lambda tables: tables.expectation)
    return best


def fix_in_turn(instance: Multicover, tables: ExpectationTables, clock: Clock) -> Mask:
    """Take a column if the repairs that it is expected to save are worth its cost: the expectation never rises."""
    by_column = sparse.csr_array(
        (tables.starts, tables.matrix.indices, tables.matrix.indptr), tables.matrix.shape
    ).tocsc()
    ends, rows, starts = by_column.indptr.data, by_column.indices.data, by_column.data.data
    shortages, prices, lacking = tables.shortages.data, tables.prices.tolist(), tables.lacking.tolist()
    chosen = tables.certain.copy()
    for turn, column in enumerate(tables.columns.tolist()):
        if clock.expired:
            break
        entries = slice(ends[turn], ends[turn + 1])
        unmet = [(row, start) for row, start in zip(rows[entries], starts[entries], strict=True) if lacking[row]]
        saving = sum(prices[row] * shortages[start + lacking[row]] for row, start in unmet)
        if saving > instance.costs[column]:
            chosen[column] = True
            for row, _ in unmet:
                lacking[row] -= 1
    return chosen
