"""spopt and FasterPAM on a table of distances, each in a process of its own.

They need `pip install ".[peers]"`, and may not share a process with OR-Tools, whose libraries clash with highspy's. To
keep them in another environment, set PEER_PYTHON to its interpreter.
This file is also the script that the process runs.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

_STARTS = 10  # of FasterPAM


class Outcome(NamedTuple):
    value: float | None  # None if the peer had not finished in time
    seconds: float


def run_peer(task: str, distances: np.ndarray, setting: float, seconds: float | None = None) -> Outcome:
    """Run one of `_TASKS`. Its clock starts once it has imported its library and read the table."""
    with tempfile.TemporaryDirectory() as folder:
        np.save(table := Path(folder, "distances.npy"), distances)
        words = [os.environ.get("PEER_PYTHON", sys.executable), "-P", __file__, task, str(table), str(setting)]
        with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
            if process.stdout.readline() != "ready\n":
                sys.exit(f"The peer did not start.\n{__doc__}")
            began = time.perf_counter()
            try:
                process.wait(seconds)
            except subprocess.TimeoutExpired:
                process.kill()
                return Outcome(None, time.perf_counter() - began)
            return Outcome(*json.loads(process.stdout.read().splitlines()[-1]))


def _p_center(distances: np.ndarray, count: float) -> float:
    model = PCenter.from_cost_matrix(distances, int(count)).solve(pulp.HiGHS(msg=False, gapRel=0), results=False)
    return model.problem.objective.value()


def _set_cover(distances: np.ndarray, radius: float) -> float:
    return (
        LSCP.from_cost_matrix(distances, radius).solve(pulp.HiGHS(msg=False), results=False).problem.objective.value()
    )


def _fasterpam(distances: np.ndarray, count: float) -> float:
    runs = (kmedoids.fasterpam(distances, int(count), random_state=seed) for seed in range(_STARTS))
    return min(run.loss for run in runs) / len(distances)


_TASKS = {"p-center": _p_center, "set cover": _set_cover, "fasterpam": _fasterpam}

if __name__ == "__main__":
    if sys.argv[1] == "fasterpam":
        import kmedoids
    else:
        import pulp
        from spopt.locate import LSCP, PCenter
    given = np.load(sys.argv[2])
    print("ready", flush=True)
    start = time.perf_counter()
    found = _TASKS[sys.argv[1]](given, float(sys.argv[3]))
    print(json.dumps([float(found), time.perf_counter() - start]))
