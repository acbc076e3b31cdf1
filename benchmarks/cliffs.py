"""Fabrics, hub graphs, grids and backbones over radii and failures, each with the default time limit.

    python -m benchmarks.cliffs [TEXT]

Only the cases whose name or flags hold TEXT are run. SCIP gets the plain model for the same time, where that is small
enough to build. The plain model only counts centers, so where failures cut paths SCIP solves an easier problem, and
its cost is no target. The exit status is 1 on any wide gap, overrun, unfinished audit, or cost above SCIP's.
"""

import itertools
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import networkx as nx
import numpy as np
from scipy import sparse

from benchmarks.common import Finished, print_header, print_row, run_place, verdict
from benchmarks.peers import scip
from centerplace import Multicover, load_topology

TIME_LIMIT, MOST_SECONDS, MOST_MEGABYTES = 10, 12, 500
MOST_OVER_SCIP = 1.01
MOST_PEER_ENTRIES = 2_000_000  # with more, SCIP overruns its time limit by far
WORLD = "topohub:backbone/world"
PATHS = "--survive centers,nodes,links"
EXCUSED = f"{PATHS} --isolated excuse"

Links = Iterable[tuple[object, object]]


def fat_tree(ports: int) -> Iterator[tuple[str, str]]:
    for pod, one, other in itertools.product(range(ports), range(ports // 2), range(ports // 2)):
        yield f"core-{one}-{other}", f"aggregation-{pod}-{one}"
        yield f"aggregation-{pod}-{one}", f"edge-{pod}-{other}"
        yield f"edge-{pod}-{one}", f"host-{pod}-{one}-{other}"


def leaf_spine(spines: int, leaves: int, hosts: int, uplinks: int) -> Iterator[tuple[str, str]]:
    """Yield the links of a fabric with `hosts` for each leaf. With two uplinks, hosts hang on a pair of leaves."""
    for leaf in range(leaves):
        yield from ((f"spine-{spine}", f"leaf-{leaf}") for spine in range(spines))
        yield from ((f"leaf-{leaf ^ up}", f"host-{leaf}-{host}") for host in range(hosts) for up in range(uplinks))


NETWORKS: dict[str, Callable[[], Links]] = {
    "fat tree": lambda: fat_tree(32),
    "leaf-spine": lambda: leaf_spine(16, 250, 40, 1),
    "dual-homed": lambda: leaf_spine(16, 250, 40, 2),
    "hubs": lambda: nx.barabasi_albert_graph(20_000, 2, seed=7).edges,
    "grid": lambda: nx.convert_node_labels_to_integers(nx.grid_2d_graph(70, 70)).edges,
}


class Case(NamedTuple):
    network: str
    radius: int | str
    failures: int
    flags: str
    most_gap: float


CASES = (
    Case("fat tree", 4, 1, EXCUSED, 0),
    Case("fat tree", 3, 3, EXCUSED, 0),
    Case("fat tree", 2, 1, "", 0),
    Case("fat tree", 4, 1, f"{EXCUSED} --budget 1", 0),
    Case("leaf-spine", 2, 1, "", 0),
    Case("leaf-spine", 4, 1, PATHS, 0),
    Case("leaf-spine", 4, 2, EXCUSED, 0),
    Case("dual-homed", 3, 2, EXCUSED, 0),
    Case("hubs", 2, 1, "", 0.05),
    Case("hubs", 3, 1, "", 0.1),
    Case("hubs", 2, 1, PATHS, 0.05),
    Case("hubs", 3, 1, PATHS, 0.2),
    Case("hubs", 4, 1, PATHS, 0.2),
    Case("hubs", 3, 2, EXCUSED, 0.1),
    Case("hubs", 3, 1, "--budget 20", 0.1),
    Case("hubs", 3, 1, f"{PATHS} --budget 20", 0.1),
    Case("grid", 6, 3, PATHS, 0.2),
    Case(WORLD, 6, 1, "", 0.025),
    Case(WORLD, 6, 1, EXCUSED, 0.05),
    Case(WORLD, "20ms", 2, EXCUSED, 0.02),
    Case(WORLD, "20ms", 3, EXCUSED, 0.02),
)


def source_of(network: str, folder: Path) -> str:
    if network not in NETWORKS:
        return network
    path = folder / f"{network}.csv"
    if not path.exists():
        path.write_text("from,to\n" + "".join(f"n-{one},n-{other}\n" for one, other in NETWORKS[network]()))
    return str(path)


def plain_model(source: str, hops: int, failures: int) -> Multicover | None:
    """Return a row for each node's ball, built without centerplace's planner, or None if that is too large."""
    adjacency = load_topology(source).adjacency
    balls = sparse.eye_array(adjacency.shape[0], format="csr", dtype=bool)
    step = (adjacency + balls) > 0
    for _ in range(hops):
        if (balls @ np.diff(step.indptr)).sum() > 10 * MOST_PEER_ENTRIES or (
            balls := balls @ step
        ).nnz > MOST_PEER_ENTRIES:
            return None
    return Multicover(balls, np.minimum(failures + 1, np.diff(balls.indptr)))


def faults_of(case: Case, run: Finished, peer_cost: float | None) -> list[str]:
    report, is_comparable = run.report, peer_cost is not None and not case.flags
    checks = {
        "gap": report["gap"] <= case.most_gap,
        "time": run.seconds <= MOST_SECONDS,
        "memory": run.megabytes <= MOST_MEGABYTES,
        "audit": report["audited"],
        "cost": not is_comparable or report["cost"] <= MOST_OVER_SCIP * peer_cost,
        "bound": not is_comparable or report["lower_bound"] <= peer_cost,
    }
    return [name for name, holds in checks.items() if not holds]


def arguments_of(case: Case, source: str) -> list[object]:
    return [source, "--radius", case.radius, "-b", case.failures, *case.flags.split()]


def main() -> int:
    cases = [case for case in CASES if "".join(sys.argv[1:2]) in f"{case.network} {case.flags}"]
    results = []
    with tempfile.TemporaryDirectory() as folder:
        sources = [source_of(case.network, Path(folder)) for case in cases]
        for flags in ("", PATHS, "--budget 20"):  # compiles what the cases need
            run_place(source_of("hubs", Path(folder)), "--radius", 2, *flags.split(), "--time-limit", 5)
        # All of ours come first, since a child process's peak memory starts from its parent's.
        runs = [run_place(*arguments_of(case, source)) for case, source in zip(cases, sources, strict=True)]
        print_header("network", "radius", "b", "flags", "value", "bound", "gap", "seconds", "MiB", "SCIP", "faults")
        for case, source, run in zip(cases, sources, runs, strict=True):
            has_peer = isinstance(case.radius, int) and "--budget" not in case.flags
            instance = plain_model(source, int(case.radius), case.failures) if has_peer else None
            peer_cost = scip(instance, TIME_LIMIT) if instance else None
            results.append(faults_of(case, run, peer_cost))
            score, peer = run.report["objectives"][0], peer_cost if instance else "too large" if has_peer else "-"
            figures = score["value"], score["bound"], f"{run.report['gap']:.1%}", round(run.seconds, 1)
            print_row(*case[:4], *figures, round(run.megabytes), peer, ", ".join(results[-1]))
    return verdict("No wide gap and no overrun", bool(results) and not any(results))


if __name__ == "__main__":
    sys.exit(main())
