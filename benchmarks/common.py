"""What the benchmarks share: Markdown tables, the plain model, and running the command line."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from scipy import sparse

from centerplace import Multicover, Topology, load_topology, place
from centerplace.topology.sources.builtin import listing

COMMAND = str(Path(sys.executable).with_name("centerplace"))


class Finished(NamedTuple):
    report: dict[str, Any]
    seconds: float
    megabytes: float


def print_header(*titles: str) -> None:
    print_row(*titles)
    print("|---" * len(titles) + "|")


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(_shown, cells)), "|", flush=True)


def verdict(target: str, is_met: bool) -> int:
    """Print whether a target is met, and return the exit status for that."""
    print(f"\n{target}: {'met' if is_met else 'MISSED'}")
    return int(not is_met)


def plain_model(adjacency: sparse.csr_array, failures: int, costs: Any = 1) -> Multicover:
    """A row for each node's closed neighbourhood, short ones capped, built without centerplace's planner."""
    matrix = (adjacency + sparse.eye_array(adjacency.shape[0], format="csr")) > 0
    return Multicover(matrix, np.minimum(failures + 1, np.diff(matrix.indptr)), costs)


def real_networks() -> list[Topology]:
    collections = ("topozoo", "sndlib", "caida", "backbone")
    return [load_topology(name) for collection in collections for name in listing(f"topohub:{collection}")]


def compile_once() -> None:
    place(nx.grid_2d_graph(12, 12), method="search", iterations=1, time_limit=300)


def run_place(*arguments: object) -> Finished:
    """`centerplace place` in a process of its own, with its wall time and peak memory."""
    began = time.perf_counter()
    words = [COMMAND, "place", *map(str, arguments), "--json"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        report = json.load(process.stdout)
        usage = os.wait4(process.pid, 0)[2]
    return Finished(report, time.perf_counter() - began, usage.ru_maxrss / 1024)


def _shown(cell: object) -> str:
    if cell is None:
        return "none"
    return f"{cell:,.10g}" if isinstance(cell, int | float) else str(cell)
