"""The fixed costs of a run: starting up, against importing the libraries; and writing the reports.

python -m benchmarks.overhead
"""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from benchmarks.common import COMMAND, print_header, print_row, verdict
from centerplace import place
from centerplace.runs.folder import Folder
from centerplace.runs.output import Output
from centerplace.runs.pipeline import write

REPEATS = 9
MOST_START_RATIO, MOST_WRITING_SECONDS = 2, 1
PLACE = [COMMAND, "place", "topohub:sndlib/germany50"]
IMPORTS = [sys.executable, "-c", "import networkx, scipy.sparse, ortools.linear_solver.pywraplp"]


def seconds_of(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def seconds_to_run(words: list[str]) -> float:
    return seconds_of(lambda: subprocess.run(words, check=True, capture_output=True))


def main() -> int:
    pairs = [(seconds_to_run(PLACE), seconds_to_run(IMPORTS)) for _ in range(REPEATS)]
    placing, importing = map(statistics.median, zip(*pairs, strict=True))
    placement = place("topohub:backbone/world")
    with tempfile.TemporaryDirectory() as folder:
        writing = seconds_of(lambda: write(placement, Output(Folder(Path(folder), ()))))
    print_header("`place` on germany50 (s)", "the imports (s)", "ratio", "writing the reports of backbone/world (s)")
    print_row(round(placing, 2), round(importing, 2), f"{placing / importing:.2f}", round(writing, 2))
    return verdict("Both targets", placing <= MOST_START_RATIO * importing and writing < MOST_WRITING_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
