"""Ctrl-C while Python imports a module, which may swallow the `KeyboardInterrupt` or turn it into another error."""

import os
import signal
import threading
from types import FrameType

INTERRUPTED = 130  # the exit code


def is_importing(frame: FrameType | None) -> bool:
    while frame is not None and not frame.f_code.co_filename.startswith("<frozen importlib"):
        frame = frame.f_back
    return frame is not None


def end_command(_: int, frame: FrameType | None) -> None:
    """Handle Ctrl-C as Python does, but during an import exit at once. Files are written whole or not at all."""
    if is_importing(frame):
        os._exit(INTERRUPTED)
    raise KeyboardInterrupt


def interrupt_main_thread() -> None:
    """Send Ctrl-C from another thread, so that it also ends a wait for input.

    On Windows `os.kill` would end the process without running the handler.
    """
    if hasattr(signal, "pthread_kill"):
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
    else:
        signal.raise_signal(signal.SIGINT)
