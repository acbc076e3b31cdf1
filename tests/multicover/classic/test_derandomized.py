import itertools

import numpy as np
import pytest

from centerplace import LimitError
from centerplace.clock import Clock
from centerplace.multicover import Multicover, solve
from centerplace.multicover.classic.derandomized import fix_in_turn
from centerplace.multicover.classic.expectation import expectation_tables, repair_prices
from centerplace.multicover.classic.reductions import gap_family
from centerplace.multicover.repair import complete
from centerplace.multicover.rnd import scaled, scaling_factor
from tests.multicover.classic.cases import lp_optimum, planted, small, uniform

THEOREM_CASES = [gap_family(6, 4, 20), gap_family(7, 4, 12), uniform(0, 6, 4), uniform(1, 9, 5), planted(2, 6, 4)]


def penalised_cost(instance, chosen):
    lacking = np.maximum(instance.demands - chosen.astype(int) @ instance.matrix.T, 0)
    return chosen @ instance.costs + lacking @ repair_prices(instance)


def random_coins(seed):
    instance = small(seed, weighted=seed % 2)
    return instance, np.clip(np.random.default_rng(seed).uniform(-0.2, 1.1, instance.column_count), 0, 1)


def test_repair_price_is_the_demand_th_cheapest_cost():
    instance = Multicover.from_rows([[0, 1, 2], [0, 1, 2], [0, 2], []], [1, 2, 2, 0], [9, 2, 4])
    assert repair_prices(instance).tolist() == [2, 4, 9, 0]


@pytest.mark.parametrize("seed", range(12))
def test_expectation_is_the_sum_over_all_outcomes(seed):
    instance, odds = random_coins(seed)
    outcomes = np.array(list(itertools.product([False, True], repeat=len(odds))))
    expected = np.where(outcomes, odds, 1 - odds).prod(axis=1) @ penalised_cost(instance, outcomes)
    assert expectation_tables(instance, odds, repair_prices(instance)).expectation == pytest.approx(expected)


def test_neither_fixing_nor_repair_raises_the_expectation():
    for seed in range(60):
        instance, odds = random_coins(seed)
        coins = expectation_tables(instance, odds, repair_prices(instance))
        chosen = fix_in_turn(instance, coins, Clock())
        assert instance.cost_of(complete(instance, chosen)) <= penalised_cost(instance, chosen) + 1e-9
        assert penalised_cost(instance, chosen) <= coins.expectation + 1e-9


@pytest.mark.parametrize("instance", THEOREM_CASES)
def test_the_bound_under_the_theorems_premises(instance):
    delta, lp = scaling_factor(instance.k, instance.b, instance.row_count, 0.25), lp_optimum(instance)
    coins = expectation_tables(instance, scaled(lp.x, delta), repair_prices(instance))
    assert coins.expectation <= delta * lp.fun - 1 + 0.25
    solution = solve(instance, "derandomized")
    assert solution.ratio == delta < instance.k - instance.b + 1
    assert solution.cost <= delta * lp.fun - 1 + 0.25


def test_the_best_delta_gives_a_much_smaller_cover_than_rnd():
    instance = uniform(3, 10, 2, columns=100, rows=200)
    assert solve(instance, "derandomized").cost < 0.6 * solve(instance, "rnd").cost


def test_the_seed_plays_no_part():
    assert len({solve(uniform(0, 6, 2), "derandomized", seed=seed).chosen for seed in range(3)}) == 1


def test_tables_past_the_limit_are_refused(monkeypatch):
    instance = uniform(0, 20, 10)
    monkeypatch.setenv("CENTERPLACE_MAX_ENTRIES", str(instance.matrix.nnz))
    with pytest.raises(LimitError, match="derandomized"):
        solve(instance, "derandomized")
