"""Compile kernels once, and run them on all cores.

Numba's own `parallel=True` dies in forked children or under concurrent callers, so the kernels
are serial and a thread pool runs them over disjoint slices. No sum crosses a slice, which keeps
results independent of the number of threads.
"""

import contextlib
import functools
import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.core.caching import FunctionCache, IndexDataCacheFile

from engine.base.fingerprint import fingerprint
from engine.base.settings import Count

Function = TypeVar("Function", bound=Callable[..., Any])

_SOURCE = fingerprint(Path(__file__).parent)
_THREADS = Count(label="The number of threads", meaning="", low=1, high=256)
_FINITE = {"nnan", "ninf", "nsz", "contract"}
_SMALL_JOB = 50_000  # array cells below which handing work to a thread costs more than it saves


class _LabelledFiles(IndexDataCacheFile):
    """Machine code that says what it was compiled from.

    Numba writes its index first, and reuses file names. If the second write fails, as on a full
    disk, the index points to an older kernel's code.
    """

    def _label(self, key: Any) -> Any:
        return key, self._source_stamp, self._version

    def save(self, key: Any, data: Any) -> None:
        super().save(key, (self._label(key), data))

    def load(self, key: Any) -> Any:
        found = super().load(key)
        return found[1] if found and found[0] == self._label(key) else None


class _MachineCodeCache(FunctionCache):
    """Numba's disk cache, made to notice edits to any kernel and to survive a bad disk."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = _LabelledFiles(
            self._cache_path, self._impl.filename_base, self._impl.locator.get_source_stamp()
        )

    def _index_key(self, sig: Any, codegen: Any) -> Any:
        return (*super()._index_key(sig, codegen), _SOURCE)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # a damaged file can raise anything; compiling afresh mends it
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with contextlib.suppress(OSError):
            super().save_overload(sig, data)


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
    """The share of the loaded kernels that is ready, while one is being compiled."""
    if not _WATCH.depth:
        return None
    return sum(bool(compiled.overloads) for compiled in _WATCH.kernels) / len(_WATCH.kernels)


def kernel(function: Function) -> Function:
    """Compile `function` on first use, keeping the machine code on disk where that is possible."""
    return _compile(function, fastmath=False)


def finite_kernel(function: Function) -> Function:
    """A kernel that meets no NaN or infinity, so that its maxima are single instructions."""
    return _compile(function, fastmath=_FINITE)


def inner_kernel(function: Function) -> Function:
    """A finite kernel that makes no array, and so need not count references to those it uses."""
    return _compile(function, fastmath=_FINITE, _nrt=False)


def _compile(function: Function, **options: Any) -> Function:
    compiled: Any = numba.njit(nogil=True, error_model="numpy", **options)(function)
    with contextlib.suppress(RuntimeError):  # no writable folder
        compiled._cache = _MachineCodeCache(function)
    _WATCH.kernels.append(compiled)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """A part of a kernel, compiled into each of its callers."""
    return cast(Function, numba.njit(inline="always")(function))


def thread_count() -> int:
    """`CREDIT_CYCLES_THREADS`, or every core that this process may use."""
    if asked := os.environ.get("CREDIT_CYCLES_THREADS"):
        return int(_THREADS.parse("CREDIT_CYCLES_THREADS", asked))
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


_this_thread = threading.local()


@contextlib.contextmanager
def one_thread() -> Iterator[None]:
    """Run the calling thread's kernels in it alone, which leaves the pool to other callers."""
    before, _this_thread.alone = getattr(_this_thread, "alone", False), True
    try:
        yield
    finally:
        _this_thread.alone = before


@functools.cache
def _pool(process_id: int, threads: int) -> ThreadPoolExecutor:
    """Keyed by process, since a forked child inherits a pool without its threads."""
    return ThreadPoolExecutor(threads, thread_name_prefix="kernel")


def run_in_threads(function: Callable[..., None], count: int, cells: int, *arguments: Any) -> None:
    """Call `function(start, stop, *arguments)` on slices that cover `range(count)`.

    `cells` is the size of the whole job.
    """
    threads = thread_count()
    alone = cells < _SMALL_JOB or getattr(_this_thread, "alone", False)
    slices = 1 if alone else min(threads, count)
    edges = [count * part // slices for part in range(slices + 1)]
    pool = _pool(os.getpid(), threads)
    others = [
        pool.submit(function, edges[part], edges[part + 1], *arguments) for part in range(1, slices)
    ]
    function(edges[0], edges[1], *arguments)
    for other in others:
        other.result()
