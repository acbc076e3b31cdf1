"""The least radius and the least mean distance, beside spopt and FasterPAM, and the time that breaking ties takes.

    python -m benchmarks.objectives [CORPUS]

CORPUS is a folder with OR-Library's p-median graphs, and a `pmed.csv` of `file`, `objective`, `failures`, `budget` and
the optimal `value`. See `location_peers` for what the peers need.
"""

import argparse
import csv
import gzip
import sys
import time
from pathlib import Path

import networkx as nx
import numpy as np
from scipy.sparse.csgraph import dijkstra

from benchmarks.common import print_header, print_row, real_networks, run_place, verdict
from benchmarks.location_peers import run_peer
from centerplace import Placement, load_topology, place

WORLD = "topohub:backbone/world"
SPEED_UP = 20  # over spopt, which is stopped at that multiple of centerplace's time
MOST_GAPS, MOST_SECONDS, MOST_MEGABYTES = {"radius": 0.02, "distance": 0.01}, 11, 1024
MOST_NODES, MOST_TIE_BREAK_SECONDS = 150, 0.5


def timed(graph: object, **settings: object) -> tuple[Placement, float]:
    began = time.perf_counter()
    return place(graph, **settings), time.perf_counter() - began


def distances_in(graph: nx.Graph) -> np.ndarray:
    return dijkstra(nx.to_scipy_sparse_array(graph, weight="length_km"))


def pmed_graph(path: Path) -> nx.Graph:
    """Of a repeated pair the last length counts, as the published optima assume."""
    with gzip.open(path, "rt") as file:
        _, *links = (line.split() for line in file if line.strip())
    return nx.Graph((one, other, {"length_km": int(length)}) for one, other, length in links)


def on_pmed(corpus: Path) -> int:
    with (corpus / "pmed.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["failures"] == "0"]
    results: dict[str, list[tuple[bool, bool, bool, bool, float]]] = {"radius": [], "distance": []}
    for row in rows:
        graph, budget, optimum = pmed_graph(corpus / row["file"]), int(row["budget"]), float(row["value"])
        placement, seconds = timed(graph, objective=row["objective"], budget=budget, failures=0)
        score = placement.objectives[0]
        if score.name == "radius":
            peer = run_peer("p-center", distances_in(graph), budget, SPEED_UP * seconds).value
            is_ahead = score.optimal and peer is None
        else:
            peer = run_peer("fasterpam", distances_in(graph), budget).value
            is_ahead = score.value <= peer * (1 + 1e-9)
        hits = (value is not None and value <= optimum * (1 + 1e-6) for value in (score.value, peer))
        results[score.name].append((*hits, score.optimal, is_ahead, seconds))
    print_header("objective", "graphs", "optimum found", "proved", "seconds", "slowest", "peer", "its optima", "ahead")
    peers = {"radius": f"spopt in {SPEED_UP} times the time", "distance": "FasterPAM, ten starts"}
    for name, cases in results.items():
        found, theirs, proved, ahead, seconds = (sum(column) for column in zip(*cases, strict=True))
        slowest = max(case[-1] for case in cases)
        print_row(name, len(cases), found, proved, round(seconds, 1), round(slowest, 1), peers[name], theirs, ahead)
    is_met = all(case[0] and case[3] for cases in results.values() for case in cases)
    return verdict(f"Every optimum, {SPEED_UP} times as fast as spopt, and never above FasterPAM", is_met)


def on_the_world() -> int:
    runs = {
        (name, budget): run_place(WORLD, "--objective", name, "--budget", budget)
        for name in MOST_GAPS
        for budget in (20, 200)
    }
    distances, is_met = distances_in(nx.Graph(load_topology(WORLD).to_networkx())), True
    print_header("objective", "budget", "value (km)", "bound", "gap", "seconds", "MiB", "FasterPAM", "ratio")
    for (name, budget), (report, seconds, megabytes) in runs.items():
        score, peer = (
            report["objectives"][0],
            run_peer("fasterpam", distances, budget).value if name == "distance" else 0,
        )
        ours = round(score["value"], 1), round(score["bound"], 1), f"{report['gap']:.2%}", round(seconds, 1)
        print_row(
            name,
            budget,
            *ours,
            round(megabytes),
            *([round(peer, 1), f"{score['value'] / peer:.4f}"] if peer else ["", ""]),
        )
        is_met &= report["gap"] <= MOST_GAPS[name] and seconds <= MOST_SECONDS and megabytes <= MOST_MEGABYTES
    return verdict("Gaps of 2% and 1% in the default limit and 1 GiB", is_met)


def breaking_ties() -> int:
    """The largest real networks up to `MOST_NODES`, and graphs of that size that are full of ties."""
    real = sorted((each for each in real_networks() if each.node_count <= MOST_NODES), key=lambda each: each.node_count)
    even = [nx.grid_2d_graph(10, 15), nx.cycle_graph(150), nx.random_regular_graph(3, 150, seed=0)]
    extras, savings = [], []
    for network in real[-20:]:  # a process that plans many networks comes to compile its loops, so let it do so first
        place(network, radius=2).to_dict()
    for network in [*real[-20:], *even]:
        for settings in ({"radius": 1}, {"radius": 2}, {"radius": 4, "failures": 0}):
            (plain, before), (near, after) = (timed(network, tie_break=on, **settings) for on in (False, True))
            if plain.status == "optimal" and before < 2:  # a longer run's own time varies by more than is measured
                extras.append(after - before)
                savings.append(1 - near.distances.mean / (plain.distances.mean or 1) if plain.distances.mean else 0)
    print_header("cases", "median added (s)", "most added (s)", "mean distance saved")
    print_row(len(extras), round(float(np.median(extras)), 2), round(max(extras), 2), f"{np.mean(savings):.1%}")
    return verdict(f"Breaking ties adds at most {MOST_TIE_BREAK_SECONDS} s", max(extras) <= MOST_TIE_BREAK_SECONDS)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus", nargs="?", type=Path, help="a folder with pmed.csv and its graphs")
    corpus = parser.parse_args().corpus
    for name in MOST_GAPS:  # compile, off the clock
        place(WORLD, objective=name, budget=50, time_limit=4)
    return max(on_the_world(), breaking_ties(), on_pmed(corpus) if corpus else 0)


if __name__ == "__main__":
    sys.exit(main())
