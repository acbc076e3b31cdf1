"""Work on another thread, so that the caller can watch the clock and answer Ctrl-C meanwhile."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

Result = TypeVar("Result")

POLL_SECONDS = 0.02  # between looks at the clock while waiting: too short to notice, too long to cost anything


def in_background(work: Callable[[], Result], *, daemon: bool = True) -> Future[Result]:
    """Start `work` on a thread. A daemon, unlike a pool's thread, cannot hold up the program's exit if it stalls."""
    future: Future[Result] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, name="centerplace", daemon=daemon).start()
    return future
