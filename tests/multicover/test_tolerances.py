"""Amounts that differ by about the back ends' tolerances, against brute force."""

import networkx as nx
import numpy as np
import pytest

from centerplace import solve
from centerplace.clock import Clock
from centerplace.multicover.budget import Budgeted, Record, protect
from centerplace.multicover.settings import Settings
from tests.multicover.instances import neighbourhoods

NODES = 14
CHOICES = (np.arange(2**NODES)[:, None] >> np.arange(NODES)) & 1
# Each kind of amount, and the relative error that a bound may have: none, unless the amounts have no common step.
AMOUNTS = {
    "near ties": (lambda rng: 1 + 1e-7 * rng.random(NODES), 1e-9),
    "huge and whole": (lambda rng: 1e12 + rng.integers(0, 20, NODES), 0),
}


@pytest.mark.parametrize("kind", AMOUNTS)
@pytest.mark.parametrize("seed", range(8))
def test_no_bound_passes_the_optimum(kind, seed):
    (draw, error), rng = AMOUNTS[kind], np.random.default_rng(seed)
    cover = neighbourhoods(nx.random_regular_graph(3, NODES, seed=seed), 1 + seed % 2, draw(rng))
    weights, costs, coverage = draw(rng), CHOICES @ cover.costs, CHOICES @ cover.matrix.T
    met = coverage >= cover.demands
    assert solve(cover, time_limit=300).lower_bound <= costs[met.all(axis=1)].min() * (1 + error)

    budget = cover.costs[rng.permutation(NODES)[:4]].sum()
    record = Record(Budgeted(cover, np.arange(NODES), weights, budget), Clock(300))
    protect(record, Settings("exact"))
    assert record.upper_bound >= (met @ weights)[costs <= budget].max() * (1 - error)
    assert record.least_cost <= costs[met @ weights >= record.weight * (1 - 1e-15)].min() * (1 + error)


@pytest.mark.parametrize(
    ("cost", "excess", "ruled_out"), [(np.pi, 1e-10, False), (np.pi, 1e-8, True), (1e12, 1e-12, True)]
)
def test_a_bound_within_its_tolerance_of_the_budget_rules_nothing_out(cost, excess, ruled_out):
    cover = neighbourhoods(nx.path_graph(2), costs=[cost, cost + 1])
    record = Record(Budgeted(cover, np.arange(2), np.ones(2), cost), Clock())
    assert record.rules_out(cost * (1 + excess)) == ruled_out
