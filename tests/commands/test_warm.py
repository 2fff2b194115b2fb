import io

import pytest

from cache import solutions
from cache.disk import DiskStore
from cache.workers import open_executor
from commands.dispatch import dispatch
from engine.base.errors import InvalidInput
from engine.experiments.study import Study
from pages.lessons import lesson_links
from pages.server import tasks, warming
from pages.server.ahead import Ahead
from pages.server.answers import Question, outcome
from pages.server.live import Views
from pages.server.views import compose
from pages.server.warming import MAIN_PAGES, class_links, warm

SMALL = "n_k=8&n_b=8&n_z=3&n_a=3"
LINKS = [(path, f"{SMALL}&theta={theta}") for path in MAIN_PAGES for theta in (0, 0.5)]


@pytest.fixture(autouse=True)
def _few_links(tmp_path, monkeypatch):
    monkeypatch.setenv("CREDIT_CYCLES_CACHE", str(tmp_path))
    monkeypatch.setattr(warming, "class_links", lambda *_: LINKS)


def quietly(task, share):
    pass


def test_the_real_plan_covers_the_class():
    links = class_links()
    wanted = [("/crisis", "preset=aer2026"), ("/", "theta=0.35"), ("/values", "theta=2")]
    wanted = [(path, f"{query}&v=4") for path, query in wanted]
    assert {*wanted, *lesson_links()} <= set(links)


def test_the_policy_tab_is_stored_with_its_examples():
    queries = ("", "leverage_cap=0.7&", "interest_deduction=0&", "lean=0.005&")
    assert {("/policy", f"{query}v=4") for query in queries} <= set(class_links())


def test_any_preset_and_any_slider_can_be_prepared():
    links = class_links({"preset": "aer2026"}, ["gamma"])
    assert ("/", "preset=aer2026&gamma=0.37&v=4") in links
    assert ("/", "preset=aer2026&theta_firm_macro=0&theta_firm_micro=0&v=4") in links
    with pytest.raises(InvalidInput, match="not “gama”"):
        class_links({}, ["gama"])


def test_each_economy_is_solved_once_and_afterwards_nothing_is_computed(
    tmp_path, capsys, monkeypatch
):
    def noted(model, on_round):
        solved.append(solutions.SolutionCache.key(model.parameters))
        return solve(model, on_round)

    solved, solve = [], solutions.solve_model
    monkeypatch.setattr(solutions, "solve_model", noted)
    assert dispatch(["warm"]) == 0
    assert "15 pages (15 new)" in capsys.readouterr().out
    assert len(solved) == len({*solved}) == 14
    assert [*tmp_path.glob("passing/**/*.val")] == []
    monkeypatch.setattr(tasks, "compose", lambda *_: pytest.fail("computed a view"))
    later = Views(DiskStore(tmp_path), open_executor(None))
    for path, query in LINKS:
        assert (
            outcome(later, Question(client="a", turn=1, path=path, query=query))["state"] == "done"
        )
    assert dispatch(["warm"]) == 0
    assert "15 pages (0 new)" in capsys.readouterr().out


def test_a_terminal_is_shown_the_progress(monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr("sys.stderr", terminal)
    monkeypatch.setattr(warming, "class_links", lambda *_: LINKS[:1])
    assert dispatch(["warm"]) == 0
    assert "| Drawing page" in terminal.getvalue()


def test_too_small_a_cache_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("CREDIT_CYCLES_CACHE", str(tmp_path / "of the workers"))
    with pytest.raises(InvalidInput, match=r"do not all fit|Cannot store"):
        warm(LINKS, DiskStore(tmp_path, size_limit=200_000), open_executor(None), quietly)


def test_an_unusable_cache_is_named(tmp_path, refusal):
    (tmp_path / "results").touch()
    assert f"Cannot store results in {tmp_path}" in refusal("warm")


def test_a_stored_view_that_cannot_be_read_is_drawn_again(tmp_path):
    order, disk = tasks.Order("/confidence", {}), DiskStore(tmp_path)
    disk.put(f"view:{order.key}", b"in another format")
    with Ahead(disk, open_executor(None)) as ahead:
        assert ahead.is_stored(order)
        assert ahead.view(order) == compose(order.page, Study({}))
