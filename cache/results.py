"""Memory above disk, and one computation per key across threads and processes."""

import contextlib
import hashlib
import json
import math
import threading
import time
import weakref
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

import cachetools
import filelock

from cache.disk import DiskStore, make_private
from engine.base.fingerprint import fingerprint
from engine.version import ENGINE_VERSION

Value = TypeVar("Value")

_PATIENCE = 0.05  # seconds between a waiter's checks that it is still wanted
_LONGEST_WAIT = 120  # seconds for another process, which may have been suspended
_FORMAT = fingerprint(Path(__file__).parent)


def make_key(*parts: object, made_by: str | None = None) -> str:
    """A digest of JSON data, of the code that stores results, and of the code that makes this one.

    That is the whole engine, unless `made_by` is the version of a part of it.
    """
    text = json.dumps([made_by or ENGINE_VERSION, _FORMAT, *parts], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()


@dataclass(frozen=True)
class Kind(Generic[Value]):
    """One type of result: its form on disk, and how many bytes of it to keep in memory."""

    name: str
    dump: Callable[[Value], bytes]
    load: Callable[[bytes], Value]
    size: Callable[[Value], int]
    memory: int
    is_large: bool = False
    """Memory is then cut to its size before another is made, and holds that one besides."""


class Results(Generic[Value]):
    """A computation may ask for results of another kind, but not of its own."""

    def __init__(self, kind: Kind[Value], disk: DiskStore) -> None:
        self._kind, self._disk = kind, disk
        room = math.inf if kind.is_large else kind.memory
        self._memory = cachetools.LRUCache[str, Value](room, getsizeof=kind.size)
        self._guard = threading.Lock()
        self._turns = weakref.WeakValueDictionary[str, threading.Semaphore]()

    def peek(self, key: str) -> Value | None:
        """The stored value, if there is one."""
        with self._guard:
            value = self._memory.get(key)
        if value is None and (payload := self._disk.get(f"{self._kind.name}:{key}")):
            self.make_room()
            with contextlib.suppress(Exception):  # written in another format, so a miss
                value = self._remember(key, self._kind.load(payload))
        return value

    def on_disk(self, key: str) -> bool:
        """Whether another process would find it, intact. Asking counts as a use."""
        return self._disk.get(f"{self._kind.name}:{key}") is not None

    def get(
        self, key: str, compute: Callable[[], Value], waiting: Callable[[], None] = lambda: None
    ) -> Value:
        """The stored value, or `compute()`. `waiting` is called while another is computing it."""
        if (value := self.peek(key)) is not None:
            return value
        with self._turn_among_threads(key, waiting), self._turn_among_processes(key, waiting):
            if (value := self.peek(key)) is None:
                self.make_room()
                value = self._remember(key, compute())
                self._disk.put(f"{self._kind.name}:{key}", self._kind.dump(value))
            return value

    def make_room(self) -> None:
        """A result that is still in use stays, since dropping it would free nothing."""
        in_use: dict[str, Value] = {}
        with self._guard:
            room = self._kind.memory
            while self._memory and self._memory.currsize > room:
                key, value = self._memory.popitem()
                size, reference = self._kind.size(value), weakref.ref(value)
                del value
                if (kept := reference()) is not None:
                    in_use[key], room = kept, room - size
            self._memory.update(in_use)

    def _remember(self, key: str, value: Value) -> Value:
        with self._guard, contextlib.suppress(ValueError):  # larger than the whole layer
            self._memory[key] = value
        return value

    @contextlib.contextmanager
    def _turn_among_threads(self, key: str, waiting: Callable[[], None]) -> Iterator[None]:
        with self._guard:
            turn = self._turns.setdefault(key, threading.Semaphore())
        while not turn.acquire(timeout=_PATIENCE):
            waiting()
        try:
            yield
        finally:
            turn.release()

    @contextlib.contextmanager
    def _turn_among_processes(self, key: str, waiting: Callable[[], None]) -> Iterator[None]:
        """The system frees a file lock when its holder dies. Without a usable disk, go ahead."""
        folder = self._disk.folder.with_name("locks")
        # Keys share 4,096 files, so that the folder stays bounded.
        lock = filelock.FileLock(folder / f"{self._kind.name}-{key[:3]}")
        deadline = time.monotonic() + _LONGEST_WAIT
        while time.monotonic() < deadline:
            try:
                make_private(folder)
                lock.acquire(timeout=_PATIENCE, poll_interval=0.01)
            except filelock.Timeout:
                waiting()
                continue
            except (OSError, NotImplementedError):
                pass
            break
        try:
            yield
        finally:
            with contextlib.suppress(OSError):
                lock.release()
