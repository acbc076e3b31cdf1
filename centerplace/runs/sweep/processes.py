"""Run cases side by side on this machine.

A process pool would give up every case when one process dies, as it does when memory runs out. Here each process
has one case at a time, so its death costs only that case.
"""

import multiprocessing
import signal
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection, wait

from centerplace.background import POLL_SECONDS
from centerplace.clock import Clock
from centerplace.errors import CenterplaceError
from centerplace.multicover.settings import Settings
from centerplace.runs.sweep.work import Result, Results, Task, work

_GRACE_SECONDS = 1.2  # for the cases under way to hand in their best, once interrupted
_MOST_JOBS_ON_WINDOWS = 61  # as for Python's own pools: Windows can wait for only so many pipes at once


def in_processes(tasks: Sequence[Task], jobs: int | None, clock: Clock) -> Results:
    """Work on `jobs` tasks at a time, or on as many as the cores allow, until done or interrupted."""
    cores = Settings().thread_count
    jobs = min(len(tasks), jobs or max(cores // (tasks[0].scenario.solver.threads or 1), 1))
    jobs = min(jobs, _MOST_JOBS_ON_WINDOWS) if sys.platform == "win32" else jobs
    waiting = list(enumerate(tasks))[::-1]
    workers = [_Worker() for _ in range(jobs)]
    busy: dict[_Worker, int] = {}
    try:
        while (waiting or busy) and not clock.interrupted:
            for worker in workers:
                if waiting and worker not in busy and worker.is_ready():
                    busy[worker], task = waiting.pop()
                    worker.give(task, max(cores // jobs, 1))
            yield from _finished(busy)
        for worker in busy:
            worker.interrupt()
        grace = Clock(_GRACE_SECONDS)
        while busy and not grace.expired:
            yield from _finished(busy)
    finally:
        for worker in workers:
            worker.end()


def _finished(busy: dict["_Worker", int]) -> Results:
    if not busy:  # on Windows, waiting for no pipe would return at once, and the caller would spin
        time.sleep(POLL_SECONDS)
        return
    answered = wait([worker.pipe for worker in busy], POLL_SECONDS)
    for worker in [worker for worker in busy if worker.pipe in answered]:
        yield busy.pop(worker), worker.result()


class _Worker:
    def __init__(self) -> None:
        self._start()

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")  # a fork would copy locks that other threads hold
        self.pipe, far_end = context.Pipe()
        far_lifeline, self._lifeline = context.Pipe(duplex=False)
        self._process = context.Process(target=_serve, args=(far_end, far_lifeline), daemon=True)
        self._has_started = False
        with _deaf_to_ctrl_c():
            self._process.start()
        far_end.close()
        far_lifeline.close()

    def is_ready(self) -> bool:
        """Whether it is past its imports, so that giving it a task will not block."""
        if not self._has_started and self.pipe.poll():
            self._has_started = True
            with suppress(EOFError, OSError):  # if it is dead, `result` says so
                self.pipe.recv()
        return self._has_started

    def give(self, task: Task, threads: int) -> None:
        with suppress(OSError):
            self.pipe.send((task.on_threads(threads), task.topology, task.exports))

    def result(self) -> Result:
        try:
            return self.pipe.recv()
        except (EOFError, OSError):
            self.end()
            self._start()
            return CenterplaceError("the case's process died, perhaps out of memory; try fewer jobs")

    def interrupt(self) -> None:
        """A sweep that is killed closes the lifeline too, so no case runs on without it."""
        self._lifeline.close()

    def end(self) -> None:
        self._process.kill()
        self._process.join()
        self.pipe.close()
        self._lifeline.close()


def _serve(pipe: Connection, lifeline: Connection) -> None:
    def interrupt_once_cut() -> None:
        wait([lifeline])
        clock.interrupt()

    clock = Clock()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=interrupt_once_cut, daemon=True).start()
    with suppress(EOFError, OSError):  # the sweep has gone
        pipe.send(None)
        while True:
            pipe.send(work(*pipe.recv(), clock=replace(clock, started=time.perf_counter())))


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """A terminal sends Ctrl-C to every process. One that is started here cannot hear it, even while it imports."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    resource_tracker.ensure_running()  # starting it would undo the mask
    earlier = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, earlier)
