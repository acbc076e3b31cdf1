"""Interprets a kernel while its work is too small to repay loading numba, and runs its machine code after that."""

import time
from collections.abc import Callable
from typing import Any, cast

import numpy as np

from centerplace.clock import Clock
from centerplace.jit.compiler import Kernel, compiled, is_loaded, preload

# Seconds that this process interprets before it loads code from the cache, and before it compiles what is not there.
_BEFORE_LOADING, _BEFORE_COMPILING = 0.3, 1.5
# Steps of a kernel between looks at the clock: some hundredths of a second either way.
_INTERPRETED_STEPS, _COMPILED_STEPS = 30_000, 3_000_000

_seconds_interpreted = [0.0]  # seconds so far; global, as machine code is


def runnable(kernel: Kernel, clock: Clock, *, is_large: bool) -> Kernel:
    """Return the kernel in whichever form is done sooner: its machine code, or itself to be interpreted."""
    return cast(Kernel, code_if_it_pays(kernel, clock, is_large) or interpreted(kernel))


def run_kernel(kernel: Callable[..., Any], clock: Clock, *arguments: Any, is_large: bool) -> Any:
    """Call the kernel as `runnable` would, but interpret it faster. It may only index, slice and iterate arrays."""
    code = code_if_it_pays(kernel, clock, is_large)
    return code(*arguments) if code else interpreted(kernel)(*map(_viewed, arguments))


def run_slice(kernel: Callable[..., Any], clock: Clock, *arguments: Any, is_large: bool) -> Any:
    """Do as `run_kernel` does, for a kernel that can be resumed. Its last parameter is how many steps it may take."""
    code = code_if_it_pays(kernel, clock, is_large)
    return (
        code(*arguments, _COMPILED_STEPS) if code else interpreted(kernel)(*map(_viewed, arguments), _INTERPRETED_STEPS)
    )


def code_if_it_pays(kernel: Callable[..., Any], clock: Clock, is_large: bool) -> Callable[..., Any] | None:
    """Return the kernel's machine code if it is at hand, or if the work so far or to come repays waiting for it."""
    wants_code = is_large or is_loaded(kernel) or _seconds_interpreted[0] > _BEFORE_COMPILING
    if wants_code and (code := compiled(kernel, clock)) is not kernel:
        return code
    if _seconds_interpreted[0] > _BEFORE_LOADING:
        preload(kernel)
    return None


def interpreted(kernel: Callable[..., Any]) -> Callable[..., Any]:
    """Return the kernel with its time counted, so that a process that calls it often comes to compile it."""

    def interpret(*arguments: Any) -> Any:
        began = time.thread_time()
        try:
            return kernel(*arguments)
        finally:
            _seconds_interpreted[0] += time.thread_time() - began

    return interpret


def _viewed(argument: Any) -> Any:
    """Replace arrays by views of their memory, which Python indexes several times faster."""
    if isinstance(argument, tuple):
        return type(argument)(*map(_viewed, argument))
    return argument.data if isinstance(argument, np.ndarray) else argument
