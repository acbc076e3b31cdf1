"""Finds what a kernel's machine code is made from, by reading the names in its bytecode."""

import inspect
from collections.abc import Callable, Iterator
from types import CodeType
from typing import Any, get_type_hints

_Function = Callable[..., Any]


def parameter_types(kernel: _Function) -> list[Any]:
    hints = get_type_hints(kernel)
    return [hints[name] for name in inspect.signature(kernel).parameters]


def helpers_of(kernel: _Function) -> list[_Function]:
    """Return the functions of the kernel's module, or of centerplace, that it calls directly or through others."""
    found = [kernel]
    for function in found:
        found += [helper for helper in helpers_called_by(function).values() if helper not in found]
    return found[1:]


def helpers_called_by(function: _Function) -> dict[str, _Function]:
    """Return the helpers that a function calls itself, each by the name that it uses."""
    used = globals_used(function).items()
    return {name: value for name, value in used if inspect.isfunction(value) and _is_ours(value.__module__, function)}


def globals_used(function: _Function) -> dict[str, Any]:
    """Return the global values that a function names. It must import them by name, and not use `module.name`."""
    names = sorted(set(_names(function.__code__)))
    return {name: function.__globals__[name] for name in names if name in function.__globals__}


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _is_ours(module: str, kernel: _Function) -> bool:
    return module == kernel.__module__ or module.startswith("centerplace.")
