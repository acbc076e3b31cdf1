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
        for value in globals_used(function):
            if inspect.isfunction(value) and value not in found and _is_ours(value.__module__, kernel):
                found.append(value)
    return found[1:]


def globals_used(function: _Function) -> Iterator[Any]:
    """Yield the global values that a function names, including those that it reaches as `module.name`."""
    names = sorted(set(_names(function.__code__)))
    for value in (function.__globals__[name] for name in names if name in function.__globals__):
        if inspect.ismodule(value) and _is_ours(value.__name__, function):
            yield from (vars(value)[name] for name in names if name in vars(value))
        else:
            yield value


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _is_ours(module: str, kernel: _Function) -> bool:
    return module == kernel.__module__ or module.startswith("centerplace.")
