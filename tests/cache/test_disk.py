import os
import pickle
import shutil
import stat
from pathlib import Path

import diskcache
import platformdirs
import pytest

from cache.disk import DiskStore, default_folder
from tests.cache.support import LARGE, SMALL, edit_database, full_disk, posix_only, value_files


@pytest.mark.parametrize("payload", [SMALL, LARGE], ids=["small", "large"])
def test_bytes_outlive_the_store(tmp_path, payload):
    DiskStore(tmp_path).put("key", payload)
    assert DiskStore(tmp_path).get("key") == payload
    assert DiskStore(tmp_path).get("other") is None


def test_the_environment_names_the_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("CREDIT_CYCLES_CACHE", str(tmp_path))
    assert default_folder() == tmp_path
    monkeypatch.setenv("CREDIT_CYCLES_CACHE", "~/somewhere")
    assert default_folder() == Path.home() / "somewhere"
    monkeypatch.setenv("CREDIT_CYCLES_CACHE", "")
    assert default_folder() == platformdirs.user_cache_path("credit-cycles")


def test_the_home_of_an_unknown_user_is_just_a_name(monkeypatch):
    monkeypatch.setenv("CREDIT_CYCLES_CACHE", "~no-such-user/cache")
    assert default_folder().name == "cache"


def test_the_size_is_bounded_and_what_is_in_use_stays(tmp_path):
    limit = 30 * len(LARGE)
    store = DiskStore(tmp_path, limit)
    store.put("favourite", LARGE)
    for number in range(70):
        store.put(str(number), LARGE)
        assert store.get("favourite") == LARGE
        assert sum(p.stat().st_size for p in tmp_path.rglob("*") if p.is_file()) <= limit
    assert store.get("0") is None
    assert store.get("69") == LARGE


def test_files_abandoned_long_ago_are_removed(tmp_path):
    DiskStore(tmp_path).put("key", LARGE)
    (stored,) = value_files(tmp_path)
    abandoned, being_written = stored.with_name("old.val"), stored.with_name("new.val")
    abandoned.touch()
    being_written.touch()
    for path in (stored, abandoned):
        os.utime(path, (0, 0))
    assert DiskStore(tmp_path).get("key") == LARGE
    assert set(value_files(tmp_path)) == {stored, being_written}


def test_a_full_disk_keeps_its_results_and_gains_no_litter(tmp_path):
    store = DiskStore(tmp_path)
    store.put("old", LARGE)
    with full_disk(room=2 * len(LARGE)):
        store.put("new", 3 * LARGE)
        assert store.get("new") is None
        assert store.get("old") == LARGE
    assert len(value_files(tmp_path)) == 1


@posix_only
def test_a_store_follows_a_folder_that_another_has_rebuilt(tmp_path):
    store = DiskStore(tmp_path)
    store.put("old", SMALL)
    shutil.rmtree(store.folder)
    DiskStore(tmp_path).put("new", SMALL)
    assert store.get("new") == SMALL


def test_mending_spares_files_that_are_not_the_caches(tmp_path):
    store = DiskStore(tmp_path)
    store.folder.mkdir()
    (store.folder / "thesis.csv").write_text("years of work")
    (store.folder / "cache.db").write_bytes(LARGE)
    store.put("key", SMALL)
    assert store.get("key") == SMALL
    assert (store.folder / "thesis.csv").read_text() == "years of work"


def test_a_database_that_cannot_grow_is_not_taken_for_damaged(tmp_path):
    store = DiskStore(tmp_path)
    store.put("old", LARGE)
    edit_database(tmp_path, "INSERT INTO Settings VALUES ('sqlite_max_page_count', 1)")
    DiskStore(tmp_path).put("new", LARGE[:30_000])
    assert DiskStore(tmp_path).get("new") is None
    assert DiskStore(tmp_path).get("old") == LARGE


def test_an_entry_filed_under_the_wrong_key_is_a_miss(tmp_path):
    DiskStore(tmp_path).put("right", SMALL)
    edit_database(tmp_path, "UPDATE Cache SET key = 'wrong'")
    assert DiskStore(tmp_path).get("wrong") is None


class _LeavesATrace:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


def test_nothing_is_unpickled(tmp_path):
    trace, store = tmp_path / "trace", DiskStore(tmp_path)
    store.put("key", SMALL)
    planted = pickle.dumps(_LeavesATrace(trace))
    edit_database(
        tmp_path, "UPDATE Cache SET mode = ?, value = ?", diskcache.core.MODE_PICKLE, planted
    )
    assert store.get("key") is None
    assert not trace.exists()

    with diskcache.Cache(store.folder, sqlite_journal_mode="truncate") as ordinary:
        ordinary.get("key")
    assert trace.exists()


@posix_only
@pytest.mark.parametrize("existing", [False, True])
def test_the_folder_is_private(tmp_path, existing):
    store = DiskStore(tmp_path / "cache")
    if existing:
        store.folder.mkdir(parents=True)
        store.folder.chmod(0o777)
    store.put("key", SMALL)
    assert stat.S_IMODE(store.folder.stat().st_mode) == 0o700


@posix_only
def test_another_users_folder_is_neither_read_nor_written(tmp_path, monkeypatch):
    DiskStore(tmp_path).put("key", LARGE)
    monkeypatch.setattr(os, "geteuid", lambda: tmp_path.stat().st_uid + 1)
    assert DiskStore(tmp_path).get("key") is None
    DiskStore(tmp_path).put("other", LARGE)
    assert len(value_files(tmp_path)) == 1


@posix_only
def test_a_link_in_place_of_the_folder_is_not_followed(tmp_path):
    store, elsewhere = DiskStore(tmp_path), tmp_path / "elsewhere"
    elsewhere.mkdir()
    store.folder.symlink_to(elsewhere)
    store.put("key", LARGE)
    assert list(elsewhere.iterdir()) == []


def test_an_unusable_folder_is_reported_once_and_tried_again(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr("cache.disk._RETRY_SECONDS", 0)
    store = DiskStore(tmp_path)
    store.folder.write_text("in the way")
    for _ in range(3):
        store.put("key", SMALL)
    (message,) = caplog.messages
    assert str(store.folder) in message

    store.folder.unlink()
    store.put("key", SMALL)
    assert store.get("key") == SMALL
