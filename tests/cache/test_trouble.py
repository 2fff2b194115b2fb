"""A damaged, deleted, full or read-only cache costs time and nothing else."""

import contextlib
import random
import shutil
import sqlite3
import time
from pathlib import Path

import pytest

from cache import database
from cache.disk import DiskStore
from cache.results import Kind, Results, make_key
from tests.cache.support import (
    LARGE,
    SMALL,
    edit_database,
    full_disk,
    posix_only,
    read_only,
    results_in,
    unexpected,
    value_files,
)

ANSWERS = {make_key("small"): SMALL, make_key("large"): LARGE, make_key("other"): LARGE[::-1]}


def ask_all(results):
    return {key: results.get(key, lambda key=key: ANSWERS[key]) for key in ANSWERS}


def rewrite(pattern, change):
    def damage(folder):
        paths = list(folder.rglob(pattern))
        assert paths
        for path in paths:
            path.write_bytes(change(path.read_bytes()))

    return damage


def swap_files(folder):
    first, second = value_files(folder)
    content = first.read_bytes()
    first.write_bytes(second.read_bytes())
    second.write_bytes(content)


def block_locks(folder):
    shutil.rmtree(folder / "locks")
    (folder / "locks").touch()
    shutil.rmtree(folder / "results")


DAMAGE = {
    "files cut short": rewrite("*.val", lambda data: data[:-1]),
    "files emptied": rewrite("*.val", lambda data: b""),
    "a bit flipped": rewrite("*.val", lambda data: data[:-1] + bytes([data[-1] ^ 1])),
    "files swapped": swap_files,
    "files deleted": lambda folder: [path.unlink() for path in value_files(folder)],
    "database cut short": rewrite("cache.db", lambda data: data[:5000]),
    "database emptied": rewrite("cache.db", lambda data: b""),
    "database overwritten": rewrite("cache.db", lambda data: b"x" * len(data)),
    "database deleted": lambda folder: (folder / "results" / "cache.db").unlink(),
    "table dropped": lambda folder: edit_database(folder, "DROP TABLE Cache"),
    "column renamed": lambda folder: edit_database(folder, "ALTER TABLE Cache RENAME tag TO x"),
    "values changed": lambda folder: edit_database(folder, "UPDATE Cache SET value = 7"),
    "file names lost": lambda folder: edit_database(folder, "UPDATE Cache SET filename = NULL"),
    "settings garbled": lambda folder: edit_database(folder, "UPDATE Settings SET value = 'x y'"),
    "locks blocked": block_locks,
    "folder deleted": shutil.rmtree,
}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("in_use", [False, pytest.param(True, marks=posix_only)])
def test_damage_gives_right_answers_and_is_mended(tmp_path, damage, in_use):
    results = results_in(tmp_path, memory=1)
    ask_all(results)
    if not in_use:
        results = results_in(tmp_path, memory=1)
    DAMAGE[damage](tmp_path)
    assert ask_all(results) == ANSWERS

    ask_all(results_in(tmp_path))
    later = results_in(tmp_path)
    assert {key: later.get(key, unexpected) for key in ANSWERS} == ANSWERS


@pytest.mark.parametrize("seed", range(20))
def test_random_damage_to_the_database_gives_right_answers(tmp_path, seed):
    ask_all(results_in(tmp_path))
    file, probability = tmp_path / "results" / "cache.db", random.Random(seed)
    data = bytearray(file.read_bytes())
    for position in probability.sample([at for at, byte in enumerate(data) if byte], 1 + seed // 2):
        data[position] = probability.randrange(256)
    file.write_bytes(data)
    assert ask_all(results_in(tmp_path)) == ANSWERS


def test_an_entry_that_cannot_be_loaded_is_computed_again(tmp_path):
    key = make_key("number")
    results_in(tmp_path, name="number").get(key, lambda: b"written in another format")
    numbers = Kind("number", lambda number: b"%d" % number, int, lambda number: 1, memory=9)
    assert Results(numbers, DiskStore(tmp_path)).get(key, lambda: 42) == 42
    assert Results(numbers, DiskStore(tmp_path)).get(key, unexpected) == 42


@posix_only
@pytest.mark.parametrize("trouble", [read_only, lambda _: full_disk()], ids=["read-only", "full"])
@pytest.mark.parametrize("state", ["empty", "filled", "in use"])
def test_an_unwritable_cache_gives_right_answers_and_loses_none(tmp_path, trouble, state):
    old, results = make_key("old"), results_in(tmp_path)
    if state != "empty":
        (results if state == "in use" else results_in(tmp_path)).get(old, lambda: LARGE)
    with trouble(tmp_path):
        assert ask_all(results) == ANSWERS
        assert {key: results.get(key, unexpected) for key in ANSWERS} == ANSWERS

    later = results_in(tmp_path)
    assert later.peek(make_key("large")) is None  # so the disk really did refuse
    assert later.peek(old) == (None if state == "empty" else LARGE)


@posix_only
def test_the_folder_may_vanish_during_a_computation(tmp_path):
    def compute():
        shutil.rmtree(tmp_path)
        return LARGE

    assert results_in(tmp_path).get(make_key(), compute) == LARGE
    assert results_in(tmp_path).peek(make_key()) == LARGE


@pytest.mark.parametrize("state", ["closed", "in use"])
def test_a_locked_cache_is_a_miss_and_loses_nothing(tmp_path, monkeypatch, state):
    monkeypatch.setattr(database, "WAIT_SECONDS", 0.05)
    slept, store = [], DiskStore(tmp_path)
    (store if state == "in use" else DiskStore(tmp_path)).put("old", LARGE)
    monkeypatch.setattr(time, "sleep", lambda pause, sleep=time.sleep: slept.append(sleep(pause)))
    with contextlib.closing(sqlite3.connect(store.folder / "cache.db")) as holder:
        holder.execute("BEGIN EXCLUSIVE")
        assert store.get("old") is None
        store.put("new", SMALL)
    assert len(slept) < 500  # left to itself, diskcache tries every millisecond for two minutes
    assert DiskStore(tmp_path).get("old") == LARGE


@pytest.mark.parametrize("name", ["$HOME", "a${PATH}b", "%PATH%", "~", "a?b#c"])
def test_a_folders_name_is_taken_letter_for_letter(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    DiskStore(Path(name)).put("key", LARGE)
    assert DiskStore(Path(name)).get("key") == LARGE
    assert [*tmp_path.iterdir()] == [tmp_path / name]
    assert len(value_files(tmp_path / name)) == 1
