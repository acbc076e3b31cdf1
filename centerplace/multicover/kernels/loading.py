"""Gets the solver's kernels ready, or explains why they are not."""

from collections.abc import Callable
from typing import Any

from centerplace.clock import Clock
from centerplace.jit.compiler import failure_note, load_in_time


def is_available(kernel: Callable[..., Any], clock: Clock, note: Callable[[str], None]) -> bool:
    """Wait for the kernel's machine code. Return False if the clock ends first, or, with a `note`, if numba fails."""
    loaded = load_in_time(kernel, clock)
    if failure := failure_note(kernel):
        note(failure)
    return loaded
