"""A cache that was filled and then made read-only is read, and left exactly as it is."""

import os
import pickle

import diskcache
import pytest

from cache.disk import DiskStore
from cache.results import make_key
from tests.cache.support import (
    LARGE,
    SMALL,
    edit_database,
    posix_only,
    read_only,
    results_in,
    unexpected,
    value_files,
)

pytestmark = posix_only

STORED = {make_key("small"): SMALL, make_key("large"): LARGE}


@pytest.fixture
def folder(tmp_path):
    """Its name has the characters that mean something in SQLite's addresses."""
    folder = tmp_path / "a #1 100%? cache"
    results = results_in(folder)
    for key, value in STORED.items():
        results.get(key, lambda value=value: value)
    return folder


def state(folder):
    """A file's status time moves with any change to its content, its entries or its mode."""
    return {
        path: (path.stat().st_ctime_ns, path.stat().st_mode, path.is_file() and path.read_bytes())
        for path in (folder, *folder.rglob("*"))
    }


@pytest.mark.parametrize("mode", [0o700, 0o755], ids=["private", "as copied into an image"])
def test_it_is_read_and_nothing_is_written(folder, mode, caplog):
    for name in ("results", "locks"):
        (folder / name).chmod(mode)
    with read_only(folder):
        before, results = state(folder), results_in(folder, memory=1)
        assert results.get(make_key("new"), lambda: LARGE[::-1]) == LARGE[::-1]
        assert {key: results.get(key, unexpected) for key in STORED} == STORED
        assert not results.on_disk(make_key("new"))
        assert state(folder) == before
    (message,) = caplog.messages
    assert "kept in memory only" in message


def test_it_is_not_taken_for_one_that_works(folder):
    assert DiskStore(folder).works()
    with read_only(folder):
        assert not DiskStore(folder).works()


def test_nothing_is_unpickled(folder, monkeypatch):
    loaded = []
    for name in ("load", "loads"):
        monkeypatch.setattr(pickle, name, loaded.append)
    edit_database(folder, "UPDATE Cache SET mode = ?", diskcache.core.MODE_PICKLE)
    with read_only(folder):
        assert [results_in(folder).peek(key) for key in STORED] == [None, None]
    assert loaded == []


def test_damage_is_a_miss(folder):
    (stored,) = value_files(folder)
    stored.write_bytes(stored.read_bytes()[:-1])
    with read_only(folder):
        assert [results_in(folder).peek(key) for key in STORED] == [SMALL, None]
    (folder / "results" / "cache.db").write_bytes(LARGE)
    with read_only(folder):
        assert [results_in(folder).peek(key) for key in STORED] == [None, None]


def test_another_users_is_still_not_read(folder, monkeypatch):
    with read_only(folder):
        monkeypatch.setattr(os, "geteuid", lambda: folder.stat().st_uid + 1)
        assert [results_in(folder).peek(key) for key in STORED] == [None, None]
