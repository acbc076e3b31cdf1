import networkx as nx
import numpy as np
import pytest

from centerplace.clock import Clock
from centerplace.jit.compiler import load_in_time
from centerplace.multicover.heuristic.lns import by_large_neighbourhoods
from centerplace.multicover.heuristic.local_search import by_annealing, by_swapping
from centerplace.multicover.heuristic.task import Task
from centerplace.multicover.kernels.anneal import anneal
from centerplace.multicover.kernels.swap import swap
from centerplace.multicover.lp import by_simplex
from centerplace.multicover.presolve import presolve
from tests.multicover.instances import grid, milp_value, neighbourhoods, optimum, random_instance, run_of

pytestmark = pytest.mark.parametrize("heuristic", [by_annealing, by_swapping, by_large_neighbourhoods])


@pytest.fixture(autouse=True, scope="module")
def kernels():
    assert all(load_in_time(kernel, Clock()) for kernel in (anneal, swap))


def improved(heuristic, instance, work, bound=0.0):
    """The heuristic's cover, starting from every column."""
    start, duals = np.ones(instance.column_count, bool), by_simplex(instance, Clock()).duals
    chosen = heuristic(Task(instance, start, duals, bound, np.random.default_rng(0), Clock(), work))
    assert instance.is_covered_by(chosen)
    return chosen


def test_small_instances_reach_the_brute_force_optimum(heuristic):
    rests = [presolve(run_of(random_instance(seed))).rest.instance for seed in range(120)]
    rests = [rest for rest in rests if rest.row_count]
    assert len(rests) > 30
    for rest in rests:
        assert rest.cost_of(improved(heuristic, rest, 1e6, optimum(rest))) == pytest.approx(optimum(rest))


def test_the_domination_number_of_the_ten_by_ten_grid(heuristic):
    assert improved(heuristic, grid(10), 2e8, bound=24).sum() == 24  # OEIS A104519


def test_uneven_costs_and_a_demand_of_two(heuristic):
    instance = grid(8, demand=2, costs=np.random.default_rng(0).integers(1, 30, 64))
    assert instance.cost_of(improved(heuristic, instance, 1e8, milp_value(instance))) == milp_value(instance)


def test_a_task_measured_in_work_repeats(heuristic):
    instance = neighbourhoods(nx.random_geometric_graph(120, 0.15, seed=0), 2)
    assert improved(heuristic, instance, 1e6).tolist() == improved(heuristic, instance, 1e6).tolist()
