"""diskcache, with its surprises taken out.

As it comes, it unpickles what it reads, waits a minute for a lock whatever its `timeout` says, and
takes `$NAME` in a folder's name for a variable.
"""

import hashlib
import io
import os
import sqlite3
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import diskcache

WAIT_SECONDS = 2  # for another process to release the database


class BytesOnly(diskcache.Disk):
    """diskcache unpickles whatever its database tells it to (CVE-2025-69872). This never does."""

    def get(self, key: Any, raw: bool) -> Any:
        return key

    def fetch(self, mode: int, filename: str, value: Any, read: bool) -> Any:
        if mode not in (diskcache.core.MODE_RAW, diskcache.core.MODE_BINARY):
            raise OSError("not bytes")  # which diskcache treats as a miss
        return super().fetch(mode, filename, value, read)

    def _write(self, full_path: str, content: io.BytesIO, *arguments: Any) -> Any:
        try:  # in one piece, since diskcache would write binary data a "line" at a time
            return super()._write(full_path, [content.getvalue()], *arguments)
        except OSError:
            self.remove(full_path)  # or the part that was written keeps a full disk full
            raise


class Locked(sqlite3.OperationalError):
    """diskcache tidies up after this as after any other lock, but does not try again."""


class _Impatient(diskcache.Cache):
    @property
    def _sql(self) -> Callable[..., Any]:
        """Every statement goes through this, and each loop of retries asks for it once."""
        execute, deadline = super()._sql, None

        def run(*statement: Any) -> Any:
            nonlocal deadline
            deadline = deadline or time.monotonic() + WAIT_SECONDS
            try:
                cursor = execute(*statement)
            except sqlite3.OperationalError as error:
                if str(error) == "database is locked" and time.monotonic() >= deadline:
                    raise Locked("another process has locked the database") from None
                raise
            deadline = None
            return cursor

        return run


def _literally(folder: Path) -> str:
    """What to tell diskcache, so that it arrives at `folder`. It expands a variable only once."""
    name = str(folder.absolute())
    if os.path.expandvars(name) == name:
        return name
    variable = f"CREDIT_CYCLES_FOLDER_{hashlib.sha256(os.fsencode(name)).hexdigest()[:16].upper()}"
    os.environ[variable] = name
    return f"${variable}"


def open_database(folder: Path, size_limit: int) -> diskcache.Cache:
    """The cache in `folder`. Raises `Locked` if another process keeps it for too long."""
    return _Impatient(
        _literally(folder),
        timeout=WAIT_SECONDS,
        disk=BytesOnly,
        size_limit=size_limit,
        eviction_policy="least-recently-used",
        cull_limit=0,
        # A mapped file that is cut short kills the process, so map none.
        sqlite_mmap_size=0,
        sqlite_journal_mode="truncate",
    )
