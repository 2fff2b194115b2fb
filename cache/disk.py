"""Bytes on disk, in a private folder of bounded size. Any trouble is just a miss."""

import contextlib
import hashlib
import logging
import os
import shutil
import sqlite3
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import diskcache
import platformdirs

SIZE_LIMIT = 2 * 2**30

_DIGEST_BYTES = 32
_RETRY_SECONDS = 5  # between attempts to open a cache that would not open
_ORPHAN_SECONDS = 600  # a younger file may belong to a write under way in another process

_log = logging.getLogger(__name__)

Result = TypeVar("Result")


def default_folder() -> Path:
    named = os.environ.get("CREDIT_CYCLES_CACHE")
    return Path(named).expanduser() if named else platformdirs.user_cache_path("credit-cycles")


def make_private(folder: Path) -> None:
    """Create `folder` for this user alone. Raises OSError if it is somebody else's."""
    folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    folder.mkdir(mode=0o700, exist_ok=True)
    if hasattr(os, "geteuid"):
        if folder.is_symlink() or folder.stat().st_uid != os.geteuid():
            raise PermissionError(f"{folder} is a link, or belongs to another user")
        if folder.stat().st_mode & 0o077:
            folder.chmod(0o700)


class _BytesOnly(diskcache.Disk):
    """diskcache unpickles whatever its database tells it to (CVE-2025-69872). This never does."""

    def get(self, key: Any, raw: bool) -> Any:
        return key

    def fetch(self, mode: int, filename: str, value: Any, read: bool) -> Any:
        if mode not in (diskcache.core.MODE_RAW, diskcache.core.MODE_BINARY):
            raise OSError("not bytes")  # which diskcache treats as a miss
        return super().fetch(mode, filename, value, read)


def _seal(key: str, payload: bytes) -> bytes:
    digest = hashlib.sha256(key.encode())
    digest.update(payload)
    return digest.digest()


class DiskStore:
    """Each entry is sealed with a digest of its key and content, so damage is always noticed."""

    def __init__(self, folder: Path, size_limit: int = SIZE_LIMIT) -> None:
        self.folder, self._size_limit = folder / "results", size_limit
        self._cache: diskcache.Cache | None = None
        self._lock = threading.Lock()
        self._next_attempt, self._warned = 0.0, False

    def get(self, key: str) -> bytes | None:
        sealed = self._guarded(lambda cache: cache.get(key))
        if not isinstance(sealed, bytes):
            return None
        payload = sealed[_DIGEST_BYTES:]
        return payload if sealed[:_DIGEST_BYTES] == _seal(key, payload) else None

    def put(self, key: str, payload: bytes) -> None:
        def write(cache: diskcache.Cache) -> None:
            cache.set(key, _seal(key, payload) + payload)
            cache.cull()

        self._guarded(write)

    def _guarded(self, action: Callable[[diskcache.Cache], Result]) -> Result | None:
        """Try `action`, and once more on a reopened cache; then do without the disk for a while."""
        if time.monotonic() < self._next_attempt:
            return None
        for _ in range(2):
            try:
                return action(self._open())
            except diskcache.Timeout:
                return None
            except Exception as error:  # damaged files raise all sorts, and none may reach a user
                trouble = error
                self._discard(wipe=_is_damage(error))
        self._next_attempt = time.monotonic() + _RETRY_SECONDS
        if not self._warned:
            self._warned = True
            _log.warning("Cannot use the cache in %s (%s); going on without.", self.folder, trouble)
        return None

    def _open(self) -> diskcache.Cache:
        with self._lock:
            if self._cache is None or not (self.folder / diskcache.core.DBNAME).exists():
                make_private(self.folder)
                self._cache = diskcache.Cache(
                    str(self.folder),
                    timeout=2,
                    disk=_BytesOnly,
                    size_limit=self._size_limit,
                    eviction_policy="least-recently-used",
                    cull_limit=0,
                    # A mapped file that is cut short kills the process, so map none.
                    sqlite_mmap_size=0,
                    sqlite_journal_mode="truncate",
                )
                self._remove_orphans()
            return self._cache

    def _remove_orphans(self) -> None:
        """Delete files left by a process that died while writing: no size limit counts them."""
        database = self.folder / diskcache.core.DBNAME
        with contextlib.closing(sqlite3.connect(database, timeout=2)) as connection:
            rows = connection.execute("SELECT filename FROM Cache WHERE filename IS NOT NULL")
            known = {self.folder / name for (name,) in rows}
        for path in set(self.folder.glob("*/*/*.val")) - known:
            with contextlib.suppress(OSError):
                if time.time() - path.stat().st_mtime > _ORPHAN_SECONDS:
                    path.unlink()

    def _discard(self, *, wipe: bool) -> None:
        with self._lock:
            if self._cache is not None:
                with contextlib.suppress(sqlite3.Error):
                    self._cache.close()
            self._cache = None
            if wipe:
                shutil.rmtree(self.folder, ignore_errors=True)


def _is_damage(error: Exception) -> bool:
    """A full, busy or read-only disk is no reason to throw good results away."""
    if isinstance(error, sqlite3.OperationalError):
        return "no such" in str(error)
    return not isinstance(error, OSError)
