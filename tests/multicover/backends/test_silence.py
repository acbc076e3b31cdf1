"""The back ends write from C++, so only a child process's output shows all that they print."""

import subprocess
import sys

CHILD = """
import numpy as np
from scipy import sparse
from centerplace.clock import Clock
from centerplace.multicover.backends import BackendError, Program, run_glop, run_pdlp, run_scip

for seed in range(30):
    rng, span = np.random.default_rng(seed), [3, 15, 25][seed % 3]
    scattered = lambda *shape: 10 ** rng.uniform(-span, span, shape) * rng.choice([0, 1, 1, -1], shape)
    program = Program(scattered(10), sparse.csr_array(scattered(8, 10)), -abs(scattered(8)))
    for run, arguments in [(run_glop, [Clock()]), (run_pdlp, [Clock(), 1e-9, 2000]), (run_scip, [None, Clock(), 1])]:
        try:
            run(program, *arguments)
        except BackendError:
            pass
print("the host program's line")
"""


def test_no_back_end_prints_on_badly_scaled_programs():
    done = subprocess.run([sys.executable, "-c", CHILD], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("the host program's line\n", "")
