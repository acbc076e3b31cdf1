import importlib
import itertools
import subprocess
import sys
import threading

import numpy as np
import pytest

from centerplace.clock import Clock
from centerplace.jit import compiler, machine_code
from centerplace.jit.compiler import compiled, failure_note, is_loaded

SOURCE = """
from typing import NamedTuple
import numpy as np
from centerplace.jit.arrays import Longs, RealMatrix, Reals
from centerplace.multicover.kernels.rng import random_below

class Scaling(NamedTuple):
    values: Reals
    factor: float

def filled(count, value):
    result = np.empty(count)
    for place in range(count):
        result[place] = value
    return result

def mixed(scaling: Scaling, table: RealMatrix, rng: Longs, count: int, negate: bool):
    value = scaling.values[0] * scaling.factor + table[1, 0] + random_below(rng, 1)
    return filled(count, -value if negate else value)

def double(number: int):
    return 2 * number

def untypable(number: int):
    return object() and number
"""
NAMES = itertools.count()


@pytest.fixture
def kernels(tmp_path, monkeypatch):
    name = f"kernels_{next(NAMES)}"
    (tmp_path / f"{name}.py").write_text(SOURCE)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(compiler, "_expected", set())
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setattr(machine_code.numba.config, "CACHE_DIR", "")
    yield importlib.import_module(name)
    del sys.modules[name]


def as_a_new_process(kernel):
    """Forget the loaded code, ask for it again, and return what the clock announced."""
    compiler._loads.pop(kernel, None)
    compiler._compilations.pop(kernel, None)
    heard, clock = [], Clock()
    assert compiled(kernel, clock.observed_by(heard.append))(21) == 42 and is_loaded(kernel)
    assert (clock.paused_seconds > 0) == bool(heard)
    return heard


def test_a_kernel_takes_arrays_scalars_and_tuples_and_may_allocate(kernels):
    code = compiled(kernels.mixed, Clock())
    assert code(kernels.Scaling(np.array([1.5]), 2), np.ones((2, 2)), np.array([1]), 2, True).tolist() == [-4, -4]
    assert is_loaded(kernels.mixed) and not is_loaded(kernels.double)


@pytest.mark.parametrize("suffix", ["nbi", "nbc", "sha256"])
@pytest.mark.parametrize("damage", [lambda data: data[:9], lambda data: data[:40] + bytes(9) + data[49:]])
def test_only_a_first_run_compiles_and_a_damaged_cache_is_rebuilt(kernels, tmp_path, suffix, damage):
    assert [as_a_new_process(kernels.double) for _ in range(2)] == [["compiling"], []]
    (path,) = tmp_path.rglob(f"*.{suffix}")
    path.write_bytes(damage(path.read_bytes()))
    assert [as_a_new_process(kernels.double) for _ in range(2)] == [["compiling"], []]


def test_an_interrupted_compilation_is_finished_by_another_process(kernels, monkeypatch):
    release, started, popen, clock = threading.Event(), [], subprocess.Popen, Clock()
    with monkeypatch.context() as patch:
        patch.setattr(machine_code, "build", lambda _: clock.interrupt() or release.wait(60))
        patch.setattr(subprocess, "Popen", lambda *given, **how: started.append(popen(*given, **how)) or started[0])
        assert compiled(kernels.double, clock) is kernels.double
        release.set()
    assert started[0].wait() == 0
    assert as_a_new_process(kernels.double) == []


def test_an_expected_kernel_is_compiled_by_another_process_while_this_one_compiles(kernels):
    compiler.expect(kernels.double)
    compiled(kernels.mixed, Clock())
    assert compiler._handed_over[kernels.double].result() == 0
    assert as_a_new_process(kernels.double) == []


def test_if_numba_fails_the_kernel_is_interpreted_and_that_is_said(kernels):
    assert failure_note(kernels.untypable) is None
    assert compiled(kernels.untypable, Clock()) is kernels.untypable
    assert failure_note(kernels.untypable).startswith("numba failed (TypingError)")
