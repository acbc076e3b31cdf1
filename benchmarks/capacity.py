"""Capacities that hold after a center fails, beside SCIP on the plain model with a flow for each failure.

    python -m benchmarks.capacity

The peer is the better of two forms of that model. Each gets the same time limit as centerplace, and building it is not
counted. The exit status is 1 if a target is missed. It takes about four minutes.
"""

import math
import sys
import time
from dataclasses import replace

import networkx as nx
import numpy as np
from scipy import sparse

from benchmarks.common import print_header, print_row, run_place, verdict
from centerplace import Topology, load_topology, place
from centerplace.clock import Clock
from centerplace.multicover.backends import BackendError, Program, run_scip

# A topology, a radius in hops, and a capacity for loads of 1; None draws unequal loads, capacities and costs.
CASES = (
    ("sndlib/nobel-eu", 2, 4),
    ("sndlib/janos-us", 3, None),
    ("sndlib/cost266", 3, 6),
    ("sndlib/cost266", 2, None),
    ("sndlib/germany50", 2, 6),
    ("sndlib/germany50", 3, 7),
    ("sndlib/germany50", 3, None),
    ("topozoo/Geant2012", 2, None),
    ("topozoo/TataNld", 2, 4),
    ("topozoo/TataNld", 3, None),
)
TIME_LIMIT = 10
WORLD = ("topohub:backbone/world", "--radius", 3, "--failures", 1, "--capacity", 12, "--time-limit", 27)
SECONDS, MEGABYTES, GAP = 30, 1024, 0.05


def with_amounts(topology: Topology, capacity: int | None) -> Topology:
    rng, size = np.random.default_rng(0), topology.node_count
    drawn = rng.integers(1, 10, size), rng.choice([30, 50, 80], size), rng.integers(5, 15, size)
    columns = drawn if capacity is None else (np.ones(size), np.full(size, capacity), np.ones(size))
    amounts = {name: column.tolist() for name, column in zip(("users", "room", "rent"), columns, strict=True)}
    return replace(topology, node_attributes={**topology.node_attributes, **amounts})


def plain_program(topology: Topology, radius: int, is_linked: bool) -> Program:
    """A variable for each site, and for each failed site a share for each pair in reach.

    If `is_linked`, each share is also at most its site's variable, which makes the LP tighter but much larger.
    """
    graph, size = nx.Graph(topology.links.tolist()), topology.node_count
    loads, capacities, costs = (np.array(topology.node_attributes[name], float) for name in ("users", "room", "rent"))
    pairs = np.array(
        [(one, site) for one in graph for site in nx.single_source_shortest_path_length(graph, one, radius)]
    )
    of_sites, of_shares, lower = [], [], []
    for failed in range(size):
        clients, sites = pairs[pairs[:, 1] != failed].T
        by_client, by_site = (sparse.eye_array(size, format="csr")[ends].T for ends in (clients, sites))
        links = len(sites) * is_linked
        of_sites += [sparse.csr_array((size, size)), sparse.diags_array(capacities), by_site.T[:links]]
        of_shares.append(sparse.vstack([by_client, -by_site * loads[clients], -sparse.eye_array(links, len(sites))]))
        lower += [np.isin(np.arange(size), clients), np.zeros(size + links)]
    matrix = sparse.hstack([sparse.vstack(of_sites), sparse.block_diag(of_shares)], format="csr")
    objective = np.append(costs, np.zeros(matrix.shape[1] - size))
    return Program(objective, matrix, np.concatenate(lower), integral=np.arange(len(objective)) < size)


def solve_plain(program: Program) -> tuple[float, int]:
    """Return SCIP's cost, which is infinite if it has no answer in time, and its lower bound."""
    try:
        found = run_scip(program, None, Clock(TIME_LIMIT))
    except BackendError:  # it overran the limit
        found = None
    return (round(program.objective @ found.values), math.ceil(max(found.bound, 0) - 1e-6)) if found else (math.inf, 0)


def compare_with_peer() -> int:
    print_header("network", "radius", "capacity", "cost", "bound", "seconds", "peer cost", "peer bound")
    is_met = True
    for name, radius, capacity in CASES:
        topology, began = with_amounts(load_topology(f"topohub:{name}"), capacity), time.perf_counter()
        ours = place(topology, radius=radius, load="users", capacity="room", cost="rent", time_limit=TIME_LIMIT)
        seconds = round(time.perf_counter() - began, 1)
        costs, bounds = zip(
            *(solve_plain(plain_program(topology, radius, form)) for form in (False, True)), strict=True
        )
        print_row(name, radius, capacity or "unequal", ours.cost, ours.lower_bound, seconds, min(costs), max(bounds))
        is_met &= max(bounds) <= ours.cost <= min(costs)
    return verdict("Never dearer than SCIP at equal time", is_met)


def plan_the_world() -> int:
    report, seconds, megabytes = run_place(*WORLD)
    print_header("network", "cost", "bound", "gap", "seconds", "MiB")
    print_row(
        "world", report["cost"], report["lower_bound"], f"{report['gap']:.2%}", round(seconds, 1), round(megabytes)
    )
    is_met = report["audited"] and report["gap"] <= GAP and seconds <= SECONDS and megabytes <= MEGABYTES
    return verdict(f"World to a proved {GAP:.0%} in {SECONDS} s and 1 GiB", is_met)


def main() -> int:
    run_place(*WORLD[:-1], 5)  # so that nothing is compiled while timed
    status = plan_the_world()  # first, since a child's peak memory starts from its parent's
    print()
    return status | compare_with_peer()


if __name__ == "__main__":
    sys.exit(main())
