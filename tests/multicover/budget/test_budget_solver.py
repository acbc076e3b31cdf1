import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import linprog

from centerplace.clock import Clock
from centerplace.jit.compiler import compiled
from centerplace.multicover import Multicover
from centerplace.multicover.backends import BackendError
from centerplace.multicover.budget import Budgeted, Record, annealing, protect, search, solver
from centerplace.multicover.budget.greedy import cut_down
from centerplace.multicover.budget.lp import lp_bound_curve, tightened
from centerplace.multicover.budget.merging import merged
from centerplace.multicover.budget.upper_bound import bound_curve
from centerplace.multicover.kernels import budget_anneal
from centerplace.multicover.settings import Settings
from tests.multicover.classic.cases import small


def small_case(seed):
    """Clients of several rows, and the weight and cost of every choice."""
    cover, rng = small(seed, weighted=seed % 2), np.random.default_rng(seed)
    owners, weights = rng.integers(0, 7, cover.row_count), rng.integers(1, 20, 7) / 4
    choices = (np.arange(2**cover.column_count)[:, None] >> np.arange(cover.column_count)) & 1
    unmet = choices @ cover.matrix.T < cover.demands
    protected = np.column_stack([~unmet[:, owners == client].any(axis=1) for client in range(7)])
    costs = choices @ cover.costs
    return Budgeted(cover, owners, weights, float(np.quantile(costs, 0.2))), protected @ weights, costs


def on_graph(graph, demand, budget):
    reach = nx.to_scipy_sparse_array(graph) + sparse.eye_array(len(graph))
    return Budgeted(Multicover(reach, demand), np.arange(len(graph)), np.ones(len(graph)), budget)


def solved(instance, method="auto", seconds=120, **settings):
    record = Record(instance, Clock(seconds))
    protect(record, Settings(method, **settings))
    return record


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.parametrize("method", ["auto", "exact", "search"])
def test_brute_force(seed, method):
    instance, weights, costs = small_case(seed)
    most = weights[costs <= instance.budget].max()
    record = solved(instance.without_hopeless(), method, iterations=50_000)
    assert (instance.weight_of(record.best), record.weight) == (most, most)
    assert record.least_cost <= costs[weights == most].min() <= record.cost <= instance.budget
    assert record.upper_bound >= most
    assert method == "search" or (record.proved and record.proved_cheapest)


@pytest.mark.parametrize("seed", range(10))
def test_any_duals_give_a_true_upper_and_lower_bound(seed):
    instance, weights, costs = small_case(seed)
    tight, affordable = tightened(instance), costs <= instance.budget
    for scale in (0.05, 0.5, 5):
        curve = bound_curve(tight, np.random.default_rng(seed).exponential(scale, tight.cover.row_count))
        for weight, cost in zip(weights[affordable], costs[affordable], strict=True):
            assert curve.at(cost) >= weight - 1e-9
            assert curve.least_cost(weight) <= cost + 1e-9


def test_the_upper_bound_is_the_lps_value():
    instance = on_graph(nx.barabasi_albert_graph(60, 2, seed=1), 2, 8)
    rows = sparse.vstack([-tightened(instance).linked_rows(), [[1] * 60 + [0] * 60]])
    value = -linprog([0] * 60 + [-1] * 60, rows, [0] * (rows.shape[0] - 1) + [8], bounds=(0, 1)).fun
    assert value - 1e-9 <= lp_bound_curve(instance, Clock()).at(8) <= value * 1.002


def test_a_hub_alone_does_not_pass_for_half_of_everyones_protection():
    instance = on_graph(nx.star_graph(20), 2, 3)
    assert solved(instance, "greedy").upper_bound == 3


@pytest.mark.parametrize(("demand", "budget", "most"), [(1, 20, 60), (2, 40, 60), (3, 30, 28)])
def test_the_search_finds_the_known_optimum_of_a_ring(demand, budget, most):
    """One stretch of centers is best: every third, two of three, or all. The ring of 60 closes it at 20 and 40."""
    assert solved(on_graph(nx.cycle_graph(60), demand, budget), "search", iterations=2_000_000).weight == most


def test_iterations_make_a_run_repeat():
    instance = on_graph(nx.random_regular_graph(4, 300, seed=0), 2, 60)
    first, again, other = (solved(instance, "search", iterations=100_000, seed=seed).best for seed in (1, 1, 2))
    assert first.tolist() == again.tolist() != other.tolist()


@pytest.mark.parametrize("threads", [1, 2])
def test_a_timed_run_improves_on_greedy(threads):
    instance = on_graph(nx.random_regular_graph(4, 300, seed=0), 2, 60)
    solved(instance, "search", iterations=1)  # so that no time goes on compiling
    record = solved(instance, seconds=1, threads=threads)
    assert solved(instance, "greedy").weight < record.weight <= record.upper_bound <= 60 * 5 / 2


def test_cutting_down_drops_what_protects_least():
    instance = Budgeted(Multicover(np.eye(4)), np.arange(4), np.array([5.0, 1, 7, 2]), 2)
    assert cut_down(instance, np.ones(4, bool)).tolist() == [True, False, True, False]


def test_merging_takes_the_better_half_of_each():
    instance = Budgeted(Multicover(np.eye(5)), np.arange(5), np.array([9.0, 1, 2, 8, 3]), 3)
    one, other = np.array([[1, 0, 1, 0, 1], [0, 1, 0, 1, 1]], bool)
    assert np.flatnonzero(merged(instance, one, [other], Clock())).tolist() == [0, 3, 4]


def test_failing_back_ends_cost_only_the_proof(monkeypatch):
    def fail(*_):
        raise BackendError("SCIP failed")

    for owner, name in ((solver.exact, "most_weight"), (solver.exact, "least_cost"), (solver.lp, "lp_bound_curve")):
        monkeypatch.setattr(owner, name, fail)
    monkeypatch.setattr(search, "merged", fail)
    record = solved(on_graph(nx.cycle_graph(30), 2, 6), iterations=200_000)
    assert (record.weight, record.proved) == (8, False)
    assert record.notes == ["SCIP failed, so the answer and its bound may be further apart than they could be."]


@pytest.mark.parametrize("seed", range(6))
def test_a_prohibitive_cost_and_an_overriding_weight_do_not_defeat_scip(seed):
    plain, _, _ = small_case(seed)
    costs, weights = np.append(1e30, plain.cover.costs[1:]), np.append(1e30, plain.weights[1:])
    cover = Multicover(plain.cover.matrix, plain.cover.demands, costs)
    record = solved(Budgeted(cover, plain.owners, weights, plain.budget).without_hopeless(), "exact")
    assert (record.proved, record.notes) == (True, [])


@pytest.mark.parametrize(("base", "notes"), [(1e3, 0), (1e12, 1)])
def test_a_proof_that_is_finer_than_scip_can_see_says_so(base, notes):
    ring = on_graph(nx.cycle_graph(12), 2, 5)
    record = solved(Budgeted(ring.cover, ring.owners, base + np.arange(12), 5), "exact")
    assert record.proved == (notes == 0)
    assert len([note for note in record.notes if "one part in a billion" in note]) == notes


def test_the_annealing_pauses_for_the_clock_however_few_moves_a_hub_allows():
    instance = on_graph(nx.wheel_graph(5_000), 2, 500)
    state = annealing._first_state(instance, np.arange(5_000) < 500, np.random.default_rng(0))
    compiled(budget_anneal.budget_anneal, Clock())(state, 100_000)
    assert 0 < state.counters[budget_anneal.MOVES] < 100_000
