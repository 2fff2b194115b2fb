"""Each page draws one experiment: its numbers are its command's, and it solves nothing itself."""

import dataclasses
import json
import pickle
import re
import shlex
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pytest

from commands.dispatch import dispatch
from engine.experiments.catalogue import stages_of
from engine.experiments.study import Setup, Study
from engine.model.holders import solution_key
from engine.model.primitives import Model
from engine.solver.economy import Economy
from engine.solver.solution import Solution
from pages.server.requests import PageRequest
from pages.server.site import LESSONS, PAGES
from pages.server.views import compose
from tests.engine.cases import SMALL_GRIDS

REFERENCE = Path(__file__).parents[2] / "docs/reference/command-line.md"

pytestmark = pytest.mark.usefixtures("extrapolation_remembered")


def percent(values):
    return 100 * np.array(values, float)


def first_line(chart):
    return chart.series[0].y


def by_row(column):
    return lambda table: [row[column].value for row in table.rows if row[0] != "US data"]


def from_the_start(periods):
    spreads = percent([period["rollover_spread"] for period in periods])
    return np.repeat(spreads - spreads[0] + 3.08, 2)


def growth(years):
    return [100 * (year["investment"] / years[0]["investment"] - 1) for year in years]


# For each page: one of its blocks, the numbers in it, and the same numbers in the command's result.
OPENING = {
    "/": ("story-investment", first_line, lambda r: r["sides"]["both"]["investment"]),
    "/values": ("value", first_line, lambda r: r["good"]["value"][1:]),
    "/responses": ("investment", first_line, lambda r: r["current"]["investment"]),
    "/nonlinearity": ("fragility", first_line, lambda r: r["sides"]["both"]["curve"]),
    "/crisis": ("spread", first_line, from_the_start),
    "/surprises": ("investment", first_line, lambda r: r["current"]["boom"]["investment"]),
    "/policy": ("policy", first_line, lambda r: r["without"]["current"]["curve"]),
    "/beliefs": ("path", first_line, lambda r: percent(r["path"]["forecast"]["firms"])),
    "/sandbox": ("investment", first_line, growth),
    "/robustness": ("sure", by_row(2), lambda r: [row["gap"] for row in r.values()]),
    "/history": ("investment", first_line, lambda r: r["current"]["investment_growth"]),
    "/cycles": ("history-spread", first_line, lambda r: percent(r["history"]["spread"])),
    "/firms": ("errors", first_line, lambda r: percent(r["errors_by_investment"][1])),
    "/pairs": ("pair-gamma", first_line, lambda r: r["baseline"]),
    "/equilibrium": (
        "equilibrium-change",
        first_line,
        lambda r: r["current"]["response"]["change"],
    ),
    "/maps": ("map", first_line, lambda r: [point["fragility"] for point in r]),
    "/rivals": ("facts", by_row(1), lambda r: [rule["facts"]["crisis"] for rule in r.values()]),
    "/managers": ("hiring", first_line, lambda r: r["hiring"]["biased"]),
    "/extrapolation": (
        "consumption",
        first_line,
        lambda r: r["responses"]["perceived"]["consumption"],
    ),
    "/learning": (
        "output",
        first_line,
        lambda r: r["responses"]["financial"]["ambiguity"]["output"],
    ),
    "/confidence": (
        "output",
        first_line,
        lambda r: percent(r["responses"]["ambiguity"]["log_output"]),
    ),
}
ESTIMATION = "/estimation"  # it opens on no estimate; test_estimation.py holds one to its command


@pytest.fixture
def asked_for(monkeypatch, solved):
    """The economies that are asked for. Each is solved on a small grid, in place of its own."""
    economies, solve = set(), Study.solve

    def on_a_small_grid(study, parameters, label, **options):
        economies.add(tuple(solution_key(parameters).values()))
        study.solver = lambda *_: solved(parameters.replace(**SMALL_GRIDS | {"n_a": 5}))
        return solve(study, parameters, label, **options)

    monkeypatch.setattr(Study, "solve", on_a_small_grid)
    return economies


def documented():
    """The command of each page in the reference's table, by the page's path."""
    rows = re.findall(r"^\| (.+?) \| `(/\w*)` \| `(.+?)` \|", REFERENCE.read_text("utf-8"), re.M)
    assert [name for name, path, _ in rows] == [PAGES[path].name for _, path, _ in rows]
    return {path: command for _, path, command in rows}


def test_the_reference_has_the_command_of_every_page_with_numbers():
    commands = documented()
    assert set(commands) == {*OPENING, ESTIMATION, "/replication"}
    assert {page.path for page in PAGES.values() if not page.blocks} <= {*commands, "/model"}
    for path, command in commands.items():
        assert command.startswith("run ") == (command == f"run {PAGES[path].command}")


@pytest.mark.parametrize("path", OPENING)
def test_a_page_opens_on_the_numbers_that_its_bare_command_prints(path, asked_for, capsys):
    assert dispatch(shlex.split(documented()[path])) == 0
    result, by_the_command = json.loads(capsys.readouterr().out)["result"], set(asked_for)
    asked_for.clear()
    view = compose(PAGES[path], Study(PageRequest.read(path, "").values))
    name, drawn, printed = OPENING[path]
    (block,) = (block for block in view.blocks if block.id == name)
    numbers = np.array(drawn(block), float)
    assert np.nanstd(numbers) > 0
    np.testing.assert_allclose(numbers, np.array(printed(result), float))
    assert asked_for >= by_the_command if path == "/maps" else asked_for == by_the_command


def held(value):
    """Everything that a result refers to."""
    yield value
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        value = vars(value)
    if isinstance(value, Mapping | list | tuple):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from held(item)


@pytest.mark.parametrize("path", [*OPENING, ESTIMATION])
def test_a_page_is_drawn_from_a_small_result_with_no_solver(path, asked_for, monkeypatch):
    page = PAGES[path]
    stages = list(stages_of(page.experiment, Study({})))
    assert not any(isinstance(part, Solution | Economy | Model | Study) for part in held(stages))
    copies = [pickle.dumps(stage) for stage in stages]
    assert max(map(len, copies)) < 2**20
    for barred in (Study, Model, Economy):
        monkeypatch.setattr(barred, "__init__", lambda *_, **__: pytest.fail("The page solved."))
    for copy in copies:
        blocks = list(page.draw(Setup({}), pickle.loads(copy)))
        assert 0 < len(blocks) == len({block.id for block in blocks})
    assert [block.id for block in blocks if getattr(block, "provisional", False)] == []


def test_only_lessons_are_given_a_study_that_can_solve():
    assert [page for page in PAGES.values() if page.blocks and not page.instant] == [LESSONS]
