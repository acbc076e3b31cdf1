"""200,000 clients and 10,000 candidates on a plane at b = 1, and the same at a tenth of the size, beside spopt.

    python -m benchmarks.points

The radius puts three dozen candidates in reach of the average client. spopt needs a table of all pairs and plans for
no failure, so it is compared at b = 0 and a hundredth of the size. See `location_peers` for what it needs.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy import optimize, spatial

from benchmarks.common import compile_once, print_header, print_row, run_place, verdict
from benchmarks.location_peers import run_peer

CLIENTS, CLIENTS_PER_CANDIDATE, CLIENTS_PER_TOWN, IN_REACH = 200_000, 20, 200, 36
SECONDS, MOST_GAP, MOST_MEGABYTES = 58, 0.03, 2048
MOST_GROWTH = 12  # of the time and of the memory, for ten times the pairs in reach


def evenly(count: int, side: float, rng: np.random.Generator) -> np.ndarray:
    return rng.random((count, 2)) * side


def in_towns(count: int, side: float, rng: np.random.Generator) -> np.ndarray:
    """Towns of log-normal sizes, whose areas grow with their populations."""
    sizes = rng.lognormal(0, 1, count // CLIENTS_PER_TOWN)
    towns = rng.choice(len(sizes), count, p=sizes / sizes.sum())
    return evenly(len(sizes), side, rng)[towns] + rng.normal(size=(count, 2)) * 0.3 * np.sqrt(sizes[towns, None])


def instance(layout: object, clients: int) -> tuple[np.ndarray, np.ndarray, float]:
    """Return the clients, the candidates, which are spread in the same way, and the radius."""
    candidates = clients // CLIENTS_PER_CANDIDATE
    points = layout(clients + candidates, np.sqrt(candidates), np.random.default_rng(0))
    homes, depots = spatial.KDTree(points[candidates:][:2000]), spatial.KDTree(points[:candidates])
    radius = optimize.brentq(lambda r: homes.count_neighbors(depots, r) / homes.n - IN_REACH, 0, 100, xtol=1e-3)
    return points[candidates:], points[:candidates], round(radius, 2)


def planned(homes: np.ndarray, depots: np.ndarray, radius: float, *flags: object) -> tuple[dict, float, float]:
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, name) for name in ("homes.csv", "depots.csv")]
        for path, points in zip(paths, (homes, depots), strict=True):
            rows = (f"{path.stem}{number},{x!r},{y!r}\n" for number, (x, y) in enumerate(points.tolist()))
            path.write_text("name,x,y\n" + "".join(rows))
        return run_place(paths[0], "--candidates", paths[1], "--radius", f"{radius}km", *flags)


def main() -> int:
    compile_once()
    status = 0
    print_header("layout", "clients", "cost", "bound", "gap", "seconds", "MiB")
    targets = {}
    for name, layout in {"towns": in_towns, "even": evenly}.items():
        runs = [planned(*instance(layout, CLIENTS // part), "--time-limit", SECONDS / part) for part in (10, 1)]
        for part, (report, seconds, megabytes) in zip((10, 1), runs, strict=True):
            figures = report["cost"], report["lower_bound"], f"{report['gap']:.2%}", round(seconds, 1), round(megabytes)
            print_row(name, CLIENTS // part, *figures)
        (_, _, fewer_megabytes), (report, seconds, megabytes) = runs
        targets[f"{name}: 60 s and 2 GiB"] = seconds <= 60 and megabytes <= min(
            MOST_MEGABYTES, MOST_GROWTH * fewer_megabytes
        )
        targets[f"{name}: a proved {MOST_GAP:.0%}"] = report["gap"] <= MOST_GAP
    print()
    print_header("layout", "clients", "cost", "seconds", "spopt", "its seconds", "time over spopt")
    for name, layout in {"towns": in_towns, "even": evenly}.items():
        homes, depots, radius = instance(layout, CLIENTS // 100)
        report, seconds, _ = planned(homes, depots, radius, "-b", 0)
        table = spatial.distance.cdist(homes, depots)
        peer = run_peer("set cover", table[table.min(axis=1) <= radius], radius, 120)
        print_row(
            name,
            len(homes),
            report["cost"],
            round(seconds, 1),
            peer.value,
            round(peer.seconds, 1),
            f"{seconds / peer.seconds:.2f}",
        )
        targets[f"{name}: no dearer than spopt"] = peer.value is None or report["cost"] <= peer.value
    for target, is_met in targets.items():
        status |= verdict(target, is_met)
    return status


if __name__ == "__main__":
    sys.exit(main())
