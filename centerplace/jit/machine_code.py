"""The one module that calls numba. Run as `python -m ... MODULE KERNEL`, it compiles that kernel into the cache."""

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, get_type_hints

import numba
from numba.core import event
from numba.extending import register_jitable

from centerplace.jit.arrays import dimensions, element_type
from centerplace.jit.checksum import CacheChecksum
from centerplace.jit.dependencies import helpers_of, parameter_types

_Function = Callable[..., Any]
_SCALARS = {int: numba.int64, float: numba.float64, bool: numba.boolean}
_WITHOUT_ALLOCATION = {"_nrt": False, "no_rewrites": True}


def load(kernel: _Function) -> _Function | None:
    """Return the kernel's code from the cache, or None if it is missing, out of date or damaged."""
    dispatcher, checksum = _dispatcher(kernel)
    if checksum is None or not checksum.matches():
        return None
    try:
        with event.install_listener("numba:compile", _RefuseToCompile(dispatcher)):
            dispatcher.compile(_signature(kernel))
    except _NotCachedError:
        return None
    except Exception:  # unpickling can raise anything
        checksum.discard()
        return None
    return _callable(dispatcher, kernel)


def build(kernel: _Function) -> _Function:
    """Compile the kernel, and save its code if there is a folder to save it in."""
    dispatcher, checksum = _dispatcher(kernel)
    if checksum is None:
        dispatcher.compile(_signature(kernel))
        return _callable(dispatcher, kernel)
    with suppress(OSError):
        if not checksum.matches():
            dispatcher.recompile()  # with nothing compiled yet, this only empties the cache's index
        dispatcher.compile(_signature(kernel))
        checksum.save()
    if not dispatcher.signatures:  # the cache could be neither read nor emptied
        dispatcher = numba.njit(**_options(kernel))(kernel)
        dispatcher.compile(_signature(kernel))
    return _callable(dispatcher, kernel)


class _NotCachedError(Exception):
    pass


class _RefuseToCompile(event.Listener):
    def __init__(self, dispatcher: Any) -> None:
        self._dispatcher = dispatcher

    def on_start(self, started: Any) -> None:
        if started.data["dispatcher"] is self._dispatcher:
            raise _NotCachedError

    def on_end(self, _: Any) -> None:
        pass


def _dispatcher(kernel: _Function) -> tuple[Any, CacheChecksum | None]:
    for helper in helpers_of(kernel):
        _make_callable_from_kernels(helper)
    try:
        dispatcher = numba.njit(cache=True, **_options(kernel))(kernel)
    except RuntimeError:  # no folder can be written
        return numba.njit(**_options(kernel))(kernel), None
    return dispatcher, CacheChecksum(kernel, Path(dispatcher.stats.cache_path))


def _options(kernel: _Function) -> dict[str, Any]:
    lean = _WITHOUT_ALLOCATION if getattr(kernel, "allocation_free", False) else {}
    return {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, **lean}


@cache
def _make_callable_from_kernels(helper: _Function) -> None:
    """Register a helper. It counts references only where the kernel that calls it does."""
    register_jitable(forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True, error_model="numpy")(helper)


def _signature(kernel: _Function) -> tuple[Any, ...]:
    return tuple(map(_numba_type, parameter_types(kernel)))


def _numba_type(hint: Any) -> Any:
    if hint in _SCALARS:
        return _SCALARS[hint]
    if hasattr(hint, "_fields"):
        return numba.types.BaseTuple.from_types([_numba_type(field) for field in get_type_hints(hint).values()], hint)
    return numba.types.Array(numba.from_dtype(element_type(hint)), dimensions(hint), "C")


def _callable(dispatcher: Any, kernel: _Function) -> _Function:
    """numba converts a scalar argument, such as 2 for a float, but not a scalar inside a named tuple."""
    dispatcher.disable_compile()
    if not any(_scalar_fields(hint) for hint in parameter_types(kernel)):
        return dispatcher
    return lambda *given, **named: dispatcher(*map(_converted, given), **{k: _converted(v) for k, v in named.items()})


@cache
def _scalar_fields(kind: Any) -> dict[str, _Function]:
    """Return a conversion for each field of a named tuple that is a scalar, or holds one."""
    hints = get_type_hints(kind) if hasattr(kind, "_fields") else {}
    nested = {name: _converted for name, hint in hints.items() if _scalar_fields(hint)}
    return {name: hint for name, hint in hints.items() if hint in _SCALARS} | nested


def _converted(argument: Any) -> Any:
    fields = _scalar_fields(argument.__class__)
    changes = {name: convert(getattr(argument, name)) for name, convert in fields.items()}
    return argument._replace(**changes) if changes else argument


if __name__ == "__main__":
    build(getattr(import_module(sys.argv[1]), sys.argv[2]))
