"""Run cases on a Dask cluster. Topologies go out and files come back over its connections, so no disk is shared."""

import logging
import queue
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, wait
from contextlib import suppress
from typing import Any

from centerplace.background import POLL_SECONDS, in_background
from centerplace.clock import Clock
from centerplace.errors import CenterplaceError, InputError
from centerplace.runs.sweep.work import Result, Results, Task, failure, work

CONNECT_SECONDS = 10


def on_cluster(tasks: Sequence[Task], address: str, clock: Clock, tell: Callable[[str], None]) -> Results:
    """Work on the cluster whose scheduler is at `address`, until done or interrupted."""
    connecting = in_background(lambda: _connect(address))
    while not wait([connecting], POLL_SECONDS).done:
        if clock.interrupted:
            return
    with connecting.result() as client:
        if not client.nthreads():
            tell(f"The cluster at {address} has no workers yet; waiting for one.")
        finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
        waiting = {future: position for position, future in enumerate(_submit(client, tasks))}
        for future in waiting:
            future.add_done_callback(finished.put)
        while waiting and not clock.interrupted:
            with suppress(queue.Empty):
                future = finished.get(timeout=POLL_SECONDS)
                yield waiting.pop(future), _result(future)
                future.release()


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('this needs Dask; install it with pip install "dask[distributed]"', "scheduler") from None
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # it logs a traceback for a lost scheduler
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError, AssertionError) as error:
        message = f"no Dask scheduler answers at {address} ({error}); give the address that `dask scheduler` prints"
        raise InputError(message, "scheduler") from None


def _submit(client: Any, tasks: Sequence[Task]) -> list[Any]:
    # A task of its own for each topology sends it once, and unlike scattered data it outlives a worker.
    topologies = {each: client.submit(bytes, each, pure=False) for each in {task.topology for task in tasks}}
    return [
        client.submit(work, task.on_threads(1), topologies[task.topology], task.exports, pure=False) for task in tasks
    ]


def _result(future: Any) -> Result:
    try:
        return future.result()
    except CancelledError:
        return CenterplaceError("the cluster dropped this case, or has gone; the same command carries on from here")
    except Exception as error:  # such as workers that keep dying, or that lack centerplace
        return failure(error)
