"""Simple results to store, and real trouble for the disk that holds them."""

import contextlib
import ctypes
import os
import sqlite3
import sys

import pytest

from cache.disk import DiskStore
from cache.results import Kind, Results

HUNG = 120
"""Seconds after which a wait has failed. No test passes by waiting this long."""

LARGE = bytes(range(256)) * 400  # diskcache gives it a file of its own
SMALL = b"kept in the database itself"

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions and limits")


def results_in(folder, memory=2**20, name="bytes"):
    return Results(Kind(name, bytes, bytes, len, memory), DiskStore(folder))


def unexpected():
    pytest.fail("computed a result that was stored")


def value_files(folder):
    return list(folder.rglob("*.val"))


def edit_database(folder, statement, *values):
    with contextlib.closing(sqlite3.connect(folder / "results" / "cache.db")) as connection:
        connection.execute(statement, values)
        connection.commit()


@contextlib.contextmanager
def full_disk(room=0):
    """Writes fail beyond the first `room` bytes of any file, for root too."""
    resource = pytest.importorskip("resource")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@contextlib.contextmanager
def read_only(folder):
    modes = {path: path.stat().st_mode for path in [folder, *folder.rglob("*")]}
    try:
        for path, mode in modes.items():
            path.chmod(mode & ~0o222)
        with _bound_by_permissions():
            with pytest.raises(PermissionError):
                (folder / "probe").touch()
            yield
    finally:
        for path, mode in modes.items():
            path.chmod(mode)


@contextlib.contextmanager
def _bound_by_permissions():
    """Root ignores permissions, unless this thread sets aside the capability to do so."""
    if os.geteuid() != 0:
        yield
        return
    if sys.platform != "linux":
        pytest.skip("root cannot be bound by permissions here")
    libc, version_3, dac_override = ctypes.CDLL(None), 0x20080522, 1 << 1
    header, sets = (ctypes.c_uint32 * 2)(version_3, 0), (ctypes.c_uint32 * 6)()
    assert libc.capget(header, sets) == 0
    effective = sets[0]
    sets[0] &= ~dac_override
    assert libc.capset(header, sets) == 0
    try:
        yield
    finally:
        sets[0] = effective
        libc.capset(header, sets)
