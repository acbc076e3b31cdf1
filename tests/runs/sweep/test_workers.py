import json
import multiprocessing
import pickle
import socket
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest

from centerplace import InputError, load_topology
from centerplace.cli import execute
from centerplace.clock import Clock
from centerplace.runs.sweep import cluster, processes
from centerplace.runs.sweep.processes import in_processes
from centerplace.runs.sweep.work import Task
from centerplace.scenario.loading import scenario_from
from tests.report.files import rows_of

RING = Task(scenario_from({}), pickle.dumps(load_topology(nx.cycle_graph(6))), ())
ENDS_ITS_PROCESS = b"cos\n_exit\n(I1\ntR."  # a pickle of the call os._exit(1)


def test_a_process_that_dies_loses_only_its_case():
    results = dict(in_processes([replace(RING, topology=ENDS_ITS_PROCESS), RING], 1, Clock()))
    assert "process died" in str(results[0])
    assert json.loads(results[1]["report.json"])["cost"] == 4


def test_an_interrupt_keeps_the_best_of_the_case_under_way_and_ends_the_processes(monkeypatch):
    monkeypatch.setattr(processes, "_GRACE_SECONDS", 60)
    mesh = pickle.dumps(load_topology(nx.grid_2d_graph(30, 30)))
    endless = Task(scenario_from({"method": "exact", "time_limit": 600}), mesh, ())
    clock, others = Clock(), set(multiprocessing.active_children())
    results = in_processes([endless, RING, RING], 2, clock)
    assert next(results)[0] == 1
    clock.interrupt()
    [(position, files)] = results
    assert (position, json.loads(files["report.json"])["interrupted"]) == (0, True)
    assert set(multiprocessing.active_children()) == others


def test_a_real_cluster_needs_no_shared_disk(tmp_path, monkeypatch, capsys):
    distributed = pytest.importorskip("distributed")
    monkeypatch.chdir(tmp_path)
    Path("ring.txt").write_text("a b\nb c\nc d\nd e\ne f\nf a\n")
    Path("s.yaml").write_text("topology: ring.txt\nshortfall: error\nsweep: {failures: [0, 1, 3]}\n")
    submit = cluster._submit
    monkeypatch.setattr(cluster, "_submit", lambda *arguments: Path("ring.txt").unlink() or submit(*arguments))
    with distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        local_directory=tmp_path / "dask",
    ) as local:
        assert execute(["run", "s.yaml", "--scheduler", local.scheduler_address]) == 3
        assert any(name.startswith("work") for name in local.scheduler.task_prefixes)
    assert [row["cost"] for row in rows_of("results/s/summary.csv")] == ["2", "4", ""]
    assert "error: failures-3: no placement protects" in capsys.readouterr().err


def test_a_scheduler_that_does_not_answer_is_an_input_error(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="no Dask scheduler answers"):
            list(cluster.on_cluster([RING], f"tcp://127.0.0.1:{deaf.getsockname()[1]}", Clock(), print))
