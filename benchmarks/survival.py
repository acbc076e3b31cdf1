"""Placements that survive node and link failures, and the cost of building reach.

    python -m benchmarks.survival

The peer writes out a row for every client and failure set, and gives them to HiGHS with the same time limit.
The exit status is 1 if a target is missed.
"""

import itertools
import math
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterator

import networkx as nx
import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from centerplace import Multicover, Topology, load_topology, place
from centerplace.reach.registry import reach_of
from centerplace.scenario.loading import scenario_from
from centerplace.scenario.resolving import resolve

CASES = (("topohub:backbone/world", 3, 1), ("topohub:backbone/europe", 2, 2))  # topology, radius, failures
SECONDS, TIME_LIMIT, GAP = 30, 28, 0.02
REACH_SIDES, REACH_RADIUS = (100, 316), 3  # square grids of 10,000 and 100,000 nodes
LINEAR = 1.5  # the most that time or memory for each entry may grow at ten times the size


def every_row(topology: Topology, radius: int, failures: int) -> Iterator[frozenset[int]]:
    graph = nx.MultiGraph(topology.links.tolist())
    graph.add_nodes_from(range(topology.node_count))
    for client in graph:
        near = graph.subgraph(nx.single_source_shortest_path_length(graph, client, radius))
        links = list(near.edges())
        steps = {node: [(sum(ends) - node, n) for n, ends in enumerate(links) if node in ends] for node in near}
        parts = [("center", client), *(("node", node) for node in near if node != client)]
        parts += [("link", number) for number in range(len(links))]
        for failed in itertools.chain.from_iterable(itertools.combinations(parts, n) for n in range(failures + 1)):
            reached = {client}
            for _ in range(radius):
                onward = (step for node in reached for step in steps[node] if ("link", step[1]) not in failed)
                reached |= {node for node, _ in onward if ("node", node) not in failed}
            if sites := reached - {client} if ("center", client) in failed else reached:
                yield frozenset(sites)


def peer(topology: Topology, radius: int, failures: int) -> tuple[float, float]:
    """The peer's cost and lower bound. Writing its rows is not counted against its time limit."""
    instance = Multicover.from_rows(set(every_row(topology, radius, failures)), columns=topology.node_count)
    rows, options = LinearConstraint(instance.matrix, 1), {"time_limit": TIME_LIMIT}
    result = milp(instance.costs, constraints=rows, integrality=1, bounds=Bounds(0, 1), options=options)
    return result.fun or math.inf, math.ceil((result.mip_dual_bound or 0) - 1e-6)


def compare_placements() -> bool:
    print("| network | radius | b | cost | bound | gap | seconds | peer cost | peer bound | peer seconds | ratio |")
    print("|---" * 11 + "|")
    met = True
    for name, radius, failures in CASES:
        began = time.perf_counter()
        ours = place(name, radius=radius, failures=failures, survive="centers,nodes,links", time_limit=TIME_LIMIT)
        seconds = time.perf_counter() - began
        cost, bound = peer(load_topology(name), radius, failures)
        peer_seconds = time.perf_counter() - began - seconds
        print(
            f"| {name} | {radius} | {failures} | {ours.cost} | {ours.lower_bound} | {ours.gap:.2%} | {seconds:.1f} "
            f"| {cost:.0f} | {bound} | {peer_seconds:.1f} | {ours.cost / cost:.3f} |",
            flush=True,
        )
        met &= ours.gap <= GAP and seconds <= SECONDS and ours.lower_bound <= cost + 1e-6 and bound <= ours.cost
    return met


def measured(work: Callable[[], int]) -> tuple[int, float, int]:
    """What `work` returns, its processor time, and its peak memory in a second run."""
    began = time.process_time()
    result = work()
    seconds = time.process_time() - began
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return result, seconds, peak


def compare_reach(side: int) -> tuple[float, float]:
    """Print one size's figures; return the time and memory for each entry."""
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    model = resolve(scenario_from({"radius": REACH_RADIUS}), load_topology(graph))

    def by_networkx() -> int:
        return sum(map(len, [list(nx.single_source_shortest_path_length(graph, n, REACH_RADIUS)) for n in graph]))

    def by_centerplace() -> int:
        return reach_of(model).within(np.flatnonzero(model.clients), model.candidates, model.limit).nnz

    by_centerplace()  # loads the machine code
    entries, seconds, peak = measured(by_centerplace)
    peer_entries, peer_seconds, peer_peak = measured(by_networkx)
    if entries != peer_entries:
        raise AssertionError(f"{entries} entries, but networkx finds {peer_entries}")
    ratios = f"{seconds / peer_seconds:.2f} | {peak / peer_peak:.2f}"
    print(f"| {len(graph):,} | {entries:,} | {seconds:.2f} | {peak / 1e6:.0f} | {ratios} |", flush=True)
    return seconds / entries, peak / entries


def reach_is_linear() -> bool:
    print("| nodes | entries | seconds | MB | time over networkx | memory over networkx |")
    print("|---" * 6 + "|")
    small, large = map(compare_reach, REACH_SIDES)
    return bool((np.divide(large, small) <= LINEAR).all())


def main() -> int:
    linear = reach_is_linear()
    print()
    met = compare_placements()
    for target, held in (("Linear reach", linear), (f"A gap of {GAP:.0%} within {SECONDS} s", met)):
        print(f"{target}: {'met' if held else 'MISSED'}")
    return int(not (linear and met))


if __name__ == "__main__":
    sys.exit(main())
