"""`publish`: what it covers, and that it harms nothing. tests/browser uses the site."""

import json
import os
import re
import subprocess
import sys
from types import SimpleNamespace

import pytest

from cache import solutions
from cache.solutions import SolutionCache
from commands.dispatch import dispatch
from components.controls.panel import WHAT_IFS
from engine.base.errors import InvalidInput
from engine.experiments.policy import STOPS
from engine.experiments.sweeps.axes import Axis
from pages.server import tasks
from pages.server.publishing import coverage, edition, folder, solving
from pages.server.publishing.links import Link
from pages.server.site import TABS
from tests.commands.support import ROOT
from tests.publishing import packs_of, publish


def files(root):
    return {p.relative_to(root).as_posix(): p.read_bytes() for p in root.rglob("*") if p.is_file()}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    target = tmp_path_factory.mktemp("published") / "site"
    assert publish(target) == 0
    return target


def test_by_default_each_tab_has_the_stops_that_the_guide_lists():
    covered = coverage.site({})
    keys = {link.key for link in covered.links}
    thetas = [f"theta={theta}" for theta in (0, 0.5, 1, 1.5, 0.25, 0.75, 1.25, 2)]
    sides = [f"theta_{who}_macro=0&theta_{who}_micro=0" for who in ("firm", "lender")]
    on_all = [*thetas[:4], *sides, "gamma=0.4", "eta_k=5", "preset=aer2026&baseline=nber2021"]
    on_most = [f"{theta}&{side}" for theta in thetas for side in ("", *sides)]
    on_most += ["gamma=0.2", "eta_k=2.5", "phi=0.2", "eta_f=0.08", "eta_d=0.2", "lean=0.005"]
    levers = [f"{name}={stop}" for name, stops in STOPS.items() for stop in stops]
    for page in TABS:
        more = {"/policy": levers, "/surprises": ["surprise_when=bust"]}.get(page.path, on_most)
        assert [q for q in on_all + more if Link.read(page.path, f"{q}&v=4").key not in keys] == []
        assert Link.read(page.path, "theta=0.5&gamma=0.4&v=4").key not in keys
    shocks = [Link.read("/responses", f"shock={stop}&v=4").key for stop in covered.stops["shock"]]
    assert len(keys.intersection(shocks)) == 4
    assert {"/sandbox", "/maps", "/estimation"}.isdisjoint(covered.paths)


def test_vary_replaces_the_stops_with_every_combination_and_keeps_the_what_ifs():
    axes = [Axis.spanning("theta", (0.5, 1), 2), Axis.spanning("leverage_cap", (0.5, 1), 2)]
    covered = coverage.site({}, axes)
    keys = {link.key for link in covered.links}
    assert covered.stops == {"theta": [1.069, 0.5, 1], "leverage_cap": [None, 0.5, 1]}
    for query, is_there in {"theta=0.5&leverage_cap=1": 1, "theta=1": 1, "theta=0.3": 0}.items():
        assert (Link.read("/crisis", f"{query}&v=4").key in keys) == is_there
    assert all(coverage.what_if(covered.home, one).key in keys for one in WHAT_IFS.values())


def test_it_names_no_other_host_and_nothing_of_this_one(site):
    pages = {path: text.decode() for path, text in files(site).items() if path.endswith(".html")}
    assert pages.keys() == {"responses/index.html", "lessons/index.html"}
    assert not any(re.search(r'(src|href)="(?!data:)', page) for page in pages.values())
    packs = "".join(packs_of(site).values())
    assert str(site.parent) not in packs
    assert "olved ahead" in packs and "olved live" not in packs


def test_worker_processes_with_an_empty_cache_change_no_file(site, tmp_path):
    def times():
        return {file: file.stat().st_mtime_ns for file in site.rglob("*") if file.is_file()}

    again = "import pathlib, sys, tests.publishing as p; p.publish(pathlib.Path(sys.argv[1]))"
    elsewhere = os.environ | {"CREDIT_CYCLES_CACHE": str(tmp_path), "PYTHONHASHSEED": "random"}
    del elsewhere["CREDIT_CYCLES_WORKERS"]
    before, command = times(), [sys.executable, "-c", again, site]
    assert b"views are in" in subprocess.check_output(command, cwd=ROOT, env=elsewhere)
    assert times() == before


def test_views_share_scripts_if_they_are_many(site, tmp_path, monkeypatch):
    def views(folder):
        packs = packs_of(folder)
        (index,) = (json.loads(text) for text in packs.values() if '"counted":[[' in text)
        found = [view for page in index["views"].values() for view in page]
        scripts = {view["view"].partition("/")[0] for view in found}
        return len(scripts), [(v["query"], packs[v["view"]], packs[v["files"]]) for v in found]

    monkeypatch.setattr(edition, "MOST_SCRIPTS", 2)
    assert publish(tmp_path / "site") == 0
    (many, apart), (few, together) = views(site), views(tmp_path / "site")
    assert (many > 2, few, together) == (True, 2, apart)


@pytest.mark.parametrize("locked", ["site", "keys"])
def test_an_unwritable_folder_is_tried_once(tmp_path, monkeypatch, refusal, locked):
    """On Windows, `tempfile` takes that refusal for a clash of names, and tries almost for ever."""
    tries, usual = [], os.open

    def deny(path, *more, **named):
        if not str(path).startswith(str(tmp_path / locked)):
            return usual(path, *more, **named)
        tries.append(path)
        raise PermissionError(13, "Permission denied")

    site, keys, roster = tmp_path / "site", tmp_path / "keys", tmp_path / "class.csv"
    site.mkdir(), keys.mkdir(), roster.write_text("id\n1\n")
    monkeypatch.setattr(os, "open", deny)
    monkeypatch.setattr("tempfile._os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    said = refusal("publish", str(site), "--assign", str(roster), "--key", str(keys / "key.csv"))
    assert ("permission denied" in said, len(tries)) == (True, 1)


def test_a_second_run_solves_nothing_writes_the_same_and_keeps_what_others_added(
    site, monkeypatch, capsys
):
    (site / "CNAME").write_text("ours.example")
    before = files(site)
    monkeypatch.setattr(solutions, "solve_model", lambda *_: pytest.fail("It solved again."))
    assert publish(site) == 0
    assert files(site) == before
    assert capsys.readouterr().err.startswith("The site will have about")


@pytest.mark.parametrize(
    "place", [(solving, "view_key"), (edition, "render"), (edition, "published_shell")]
)
def test_an_interrupted_run_leaves_the_old_site_as_it_was(site, monkeypatch, place):
    def interrupt(*_):
        raise KeyboardInterrupt

    before = files(site)
    monkeypatch.setattr(*place, interrupt)
    with pytest.raises(KeyboardInterrupt):
        publish(site)
    assert files(site) == before


def test_a_new_site_is_usable_early_and_no_economy_is_solved_twice(tmp_path, monkeypatch):
    def noted(solver, economy_of):
        return lambda given, *more: solved.append(economy_of(given)) or solver(given, *more)

    def noting_views(target, content):
        install(target, content)
        (index,) = (json.loads(p) for p in packs_of(target).values() if '"counted":[[' in p)
        written.append({path: len(views) for path, views in index["views"].items()})

    solved, written, install = [], [], folder.install
    monkeypatch.setenv("CREDIT_CYCLES_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(tasks, "solve", noted(tasks.solve, lambda economy: economy))
    monkeypatch.setattr(
        solutions, "solve_model", noted(solutions.solve_model, lambda m: m.parameters)
    )
    monkeypatch.setattr(folder, "install", noting_views)
    assert publish(tmp_path / "site") == 0
    first, whole = written
    assert first["/lessons"] == whole["/lessons"] > 1
    assert 0 < first["/responses"] < whole["/responses"]
    assert len(solved) == len({*map(SolutionCache.key, solved)}) > 6


def test_while_files_are_written_every_page_finds_its_packs(tmp_path, monkeypatch):
    def version(name):
        return {
            f"packs/{name}": b"data",
            "index.html": name.encode(),
            f"{name}/index.html": name.encode(),
        }

    put, target = folder.put, tmp_path / "site"
    folder.install(target, version("old"))
    for last in range(4):
        written = iter(range(9))

        def fail(file, content, last=last, written=written):
            if next(written) == last:
                raise OSError(28, "No space left on device")
            put(file, content)

        with monkeypatch.context() as patch, pytest.raises(InvalidInput, match="no space left"):
            patch.setattr(folder, "put", fail)
            folder.install(target, version("new"))
        assert all(
            (target / "packs" / page.read_text()).exists() for page in target.rglob("*.html")
        )
    folder.install(target, version("new"))
    assert files(target).keys() == {*version("new"), folder.MANIFEST}
    assert not (target / "old").exists()


@pytest.mark.parametrize(
    "content",
    [
        {"notes.txt": "mine"},
        {"index.html": "mine", folder.MANIFEST: "{}"},
        {folder.MANIFEST: json.dumps({"format": "credit-cycles-site", "files": ["../outside"]})},
    ],
    ids=["other files", "another manifest", "a manifest that reaches outside"],
)
def test_a_folder_that_it_did_not_write_is_refused_at_once(tmp_path, capsys, content):
    for name, text in content.items():
        (tmp_path / name).write_text(text)
    assert dispatch(["publish", str(tmp_path)]) == 2
    assert "did not write" in capsys.readouterr().err
    assert files(tmp_path) == {name: text.encode() for name, text in content.items()}


def test_a_file_that_was_added_to_a_site_is_never_replaced(tmp_path):
    folder.install(tmp_path, {"index.html": b"ours"})
    (tmp_path / "extra.html").write_text("mine")
    with pytest.raises(InvalidInput, match=r"extra\.html is there already"):
        folder.install(tmp_path, {"index.html": b"new", "extra.html": b"new"})
    assert (tmp_path / "index.html").read_text() == "ours"


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["FILE"], "it is a file"),
        (["FILE/site"], "not a directory"),
        (["SITE", "--lesson", "FILE"], "FILE: "),
        (["SITE", "--lesson", "SITE"], "Cannot read"),
        (["SITE", "--vary", "thetta"], "not “thetta”"),
        (["SITE", "--vary", "lean=0:1"], "from 0 to 0.02"),
        (["SITE", "--set", "gamma=2"], "from 0 to 1"),
    ],
)
def test_bad_input_is_refused_before_any_work(tmp_path, monkeypatch, capsys, words, said):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "FILE").write_text("{}")
    assert dispatch(["publish", *words]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert said in line
    assert not (tmp_path / "SITE").exists()


def test_the_time_that_it_expects_follows_the_speed_of_this_machine(tmp_path, monkeypatch, capsys):
    def interrupt(*_):
        raise KeyboardInterrupt

    def minutes(seconds):
        monkeypatch.setattr(solving.Solving, "seconds_for_a_solve", lambda *_: seconds)
        with pytest.raises(KeyboardInterrupt):
            dispatch(["publish", str(tmp_path / "site"), "--vary", "theta=0:1:2"])
        return int(re.search(r"about (\d+) min on this machine", capsys.readouterr().err)[1])

    monkeypatch.setenv("CREDIT_CYCLES_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(solving.Solving, "run", interrupt)
    assert minutes(6) == pytest.approx(3 * minutes(2), abs=3)
