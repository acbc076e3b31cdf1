"""Time to prove the optimum on TopoHub's real and backbone networks at b = 0, 1, 2, against SCIP alone.

    python -m benchmarks.real

Both start from a networkx graph. centerplace's time includes its audit and its JSON report.
Neither breaks ties; `benchmarks.objectives` measures what that adds.
"""

import sys
import time

import networkx as nx

from benchmarks.common import plain_model, print_header, print_row, real_networks, verdict
from benchmarks.peers import scip
from centerplace import place

MOST_RATIO = 0.7


def main() -> int:
    cases = proved = 0
    ours = theirs = slowest = 0.0
    for topology in real_networks():
        graph = nx.from_scipy_sparse_array(topology.adjacency > 0)
        for failures in range(3):
            began = time.perf_counter()
            report = place(graph, failures=failures, tie_break=False).to_dict()
            placed = time.perf_counter()
            optimum = scip(plain_model(nx.to_scipy_sparse_array(graph), failures))
            ours, theirs = ours + placed - began, theirs + time.perf_counter() - placed
            slowest, cases = max(slowest, placed - began), cases + 1
            proved += report["status"] == "optimal" and report["cost"] == optimum
    print_header("cases", "proved optimal", "slowest (s)", "seconds", "SCIP alone", "ratio")
    print_row(cases, proved, round(slowest, 1), round(ours, 1), round(theirs, 1), f"{ours / theirs:.2f}")
    return verdict(f"All proved in {MOST_RATIO} of SCIP's time", proved == cases and ours <= MOST_RATIO * theirs)


if __name__ == "__main__":
    sys.exit(main())
