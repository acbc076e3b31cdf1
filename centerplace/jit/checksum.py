"""A checksum beside each kernel's cached code.

numba would run damaged machine code as it stands, and it notices changes only in the kernel's own source file.
"""

import hashlib
import inspect
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from centerplace.jit.dependencies import globals_used, helpers_of, parameter_types


class CacheChecksum:
    """Covers numba's files for one kernel, and the sources and constants that they were compiled from."""

    def __init__(self, kernel: Callable[..., Any], folder: Path) -> None:
        name = f"{Path(inspect.getfile(kernel)).stem}.{kernel.__name__}"
        python = f"py{sys.version_info.major}{sys.version_info.minor}"
        self._kernel, self._pattern = kernel, f"{name}-*.{python}*.nb[ic]"
        self._path = folder / f"{name}.{python}.sha256"

    def matches(self) -> bool:
        try:
            return self._path.read_bytes() == self._digest()
        except OSError:
            return False

    def save(self) -> None:
        self._path.write_bytes(self._digest())

    def discard(self) -> None:
        with suppress(OSError):
            self._path.unlink()

    def _digest(self) -> bytes:
        functions = [self._kernel, *helpers_of(self._kernel)]
        tuples = [hint for hint in parameter_types(self._kernel) if hasattr(hint, "_fields")]
        sources = {Path(inspect.getfile(item)) for item in (*functions, *tuples)}
        used = [value for item in functions for value in globals_used(item).values()]
        constants = [value for value in used if isinstance(value, int | float)]
        digest = hashlib.sha256(repr(constants).encode())
        for path in (*sorted(sources), *sorted(self._path.parent.glob(self._pattern))):
            digest.update(path.read_bytes())
        return digest.hexdigest().encode()
