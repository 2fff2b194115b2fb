"""Bytes on disk, in a private folder of bounded size. Any trouble is just a miss.

A folder that cannot be written to is still read.
"""

import contextlib
import hashlib
import logging
import os
import sqlite3
import stat
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import diskcache
import platformdirs

from cache.database import WAIT_SECONDS, BytesOnly, Locked, open_database

SIZE_LIMIT = 5 * 2**30

_DIGEST_BYTES = 32
_RETRY_SECONDS = 5  # between attempts to open a cache that would not open, or was locked
_ORPHAN_SECONDS = 600  # a younger file may belong to a write under way in another process
_VALUE_FILES = "*/*/*.val"
_ABSENT = object()
_NOT_DAMAGE = tuple(
    f"SQLITE_{name}" for name in ("BUSY", "CANTOPEN", "FULL", "IOERR", "LOCKED", "PERM", "READONLY")
)

_log = logging.getLogger(__name__)

Result = TypeVar("Result")


def default_folder() -> Path:
    if named := os.environ.get("CREDIT_CYCLES_CACHE"):
        return Path(os.path.expanduser(named))  # noqa: PTH111 (Path's raises on an unknown user)
    return platformdirs.user_cache_path("credit-cycles")


def make_private(folder: Path) -> None:
    """Create `folder` for this user alone. Raises OSError if it is somebody else's."""
    folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    folder.mkdir(mode=0o700, exist_ok=True)
    _require_own(folder)
    if hasattr(os, "geteuid") and (mode := folder.stat().st_mode) & 0o077:
        if not mode & stat.S_IWUSR:  # which a new mode would undo
            raise PermissionError(f"{folder} is read-only")
        folder.chmod(0o700)


def _require_own(folder: Path) -> None:
    if hasattr(os, "geteuid") and (folder.is_symlink() or folder.stat().st_uid != os.geteuid()):
        raise PermissionError(f"{folder} is a link, or belongs to another user")


def _seal(key: str, payload: bytes) -> bytes:
    digest = hashlib.sha256(key.encode())
    digest.update(payload)
    return digest.digest()


class DiskStore:
    """Each entry is sealed with a digest of its key and content, so damage is always noticed."""

    def __init__(self, folder: Path, size_limit: int = SIZE_LIMIT) -> None:
        self.folder, self.size_limit = folder / "results", size_limit
        self._cache: diskcache.Cache | None = None
        self._database, self._opened = self.folder / diskcache.core.DBNAME, 0
        self._lock = threading.Lock()
        self._next_attempt, self._warned = {"read": 0.0, "write": 0.0}, False

    def get(self, key: str) -> bytes | None:
        sealed = self._guarded("read", lambda cache: cache.get(key, _ABSENT)) or self._look(key)
        if not isinstance(sealed, bytes):
            return None
        payload = sealed[_DIGEST_BYTES:]
        return payload if sealed[:_DIGEST_BYTES] == _seal(key, payload) else None

    def put(self, key: str, payload: bytes) -> None:
        self._write(key, payload)

    def works(self) -> bool:
        """Whether it can be written to, and what is written can be read back."""
        return self._write("probe", b"probe") and self.get("probe") == b"probe"

    def clear(self) -> None:
        self._discard(wipe=True)

    def _write(self, key: str, payload: bytes) -> bool:
        def write(cache: diskcache.Cache) -> bool:
            cache.set(key, b"".join((_seal(key, payload), payload)))  # unlike +, lets threads run
            cache.cull()
            return True

        return bool(self._guarded("write", write))

    def _look(self, key: str) -> object:
        """Read without diskcache, which writes whenever it opens a cache or finds an entry."""
        with contextlib.suppress(Exception):  # as in `_guarded`
            _require_own(self.folder)
            address = f"{self._database.absolute().as_uri()}?mode=ro"
            with contextlib.closing(sqlite3.connect(address, timeout=0.1, uri=True)) as connection:
                query = "SELECT mode, filename, value FROM Cache WHERE key = ? AND raw = 1"
                row = connection.execute(query, (key,)).fetchone()
            return row and BytesOnly(str(self.folder)).fetch(row[0], row[1], row[2], read=False)
        return None

    def _guarded(self, use: str, action: Callable[[diskcache.Cache], Result]) -> Result | None:
        """Try `action`, and once more on a reopened cache; then give up this `use` for a while."""
        if time.monotonic() < self._next_attempt[use]:
            return None
        for _ in range(2):
            try:
                return action(self._open())
            except (diskcache.Timeout, Locked):  # waiting again would cost more than solving
                self._next_attempt = dict.fromkeys(
                    ("read", "write"), time.monotonic() + _RETRY_SECONDS
                )
                return None
            except Exception as error:  # damaged files raise all sorts, and none may reach a user
                trouble = error
                self._discard(wipe=_is_damage(error))
        self._next_attempt[use] = time.monotonic() + _RETRY_SECONDS
        if not self._warned:
            self._warned = True
            _log.warning(
                "Cannot store results in %s (%s); new ones are kept in memory only.",
                self.folder,
                trouble,
            )
        return None

    def _open(self) -> diskcache.Cache:
        with self._lock:
            if self._cache is None or self._was_replaced():
                make_private(self.folder)
                self._cache = open_database(self.folder, self.size_limit)
                self._opened = self._database.stat().st_ino
                self._remove_orphans()
            return self._cache

    def _was_replaced(self) -> bool:
        return not self._database.exists() or self._database.stat().st_ino != self._opened

    def _remove_orphans(self) -> None:
        """Delete files left by a process that died while writing: no size limit counts them."""
        with contextlib.closing(
            sqlite3.connect(self._database, timeout=WAIT_SECONDS)
        ) as connection:
            rows = connection.execute("SELECT filename FROM Cache WHERE filename IS NOT NULL")
            known = {self.folder / name for (name,) in rows}
        for path in set(self.folder.glob(_VALUE_FILES)) - known:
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
                self._remove_own_files()

    def _remove_own_files(self) -> None:
        """Not the whole folder: the user may have named one that already had `results` in it."""
        with contextlib.suppress(OSError):
            for pattern in (f"{self._database.name}*", _VALUE_FILES):
                for path in list(self.folder.glob(pattern)):
                    path.unlink(missing_ok=True)


def _is_damage(error: BaseException) -> bool:
    """A full, busy or read-only disk is no reason to throw good results away."""
    if isinstance(error, OSError | MemoryError):
        return False
    if getattr(error, "sqlite_errorname", "").startswith(_NOT_DAMAGE):
        return False
    # After a failed write, diskcache's rollback can raise an error of its own.
    return not isinstance(error.__context__, sqlite3.Error) or _is_damage(error.__context__)
