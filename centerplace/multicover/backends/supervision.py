"""Runs an OR-Tools call so that the clock, or Ctrl-C, can always end it."""

from collections.abc import Callable
from concurrent.futures import wait
from typing import TypeVar

from centerplace.background import POLL_SECONDS, in_background
from centerplace.clock import Clock
from centerplace.errors import CenterplaceError

Result = TypeVar("Result")

_GRACE_SECONDS = 0.5  # for a back end to hand over what it has, once asked to stop


class BackendError(CenterplaceError):
    """A back end failed or stalled. That costs quality, never the answer."""


class InfeasibleProgramError(BackendError):
    """A back end has proved that a program has no solution. To a caller that knows of one, this is a failure."""


def supervised(name: str, call: Callable[[], Result], interrupt: Callable[[], object], clock: Clock) -> Result:
    """Return what `call` returns, asking it to stop when the clock ends. Raises `BackendError`."""
    future = in_background(call)
    try:
        while not future.done() and not clock.expired:
            wait([future], min(POLL_SECONDS, clock.remaining))
    finally:
        grace = Clock(_GRACE_SECONDS)
        while not future.done() and not grace.expired:
            interrupt()  # again and again: SCIP forgets a request that comes before it has started
            wait([future], POLL_SECONDS)
    if not future.done():
        raise BackendError(f"{name} did not stop when time ran out")
    if error := future.exception():
        raise BackendError(f"{name} failed ({error})") from error
    return future.result()
