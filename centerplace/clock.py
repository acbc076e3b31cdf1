"""One clock for a whole run, so that reading and set-up count against the time limit too."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace


class _Pauses:
    """The spans of time in which a run's clocks stand still. Threads may pause them at once."""

    def __init__(self) -> None:
        self._spans: tuple[tuple[float, float], ...] = ()  # replaced whole, so that reading needs no lock
        self._holders = 0
        self._lock = threading.Lock()

    def begin(self) -> None:
        with self._lock:
            self._holders += 1
            if self._holders == 1:
                self._spans = (*self._spans, (time.perf_counter(), math.inf))

    def end(self) -> None:
        with self._lock:
            self._holders -= 1
            if self._holders == 0:
                self._spans = (*self._spans[:-1], (self._spans[-1][0], time.perf_counter()))

    def seconds_between(self, first: float, last: float) -> float:
        return sum(max(0.0, min(end, last) - max(start, first)) for start, end in self._spans)


@dataclass
class _Interrupt:
    """When a run was asked to end. Setting this takes no lock, so a signal handler may do it."""

    at: float = math.inf


@dataclass(frozen=True)
class Clock:
    """Tells every step when to stop: at the time limit, or at once after `interrupt()`."""

    time_limit: float = math.inf
    started: float = field(default_factory=time.perf_counter)
    _interrupt: _Interrupt = field(default_factory=_Interrupt, repr=False)
    _endings: tuple[threading.Event, ...] = field(default=(), repr=False)
    _pauses: _Pauses = field(default_factory=_Pauses, repr=False)
    _observers: tuple[Callable[[str], None], ...] = field(default=(), repr=False)
    _grace: float = field(default=0.0, repr=False)  # seconds after an interrupt until this clock heeds it
    _deadline: Callable[[], float] | None = field(default=None, repr=False)

    @property
    def elapsed(self) -> float:
        """The seconds charged to the time limit so far, which leave out any pause."""
        now = time.perf_counter()
        return now - self.started - self._pauses.seconds_between(self.started, now)

    @property
    def paused_seconds(self) -> float:
        return self._pauses.seconds_between(self.started, time.perf_counter())

    @property
    def remaining(self) -> float:
        if self.interrupted or any(ending.is_set() for ending in self._endings):
            return 0.0
        return max(0.0, self._end - self.elapsed)

    @property
    def expired(self) -> bool:
        return self.remaining == 0

    @property
    def interrupted(self) -> bool:
        return time.perf_counter() >= self._interrupt.at + self._grace

    @property
    def _end(self) -> float:
        return min(self.time_limit, self._deadline()) if self._deadline else self.time_limit

    def interrupt(self) -> None:
        """Ask the run to end with what it has. Safe from any thread and from a signal handler."""
        self._interrupt.at = min(self._interrupt.at, time.perf_counter())

    def limited_to(self, time_limit: float) -> "Clock":
        """Return a clock with the same start and the same interrupt, but another limit."""
        return replace(self, time_limit=time_limit)

    def without_limit(self, grace: float = 0) -> "Clock":
        """Return a clock for a step that must be finished. An interrupt ends it only `grace` seconds later.

        After an interrupt, those seconds start now.
        """
        waited = max(0.0, time.perf_counter() - self._interrupt.at)
        return replace(self, time_limit=math.inf, _deadline=None, _grace=waited + grace)

    def ending_by(self, deadline: Callable[[], float]) -> "Clock":
        """Return a clock that also ends once `deadline()` seconds have elapsed, which may change as the run goes on."""
        return replace(self, _deadline=deadline)

    def within(self, seconds: float) -> "Clock":
        """Return a clock for one step. It ends `seconds` from now, or with this one if that is sooner."""
        return self.limited_to(min(self.time_limit, self.elapsed + seconds))

    def until(self, ending: threading.Event) -> "Clock":
        """Return a clock for work that may become needless. It also ends when `ending` is set."""
        return replace(self, _endings=(*self._endings, ending))

    def with_overrun(self, seconds: float) -> "Clock":
        """Return a clock that ends `seconds` after this one's limit, for a step that must not be skipped.

        If this clock has ended already, even by an interrupt, the new one starts now and runs for `seconds`.
        """
        if self.expired:
            return Clock(seconds, _pauses=self._pauses, _observers=self._observers)
        return replace(self, time_limit=self._end + seconds, _deadline=None)

    def observed_by(self, callback: Callable[[str], None]) -> "Clock":
        """Return a clock that calls `callback` with the reason, such as "compiling", whenever it is paused."""
        return replace(self, _observers=(*self._observers, callback))

    @contextmanager
    def paused(self, reason: str) -> Iterator[None]:
        """Stop this clock, and every clock of the same run, during the block."""
        self._pauses.begin()
        try:
            for observer in self._observers:
                observer(reason)
            yield
        finally:
            self._pauses.end()
