"""The decorators that turn a Python function into a kernel, and how far compiling has come."""

import contextlib
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from engine.solver.kernels.machine_code import MachineCodeCache

Function = TypeVar("Function", bound=Callable[..., Any])

_FINITE = {"nnan", "ninf", "nsz", "contract"}


class _CompilerWatch(event.Listener):
    """Counts the compilations under way, and the kernels that are finished."""

    def __init__(self) -> None:
        self.kernels: list[Any] = []
        self.depth = 0

    def on_start(self, event: Any) -> None:
        self.depth += 1

    def on_end(self, event: Any) -> None:
        self.depth -= 1


_WATCH = _CompilerWatch()
event.register("numba:compile", _WATCH)


def compilation_progress() -> float | None:
    """The fraction of the loaded kernels that is ready, or None if none is being compiled."""
    if not _WATCH.depth:
        return None
    return sum(bool(compiled.overloads) for compiled in _WATCH.kernels) / len(_WATCH.kernels)


def kernel(function: Function) -> Function:
    """Compile `function` on first use, keeping the machine code on disk where that is possible."""
    return _compile(function, fastmath=False)


def finite_kernel(function: Function) -> Function:
    """Compile a kernel that meets no NaN or infinity, so that a maximum is one instruction."""
    return _compile(function, fastmath=_FINITE)


def inner_kernel(function: Function) -> Function:
    """Compile a finite kernel that makes no array, and so need not count references to any."""
    return _compile(function, fastmath=_FINITE, _nrt=False)


def _compile(function: Function, **options: Any) -> Function:
    compiled: Any = numba.njit(nogil=True, error_model="numpy", **options)(function)
    with contextlib.suppress(RuntimeError):  # no writable folder
        compiled._cache = MachineCodeCache(function)
    _WATCH.kernels.append(compiled)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """Mark a small part of a kernel, which is then compiled into each of its callers."""
    return cast(Function, numba.njit(inline="always")(function))
