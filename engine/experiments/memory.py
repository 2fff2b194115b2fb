"""A memory of small measurements, for experiments that visit the same economies again and again."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import cachetools

Found = TypeVar("Found")

_CAPACITY = 20_000  # measurements, of about a kilobyte each


class Memory:
    """The measurements that were used last. Threads may share it."""

    def __init__(self, capacity: int = _CAPACITY) -> None:
        self._kept = cachetools.LRUCache[Hashable, Any](capacity)
        self._lock = threading.Lock()

    def recall(self, key: Hashable, measure: Callable[[], Found]) -> Found:
        """What `measure` returns, or returned before. `key` must hold all that it depends on."""
        with self._lock:
            if key in self._kept:
                return self._kept[key]
        found = measure()
        with self._lock:
            self._kept[key] = found
        return found
