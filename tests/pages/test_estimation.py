import re
import shlex

import pytest

from cache.pool import Dropped
from commands.dispatch import dispatch
from engine.base.errors import InvalidInput
from engine.estimation import ledger
from engine.experiments.study import Study
from pages.estimation import PAGE
from pages.server.views import compose
from tests.engine.estimation.support import SMALL

VALUES = SMALL | {"solve_budget": 24}


def show(values, **options):
    return {block.id: block for block in compose(PAGE, Study(values, **options)).blocks}


def start(values):
    return values | show(values)["actions"].buttons[0].changes


def test_only_start_launches_a_search(monkeypatch):
    started = start(VALUES)
    monkeypatch.setattr(ledger, "evaluate", lambda *_, **__: pytest.fail("a search began"))
    for values in (VALUES, started | {"gamma": 0.2}, started | {"solve_budget": 32}):
        assert list(show(values))[:3] == ["actions", "fit", "moments"]


def test_a_cancelled_run_resumes_and_agrees_with_its_command(capsys):
    started, tasks = start(VALUES | {"phi": 0.1}), []

    def cancel(task, share):
        if task.startswith("Estimating: 12 "):
            raise Dropped

    with pytest.raises(Dropped):
        show(started, report=cancel)
    blocks = show(started, report=lambda task, share: tasks.append(task))
    assert next(task for task in tasks if "Estimating" in task).startswith("Estimating: 12 ")

    dispatch([*shlex.split(*blocks["command"].listings.values())[1:-2], "--format", "csv"])
    theta = blocks["actions"].buttons[0].changes["theta"]
    assert f"\ntheta,{theta!r}," in capsys.readouterr().out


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
