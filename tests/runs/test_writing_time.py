import networkx as nx
import pytest

import centerplace
from centerplace.objectives import cost
from centerplace.report.writing_time import writing_time


def test_each_export_and_the_layout_add_to_the_time(monkeypatch):
    topology = centerplace.load_topology(nx.path_graph(100))
    drawn = writing_time(topology, [])
    assert drawn < writing_time(topology, ["graphml"]) < writing_time(topology, ["graphml", "xlsx"])
    monkeypatch.setenv("CENTERPLACE_MAX_DRAWN_NODES", "99")
    assert 0 < writing_time(topology, []) < drawn


@pytest.mark.parametrize(("writes", "seconds", "left"), [(False, 30, 100), (True, 30, 70), (True, 500, 20)])
def test_the_solver_loses_that_time_only_if_files_are_written(writes, seconds, left, monkeypatch, tmp_path):
    limits, cheapest_cover = [], cost.cheapest_cover

    def solve(pool, costs, effort, start):
        limits.append(effort.clock.time_limit)
        return cheapest_cover(pool, costs, effort, start)

    monkeypatch.setattr(cost, "cheapest_cover", solve)
    monkeypatch.setattr("centerplace.runs.pipeline.writing_time", lambda *_: seconds)
    centerplace.place(nx.cycle_graph(6), time_limit=100, tie_break=False, out=tmp_path if writes else None)
    assert limits == [pytest.approx(left, abs=5)]
