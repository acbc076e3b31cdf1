"""A million nodes: a square grid with 30% of its links removed, at b = 1, and the same at a tenth of the size.

    python -m benchmarks.scale

The time limit is in step with the size, and covers reading the file and writing the reports.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.common import plain_model, print_header, print_row, run_place, verdict
from benchmarks.peers import scip
from centerplace import load_topology

SIDES_AND_SECONDS = ((316, 11.8), (1000, 118))
MOST_GAP, MOST_SECONDS, MOST_MEGABYTES = 0.008, 120, 4096


def write_grid(path: Path, side: int) -> None:
    nodes = np.arange(1, side * side + 1).reshape(side, side)
    across, down = np.c_[nodes[:, :-1].ravel(), nodes[:, 1:].ravel()], np.c_[nodes[:-1].ravel(), nodes[1:].ravel()]
    links = np.concatenate([across, down])
    links = links[np.random.default_rng(0).random(len(links)) >= 0.3]
    np.savetxt(path, links, fmt="%d", header=f"p ds {side * side} {len(links)}", comments="")


def main() -> int:
    print_header("nodes", "cost", "bound", "gap", "seconds", "MiB", "SCIP", "over SCIP")
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{side}.gr") for side, _ in SIDES_AND_SECONDS]
        for path, (side, _) in zip(paths, SIDES_AND_SECONDS, strict=True):
            write_grid(path, side)
        run_place(paths[0], "--out", paths[0].with_suffix(""))  # to compile the search and the reports' loops
        runs = [
            run_place(path, "--time-limit", limit, "--out", path.with_suffix(""))
            for path, (_, limit) in zip(paths, SIDES_AND_SECONDS, strict=True)
        ]
        # Only now: a child's peak memory starts from its parent's, which SCIP raises.
        for path, (side, limit), (report, seconds, megabytes) in zip(paths, SIDES_AND_SECONDS, runs, strict=True):
            peer = scip(plain_model(load_topology(path).adjacency, 1), limit)
            ours = report["cost"], report["lower_bound"], f"{report['gap']:.2%}", round(seconds, 1), round(megabytes)
            print_row(side * side, *ours, peer, peer and f"{report['cost'] / peer:.3f}")
    is_met = report["gap"] < MOST_GAP and seconds <= MOST_SECONDS and megabytes <= MOST_MEGABYTES
    return verdict(f"A gap under {MOST_GAP:.1%} in {MOST_SECONDS} s and {MOST_MEGABYTES} MiB", is_met)


if __name__ == "__main__":
    sys.exit(main())
