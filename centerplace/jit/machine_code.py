"""The one module that calls numba. Run as `python -m ... MODULE KERNEL`, it compiles that kernel into the cache."""

import inspect
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from types import FunctionType
from typing import Any, get_origin, get_type_hints

import numba
import numpy as np
from numba.core import event

from centerplace.jit.arrays import dimensions, element_type
from centerplace.jit.checksum import CacheChecksum
from centerplace.jit.dependencies import helpers_called_by, parameter_types

_Function = Callable[..., Any]
_SCALARS = {int: numba.int64, float: numba.float64, np.float32: numba.float32, bool: numba.boolean}
_WITHOUT_ALLOCATION = {"_nrt": False, "no_rewrites": True}


def load(kernel: _Function) -> _Function | None:
    """Return the kernel's code from the cache, or None if it is missing, out of date or damaged."""
    dispatcher, checksum = _dispatcher(kernel, kernel)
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
    if code := load(kernel):  # another process has saved it meanwhile
        return code
    linked = _linked(kernel, _allocates(kernel))
    dispatcher, checksum = _dispatcher(linked, kernel)
    if checksum is None:
        dispatcher.compile(_signature(kernel))
        return _callable(dispatcher, kernel)
    with suppress(OSError):
        if not checksum.matches():
            dispatcher.recompile()  # with nothing compiled yet, this only empties the cache's index
        dispatcher.compile(_signature(kernel))
        checksum.save()
    if not dispatcher.signatures:  # the cache could be neither read nor emptied
        dispatcher = _uncached(linked, kernel)
        dispatcher.compile(_signature(kernel))
    return _callable(dispatcher, kernel)


def _save(kernel: _Function) -> None:
    """Put the kernel into the cache, if there is one."""
    if _dispatcher(kernel, kernel)[1] is not None:
        build(kernel)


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


def _dispatcher(function: _Function, kernel: _Function) -> tuple[Any, CacheChecksum | None]:
    """Wrap `function`, which is the kernel or its linked copy. The two share one place in the cache."""
    try:
        dispatcher = numba.njit(cache=True, nogil=True, **_options(_allocates(kernel)))(function)
    except RuntimeError:  # no folder can be written
        return _uncached(function, kernel), None
    return dispatcher, CacheChecksum(kernel, Path(dispatcher.stats.cache_path))


def _uncached(function: _Function, kernel: _Function) -> Any:
    return numba.njit(nogil=True, **_options(_allocates(kernel)))(function)


def _allocates(kernel: _Function) -> bool:
    return not getattr(kernel, "allocation_free", False)


def _options(allocates: bool) -> dict[str, Any]:
    return {"error_model": "numpy", "no_cfunc_wrapper": True, **({} if allocates else _WITHOUT_ALLOCATION)}


def _linked(function: _Function, allocates: bool) -> _Function:
    """Return a copy of a function that calls the machine code of its helpers."""
    helpers = {name: _helper_code(helper, allocates) for name, helper in helpers_called_by(function).items()}
    return FunctionType(function.__code__, function.__globals__ | helpers, function.__name__)


@cache
def _helper_code(helper: _Function, allocates: bool) -> Any:
    """Compile a helper once, for its annotated types. Left to itself, numba does so for each width of integer."""
    options = {"forceinline": True, "no_cpython_wrapper": True, **_options(allocates)}
    hints = get_type_hints(helper)
    is_typed = all(get_origin(hints.get(name, list[Any])) is not list for name in inspect.signature(helper).parameters)
    return numba.njit([_signature(helper)] if is_typed else None, **options)(_linked(helper, allocates))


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
    _save(getattr(import_module(sys.argv[1]), sys.argv[2]))
