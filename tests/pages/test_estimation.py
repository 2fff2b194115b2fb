import re
import shlex

import pytest

from cache.tasks import Dropped
from commands.dispatch import dispatch
from engine.base.errors import InvalidInput
from engine.estimation import ledger
from engine.estimation.bounds import ESTIMABLE, read_bounds
from engine.estimation.options import problem_of
from engine.experiments.study import Study
from engine.model.parameters import PLAIN_NAMES, Parameters
from pages.estimation import PAGE
from pages.server.views import compose, view_key
from tests.engine.estimation.support import SMALL

VALUES = SMALL | {"solve_budget": 24}


def show(values, **options):
    return {block.id: block for block in compose(PAGE, Study(values, **options)).blocks}


def start(values):
    return values | {"started": show(values)["actions"].buttons[0].changes["started"]}


def test_only_start_launches_a_search(monkeypatch):
    started = start(VALUES)
    monkeypatch.setattr(ledger, "evaluate", lambda *_, **__: pytest.fail("a search began"))
    for values in (VALUES, started | {"gamma": 0.2}, started | {"solve_budget": 32}):
        assert list(show(values))[:2] == ["actions", "fit"]
        assert "estimates" not in show(values)


def test_a_cancelled_run_resumes_and_agrees_with_its_command(capsys):
    started, tasks = start(VALUES | {"phi": 0.1}), []

    def cancel(task, share):
        if task.startswith("Estimating: 12 "):
            raise Dropped

    with pytest.raises(Dropped):
        show(started, report=cancel)
    blocks = show(started, report=lambda task, share: tasks.append(task))
    assert next(task for task in tasks if "Estimating" in task).startswith("Estimating: 12 ")

    dispatch([*shlex.split(*blocks["reproduce"].listings.values())[1:-2], "--format", "csv"])
    theta = blocks["actions"].buttons[0].changes["theta"]
    exact = float(re.search(r"\ntheta,(.*?),", capsys.readouterr().out)[1])
    assert theta == float(f"{exact:.4g}")


def test_stop_shows_what_has_been_saved(monkeypatch):
    started, drafts = start(VALUES | {"phi": 0.09}), []

    def cancel(task, share):
        if task.startswith("Estimating: 18 "):
            raise Dropped

    with pytest.raises(Dropped):
        compose(PAGE, Study(started, report=cancel), drafts.append)
    running = {block.id: block for block in drafts[-1]}
    changed = started | running["actions"].buttons[0].changes
    stopped = {name: value for name, value in changed.items() if value is not None}
    assert view_key(PAGE, stopped) != view_key(PAGE, VALUES | {"phi": 0.09})

    monkeypatch.setattr(ledger, "evaluate", lambda *_, **__: pytest.fail("a search began"))
    blocks = show(stopped)
    assert "saved 18 points" in blocks["saved"].title
    assert blocks["search"].series[0].y[15] == running["search"].series[0].y[-1]
    assert blocks["actions"].buttons[0].changes["started"] == started["started"]
    assert [series.name for series in blocks["fit"].series][-1] == "Best point so far"


@pytest.mark.parametrize("name", ESTIMABLE)
def test_a_parameter_goes_by_its_label_and_by_its_name_in_a_link(name):
    label = ESTIMABLE[name].label
    for text in (
        name,
        label,
        PLAIN_NAMES.get(name, label),
        label.upper(),
        f"{label} {ESTIMABLE[name].symbol}",
    ):
        assert list(read_bounds(text, Parameters())) == [name]


@pytest.mark.parametrize(
    "text",
    [
        "theta eta_f gamma=0:0.4",
        "θ, ηf, γ = 0 : 0.4",
        "Overreaction, Equity cost, fixed, Recovery = 0 to 0.4",
        "How much θ, To raise equity, fixed, Lenders recover γ = 0 to 0.4",
        "recovery=0:0.4,η_f and overreaction",
    ],
)
def test_a_list_of_parameters_may_be_written_as_on_the_sliders(text):
    assert read_bounds(text, Parameters()) == {
        "theta": (0, 2),
        "gamma": (0, 0.4),
        "eta_f": (0, 0.1),
    }


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("θ, Adjustmnt cost", "“Adjustmnt cost”. Did you mean Adjustment cost"),
        ("Recovery = 0,1 to 0,4", "with a decimal point"),
        ("= 3", "symbol on its slider"),
    ],
)
def test_a_bad_parameter_is_refused_in_the_words_of_the_panel(text, cause):
    with pytest.raises(InvalidInput, match=cause):
        show(VALUES | {"free_parameters": text})


@pytest.mark.parametrize(
    ("shortcut", "count"), [*zip(PAGE.shortcuts.values(), (2, 10), strict=True)]
)
def test_each_shortcut_names_its_parameters(shortcut, count):
    assert len(problem_of({n: v for n, v in shortcut.items() if v}).bounds) == count


@pytest.mark.parametrize(
    "values",
    [
        {"theta": 0, "free_parameters": "sigma_pi"},
        {"n_k": 3, "n_b": 3, "n_z": 2, "gamma": 0, "free_parameters": "eta_f"},
        {"own_moments": "mean_default:0.01", "free_parameters": "sigma_pi"},
        {"target_moments": "nber2021", "free_parameters": "sigma_pi"},
    ],
)
def test_degenerate_estimates_get_words(values):
    view = compose(PAGE, Study(start(VALUES | values)))
    assert "estimates" in [block.id for block in view.blocks]
    assert not re.search(r"\b(nan|inf|None)\b", view.model_dump_json())


@pytest.mark.parametrize(
    "text", ["var_debt", "var_debt:1:2:3", "var_debt:nan", "x:1", "var_debt:1:1,var_error:1"]
)
def test_bad_moments_in_a_link_are_refused(text):
    with pytest.raises(InvalidInput, match="Your own moments"):
        show(VALUES | {"own_moments": text})
