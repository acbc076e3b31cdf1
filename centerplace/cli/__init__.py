"""The command line: the only layer that prints or exits.

Every command's module is loaded to build the help, so each imports what is slow inside its function.
"""

import gc
import os
import signal
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from enum import IntEnum
from typing import NoReturn

from centerplace.cli import interrupts
from centerplace.errors import CenterplaceError, InfeasibleError

_ALLOCATIONS_PER_COLLECTION = 200_000  # at Python's 700, imports and large inputs spend much of their time collecting


class ExitCode(IntEnum):
    DONE = 0
    UNPROTECTED = 1
    BAD_INPUT = 2
    INFEASIBLE = 3
    INTERRUPTED = interrupts.INTERRUPTED


def main() -> NoReturn:
    """Run the command in `sys.argv`, and end the process."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:  # and not ignored, as in a background job
        signal.signal(signal.SIGINT, interrupts.end_command)
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    code = execute(sys.argv[1:])
    signal.signal(signal.SIGINT, lambda *_: os._exit(code))  # all is written, so Ctrl-C only ends the shutdown
    if any(thread.name == "centerplace" for thread in threading.enumerate()):
        # A back end is still at work, and would crash or stall Python's own shutdown.
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError, AttributeError):
                stream.flush()
        os._exit(code)
    gc.freeze()  # or the shutdown would search every object for cycles
    sys.exit(code)


def execute(arguments: Sequence[str]) -> int:
    """Run one command line and return its exit code. A command finds the clock in its context's `obj`."""
    try:
        from centerplace.clock import Clock

        clock = Clock()  # before any slow import, since the time limit covers those too
        from centerplace.cli.app import app

        app(list(arguments), prog_name="centerplace", obj=clock)
    except SystemExit as ending:
        return int(ending.code or 0)
    except KeyboardInterrupt:
        return int(ExitCode.INTERRUPTED)
    except CenterplaceError as error:
        return int(complain(error))
    except MemoryError:
        return int(complain(CenterplaceError("out of memory; try a smaller radius, or a machine with more")))
    return int(ExitCode.DONE)


def complain(error: CenterplaceError, *, about: str | None = None) -> ExitCode:
    """Print an error, naming what it is `about` unless it does so itself, and return its exit code."""
    from centerplace.cli import console

    console.note(f"error: {error}" if about is None or about in str(error) else f"error: {about}: {error}")
    return exit_code_of(error)


def exit_code_of(error: CenterplaceError) -> ExitCode:
    return ExitCode.INFEASIBLE if isinstance(error, InfeasibleError) else ExitCode.BAD_INPUT
