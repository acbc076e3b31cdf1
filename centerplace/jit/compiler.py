"""Gives a kernel's machine code, loading or compiling it on another thread so that Ctrl-C still works.

A kernel is a plain module-level function. Its parameters are annotated with the types of `jit.arrays`, with int,
float or bool, or with named tuples of these. It may call plain functions of its own module or of centerplace, and its
compiled form releases the GIL. The code is kept on disk, so only the first run after installing compiles.
"""

import os
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Any, TypeVar, cast

from centerplace.background import POLL_SECONDS, in_background
from centerplace.clock import Clock

Kernel = TypeVar("Kernel", bound=Callable[..., Any])
_Function = Callable[..., Any]

COMPILING = "compiling"  # what a clock's observers are told

# Machine code belongs to the process, so this state is global. A load gives None if the cache has no code.
_loads: dict[_Function, Future[_Function | None]] = {}
_compilations: dict[_Function, Future[_Function | None]] = {}
_handed_over: dict[_Function, Future[int]] = {}  # to other processes, with their exit statuses
_expected: set[_Function] = set()
_lock = threading.Lock()


def allocation_free(kernel: Kernel) -> Kernel:
    """Mark a kernel that makes no arrays. It is compiled without reference counting, which slows inner loops."""
    vars(kernel)["allocation_free"] = True
    return kernel


def compiled(kernel: Kernel, clock: Clock) -> Kernel:
    """Return the kernel's machine code, waiting for it even past the time limit.

    Loading it from the cache is charged to `clock`. While it is compiled from scratch the clock stands still, and its
    observers are told "compiling". The kernel itself is returned, to be interpreted, if the clock is interrupted first
    or if numba fails; `failure_note` then says so.
    """
    _wait_for(kernel, clock, lambda: clock.interrupted)
    return cast(Kernel, _code(kernel) or kernel)


def load_in_time(kernel: _Function, clock: Clock) -> bool:
    """Wait as `compiled` does, but only until the clock ends. Return whether the machine code is there."""
    _wait_for(kernel, clock, lambda: clock.expired)
    return is_loaded(kernel)


def preload(kernel: _Function) -> None:
    """Start loading the kernel from the cache, without waiting. This never compiles."""
    _start(_loads, kernel, "load")


def expect(kernel: _Function) -> None:
    """Say that the kernel will be needed later. If this run must compile another first, a second core compiles it."""
    _expected.add(kernel)


def is_loaded(kernel: _Function) -> bool:
    """Return whether `compiled` would give machine code at once. Asking starts nothing, and does not import numba."""
    return _code(kernel) is not None


def failure_note(kernel: _Function) -> str | None:
    """Return a sentence for the report if numba has failed on this kernel."""
    latest = _latest(kernel)
    if latest is None or not latest.done() or latest.exception() is None:
        return None
    return f"numba failed ({type(latest.exception()).__name__}), so the answer may cost more than it could."


def _latest(kernel: _Function) -> Future[_Function | None] | None:
    return _compilations.get(kernel) or _loads.get(kernel)


def _code(kernel: _Function) -> _Function | None:
    latest = _latest(kernel)
    return latest.result() if latest and latest.done() and latest.exception() is None else None


def _wait_for(kernel: _Function, clock: Clock, give_up: Callable[[], bool]) -> None:
    if is_loaded(kernel) or failure_note(kernel) or give_up():
        return
    _wait(_start(_loads, kernel, "load"), give_up)
    if is_loaded(kernel) or failure_note(kernel) or give_up():
        return
    with clock.paused(COMPILING):
        for later in [each for each in list(_expected) if each is not kernel and not _latest(each)]:
            _compile_in_another_process(later)
        if kernel in _handed_over:
            _wait(_handed_over[kernel], give_up)
        compilation = _start(_compilations, kernel, "build")
        try:
            _wait(compilation, give_up)
        finally:
            if not compilation.done():
                _compile_in_another_process(kernel)


def _wait(future: Future[Any], give_up: Callable[[], bool]) -> None:
    while not future.done() and not give_up():
        wait([future], POLL_SECONDS)


def _start(jobs: dict[_Function, Future[_Function | None]], kernel: _Function, step: str) -> Future[_Function | None]:
    def work() -> _Function | None:
        from centerplace.jit import machine_code  # imports numba, which takes half a second

        return getattr(machine_code, step)(kernel)

    with _lock:
        if kernel not in jobs:
            jobs[kernel] = in_background(work, daemon=False)  # Python must not shut down in the middle of LLVM
        return jobs[kernel]


def _compile_in_another_process(kernel: _Function) -> None:
    """Have the kernel compiled and saved by a process that outlives this one, should this one exit first."""
    if kernel in _handed_over or kernel.__module__ == "__main__" or getattr(sys, "frozen", False):
        return
    command = [sys.executable, "-P", "-m", "centerplace.jit.machine_code", kernel.__module__, kernel.__name__]
    with suppress(OSError):
        process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
            start_new_session=True,  # out of the reach of a second Ctrl-C, as the flag below is on Windows
            creationflags=getattr(subprocess, "DETACHED_PROCESS", 0),
        )
        _handed_over[kernel] = in_background(process.wait, daemon=True)
