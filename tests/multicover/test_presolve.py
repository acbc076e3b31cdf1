import networkx as nx
import numpy as np
import pytest

from centerplace.clock import Clock
from centerplace.jit.compiler import load_in_time
from centerplace.multicover import Multicover
from centerplace.multicover import presolve as presolving
from centerplace.multicover.kernels.reduce import reduce
from centerplace.multicover.presolve import presolve
from tests.multicover.instances import (
    all_covers,
    lp_value,
    milp_value,
    neighbourhoods,
    optimum,
    random_instance,
    run_of,
)


@pytest.mark.parametrize("batch", range(8))
def test_the_optimum_and_the_lp_value_are_kept(batch):
    for seed in range(60 * batch, 60 * batch + 60):
        instance = random_instance(seed)
        presolved = presolve(run_of(instance))
        rest, fixed = presolved.rest, instance.cost_of(presolved.taken)
        assert fixed + optimum(rest.instance) == pytest.approx(optimum(instance))
        assert fixed + lp_value(rest.instance) == pytest.approx(lp_value(instance))
        for cover in all_covers(rest.instance)[:20]:
            assert instance.is_covered_by(rest.lifted(cover, presolved.taken))


def test_one_dominator_is_not_enough_for_a_demand_of_two():
    # Column 0 dominates 1, which the textbook rule would drop; the only optimum holds both.
    instance = Multicover.from_rows([[0, 1, 2, 3], [0, 1, 4, 5]], demands=2, costs=[1, 1, 9, 9, 9, 9])
    assert np.flatnonzero(presolve(run_of(instance)).taken).tolist() == [0, 1]


def test_a_needier_row_implies_one_that_it_overlaps():
    ring = [[i, (i + 1) % 7, (i + 2) % 7, (i + 4) % 7] for i in range(7)]
    instance = Multicover.from_rows([*ring, [0, 1, 2, 5]], demands=[2] * 7 + [1])
    assert presolve(run_of(instance)).rest.rows.tolist() == list(range(7))


@pytest.mark.parametrize(
    ("graph", "demand", "cost"),
    [(nx.path_graph(3000), 1, 1000), (nx.star_graph(100_000), 1, 1), (nx.complete_graph(60), 3, 3)],
    ids=["path", "hub", "clique"],
)
def test_rules_alone_settle(graph, demand, cost):
    presolved = presolve(run_of(neighbourhoods(graph, demand)))
    assert (presolved.taken.sum(), presolved.rest.instance.row_count) == (cost, 0)


def test_compiled_and_interpreted_rules_agree(monkeypatch):
    instance = neighbourhoods(nx.random_geometric_graph(300, 0.09, seed=1), 2)
    assert load_in_time(reduce, Clock())
    fast = presolve(run_of(instance))
    monkeypatch.setattr(presolving, "code_if_it_pays", lambda *_: None)
    slow = presolve(run_of(instance))
    assert 0 < fast.rest.instance.row_count < 300
    assert fast.taken.tolist() == slow.taken.tolist()
    assert fast.rest.rows.tolist() == slow.rest.rows.tolist()
    assert fast.rest.columns.tolist() == slow.rest.columns.tolist()


def test_with_no_time_it_still_leaves_no_free_or_idle_column():
    run = run_of(Multicover.from_rows([[0, 1], [2, 3]], costs=[0, 1, 1, 1, 1]))
    run.clock.interrupt()
    presolved = presolve(run)
    assert presolved.cut_short
    assert (np.flatnonzero(presolved.taken).tolist(), presolved.rest.columns.tolist()) == ([0], [2, 3])


def test_repacking_long_rows_keeps_the_optimum(monkeypatch):
    instance = neighbourhoods(nx.power(nx.barabasi_albert_graph(500, 1, seed=0), 5), 2)
    monkeypatch.setattr(presolving, "_WORK_PER_COMPILED_CALL", 1000)
    repacked, outcome = [], presolving._outcome
    monkeypatch.setattr(presolving, "_outcome", lambda *given, **how: repacked.append(1) or outcome(*given, **how))
    presolved = presolve(run_of(instance, time_limit=300))
    assert len(repacked) > 1
    assert presolved.rest.instance.row_count == 0
    assert instance.is_covered_by(presolved.taken) and presolved.taken.sum() == milp_value(instance)
