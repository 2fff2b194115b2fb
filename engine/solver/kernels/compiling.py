"""The decorators that turn a Python function into a kernel, and how far compiling has come."""

import contextlib
import functools
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core import event

from engine.base.fingerprint import fingerprint

Function = TypeVar("Function", bound=Callable[..., Any])

_FINITE = {"nnan", "ninf", "nsz", "contract"}
_ROOM = 10**8  # bytes; Numba raises an error if the disk fills up as it saves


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


def inlined(function: Function) -> Function:
    """Mark a small part of a kernel, which is then compiled into each of its callers."""
    return cast(Function, numba.njit(inline="always")(function))


def _compile(function: Function, **options: Any) -> Function:
    folder, usual = machine_code_folder(), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder or usual)  # which Numba reads only as it decorates
    try:
        compiled = numba.njit(
            function, cache=bool(folder), nogil=True, error_model="numpy", **options
        )
    finally:
        numba.config.CACHE_DIR = usual
    _WATCH.kernels.append(compiled)
    return cast(Function, compiled)


@functools.cache
def machine_code_folder() -> Path | None:
    """The folder for compiled kernels, or None if it cannot be written to or its disk is full.

    It is named after the kernels' source, because Numba does not notice an edit to a callee. Files
    that were cut short are removed, because Numba would fail on them.
    """
    root = numba.config.CACHE_DIR or platformdirs.user_cache_path("credit-cycles-kernels")
    folder = Path(root) / fingerprint(Path(__file__).parent)
    with contextlib.suppress(OSError):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        (folder / "writable").touch()
        for file in folder.glob("*/*.nb[ic]"):
            if not file.read_bytes().endswith(b"."):  # the last byte of every pickle
                file.unlink()
        return folder if shutil.disk_usage(folder).free > _ROOM else None
    return None
