"""Keep the C library from holding on to memory that the server has freed.

glibc gives threads separate heaps, or arenas, up to eight for each core. What a solve frees in one
cannot serve a solve in another, so each grows to the size of the largest job that it has ever run.
Other C libraries lack these functions, and then nothing here does anything.
"""

import ctypes
import functools
import os

_M_ARENA_MAX = -8  # from <malloc.h>


@functools.cache
def _glibc() -> ctypes.CDLL | None:
    try:
        return ctypes.CDLL(None) if os.confstr("CS_GNU_LIBC_VERSION") else None
    except (AttributeError, OSError, ValueError):  # Windows, macOS and musl, in one way or another
        return None


def share_one_heap() -> None:
    """Make the threads that start from now on allocate from one heap.

    They seldom wait for it, since Python's own lock already makes them take turns to allocate.
    """
    if library := _glibc():
        library.mallopt(_M_ARENA_MAX, 1)


def return_freed_memory() -> None:
    """Give the heap's free pages back to the system.

    This is for the end of a job. Within one, the next array would only have to fetch them again.
    """
    if library := _glibc():
        library.malloc_trim(ctypes.c_size_t(0))
