"""What a person sees and can do while the solver runs: one live line, and Ctrl-C."""

import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from types import FrameType
from typing import TYPE_CHECKING, Any

from centerplace.cli import console
from centerplace.cli.interrupts import interrupt_main_thread, is_importing
from centerplace.clock import Clock

if TYPE_CHECKING:
    from centerplace.multicover import Progress

_PATIENCE_SECONDS = 1.5  # how long after Ctrl-C the input may still be read, for the sake of an answer
_ECHO_SECONDS = 0.5  # wrappers such as `timeout` pass one Ctrl-C on twice
_IMPORT_SECONDS = 0.05  # until a Ctrl-C that came during an import is tried again
_AUDIT_LINE_SECONDS = 10  # between lines on a long audit, where there is no terminal to redraw one


def _say_compiling() -> None:
    console.note("Compiling for this machine, outside the time limit. Later runs reuse the code.")


class Watch:
    """Hand `clock` and `progress` to the solver. The clock has no limit until `limited_to` gives it one."""

    def __init__(self, clock: Clock, quiet: bool) -> None:
        self.clock = clock
        self.latest: Progress | None = None
        self.status: Callable[[], str] | None = None  # shown in place of the solver's figures, by what stops itself
        self._announce_compiling = not quiet

    def progress(self, moment: "Progress") -> None:
        self.latest = moment
        self.announce(moment.stage)

    def announce(self, stage: str) -> None:
        if stage == "compiling" and self._announce_compiling:
            self._announce_compiling = False
            _say_compiling()

    def line(self) -> str:
        if self.status:
            return f"{self.clock.elapsed:.0f} s  {self.status()}"
        moment = self.latest
        stage = "stopping" if self.clock.interrupted else moment.stage if moment else "reading"
        parts = [f"{self.clock.elapsed:.1f} s", f"{stage:<9}"]
        if moment and moment.cost is not None:
            parts += [f"best {_short(moment.cost)}", f"bound {_short(moment.lower_bound)}", f"gap {moment.gap:.2%}"]
        elif moment and moment.protected is not None and moment.protected_bound is not None:
            parts += [f"protected {_short(moment.protected)}", f"ceiling {_short(moment.protected_bound)}"]
        elif score := getattr(moment, "score", None):
            parts += [f"best {_short(score.value)}", f"bound {_short(score.bound)}", f"gap {score.gap:.2%}"]
        if len(parts) > 2 and not self.clock.interrupted:
            parts.append("(Ctrl-C keeps the best)")
        return "  ".join(parts)


@contextmanager
def watching(clock: Clock | None = None, *, quiet: bool = False) -> Iterator[Watch]:
    """Show progress on a terminal, and turn Ctrl-C into `clock.interrupt()`. Pass the `obj` of a command's context.

    Write the files inside the block and print after it; then exit with 130 if `watch.clock.interrupted`.
    """
    watch = Watch(clock or Clock(), quiet)
    with ExitStack() as stack:
        stack.enter_context(_gentle_interrupt(watch))
        if not quiet and console.is_terminal(sys.stderr):
            stack.enter_context(_live(watch.line))
        yield watch


@contextmanager
def watching_audit(*, quiet: bool) -> Iterator[tuple[Clock, Callable[[str], None]]]:
    """Show how far an audit has got. Hand it the clock, and the function that takes its status."""
    clock, status, next_line = Clock(), "reading", _AUDIT_LINE_SECONDS
    is_live = not quiet and console.is_terminal(sys.stderr)
    watch = Watch(clock, quiet)
    watch.status = lambda: status

    def report(text: str) -> None:
        nonlocal status, next_line
        status = text
        if not quiet and not is_live and clock.elapsed >= next_line:
            next_line += _AUDIT_LINE_SECONDS
            console.note(watch.line())

    with _live(watch.line) if is_live else nullcontext():
        yield clock.observed_by(watch.announce), report


@contextmanager
def _gentle_interrupt(watch: Watch) -> Iterator[None]:
    """The first Ctrl-C asks the solver to stop. A second, or a first long before any answer, ends the command."""
    first_at = 0.0

    def give_up() -> None:
        if watch.latest is None and watch.status is None:
            interrupt_main_thread()

    def on_interrupt(_: int, frame: FrameType | None) -> None:
        nonlocal first_at
        if not watch.clock.interrupted:
            first_at = time.monotonic()
            watch.clock.interrupt()
            timers[0].start()
        elif time.monotonic() - first_at > _ECHO_SECONDS:
            if not is_importing(frame):
                raise KeyboardInterrupt
            timers.append(threading.Timer(_IMPORT_SECONDS, interrupt_main_thread))
            timers[-1].start()

    timers = [threading.Timer(_PATIENCE_SECONDS, give_up)]
    earlier = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield
    except KeyboardInterrupt:
        console.note("Interrupted, without a result.")
        raise
    finally:
        for timer in timers:
            timer.cancel()
        signal.signal(signal.SIGINT, earlier)


def _live(line: Callable[[], str]) -> Any:
    from rich.console import Console
    from rich.live import Live
    from rich.text import Text

    return Live(
        get_renderable=lambda: Text(line(), no_wrap=True, overflow="crop"),
        console=Console(stderr=True),
        refresh_per_second=8,
        transient=True,
        redirect_stdout=False,
    )


def _short(number: float) -> str:
    return f"{round(number, 2):,}" if number >= 1 else f"{number:.3g}"
