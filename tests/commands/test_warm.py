import io

import pytest

from cache import solutions
from cache.disk import DiskStore
from commands.dispatch import dispatch
from engine import solve
from engine.base.errors import InvalidInput
from engine.experiments.study import Study
from engine.model.holders import solution_key
from pages.lessons import lesson_links
from pages.server import views, warming
from pages.server.answers import Question, outcome
from pages.server.warming import MAIN_PAGES, Plan, class_links, warm

SMALL = "n_k=8&n_b=8&n_z=3&n_a=3"
LINKS = [(path, f"{SMALL}&theta={theta}") for path in MAIN_PAGES for theta in (0, 0.5)]


@pytest.fixture(autouse=True)
def _few_links(tmp_path, monkeypatch):
    monkeypatch.setenv("CREDIT_CYCLES_CACHE", str(tmp_path))
    monkeypatch.setattr(warming, "class_links", lambda *_: LINKS)


def quietly(task, share):
    pass


def test_the_real_plan_covers_the_class_and_fits(tmp_path):
    links = class_links()
    wanted = [("/crisis", "preset=aer2026"), ("/", "theta=0.35"), ("/values", "theta=2")]
    wanted = [(path, f"{query}&v=4") for path, query in wanted]
    assert {*wanted, *lesson_links()} <= set(links)
    assert Plan.of(links).size < DiskStore(tmp_path).size_limit


def test_the_policy_tab_is_stored_with_its_examples_and_solves_only_what_is_listed(tmp_path):
    queries = ("", "leverage_cap=0.7&", "interest_deduction=0&", "lean=0.005&")
    assert {("/policy", f"{query}v=4") for query in queries} <= set(class_links())
    # A recovery rate of its own, or the page might remember its economies from another test.
    plan = Plan.of([("/policy", f"{SMALL}&gamma=0.313&interest_deduction=0")])
    ((page, values),), solved = plan.views, []

    def solver(parameters, on_round):
        solved.append(solution_key(parameters))
        return solve(parameters)

    views.compose(page, Study(values, solver))
    assert sorted(map(str, solved)) == sorted(str(solution_key(one)) for one in plan.economies)


def test_any_preset_and_any_slider_can_be_prepared():
    links = class_links({"preset": "aer2026"}, ["gamma"])
    assert ("/", "preset=aer2026&gamma=0.37&v=4") in links
    assert ("/", "preset=aer2026&theta_firm_macro=0&theta_firm_micro=0&v=4") in links
    with pytest.raises(InvalidInput, match="not “gama”"):
        class_links({}, ["gama"])


def test_afterwards_nothing_is_computed(tmp_path, capsys, monkeypatch):
    assert dispatch(["warm"]) == 0
    assert "14 economies (14 new) and 15 pages (15 new)" in capsys.readouterr().out
    monkeypatch.setattr(views, "compose", lambda *_: pytest.fail("computed a view"))
    monkeypatch.setattr(solutions, "solve_model", lambda *_: pytest.fail("solved"))
    later = views.Views(DiskStore(tmp_path))
    for path, query in LINKS:
        assert (
            outcome(later, Question(client="a", turn=1, path=path, query=query))["state"] == "done"
        )
    assert dispatch(["warm"]) == 0
    assert "14 economies (0 new) and 15 pages (0 new)" in capsys.readouterr().out


def test_the_list_of_economies_is_all_that_the_main_pages_solve(tmp_path, monkeypatch):
    plan, disk = Plan.of(LINKS), DiskStore(tmp_path)
    warm(Plan(plan.economies, []), disk, quietly)
    stored = sum(path.stat().st_size for path in tmp_path.rglob("*.val"))
    assert stored == pytest.approx(Plan(plan.economies, []).size, rel=0.2)
    monkeypatch.setattr(solutions, "solve_model", lambda *_: pytest.fail("solved"))
    assert warm(plan, disk, quietly) == Plan([], plan.views)


def test_a_terminal_is_shown_the_progress(monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr("sys.stderr", terminal)
    monkeypatch.setattr(warming, "class_links", lambda *_: LINKS[:1])
    assert dispatch(["warm"]) == 0
    assert "| Solving economy" in terminal.getvalue()


def test_too_small_a_cache_is_named(tmp_path, monkeypatch):
    plan, disk = Plan.of(LINKS), DiskStore(tmp_path, size_limit=500_000)
    with pytest.raises(InvalidInput, match="the cache's limit"):
        warm(plan, disk, quietly)
    monkeypatch.setattr(Plan, "size", 0)  # as if the estimate were wrong
    with pytest.raises(InvalidInput, match=r"do not all fit|Cannot store"):
        warm(plan, disk, quietly)


def test_an_unusable_cache_is_named(tmp_path, refusal):
    (tmp_path / "results").touch()
    assert f"Cannot store results in {tmp_path}" in refusal("warm")
