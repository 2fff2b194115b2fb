import json
import shlex

import plotly.graph_objects as go
import pytest

from commands.dispatch import dispatch
from components.drawing.figures import figure
from engine.base.errors import InvalidInput
from engine.experiments.study import Study
from engine.experiments.sweeps.axes import VARIABLES, Axis
from engine.experiments.sweeps.sweep import Point, Sweep
from engine.model.parameters import BELIEFS, PRESET, Parameters
from engine.model.primitives import Model
from engine.solver.diagnostics import Diagnostics
from engine.solver.methods import solve_model
from pages import maps
from pages.maps import Map, map_chart
from pages.server.views import compose

SMALL = {"grid": "paper", "n_k": 8, "n_b": 8, "n_z": 3, "n_a": 3}
HEAT = SMALL | {"map_number": "leverage", "map_y": "gamma", "map_x_points": 3, "map_y_points": 2}


def test_loading_a_point_solves_no_other():
    solved = []

    def solver(parameters, on_round):
        solved.append(parameters)
        return solve_model(Model.build(parameters), on_round)

    before = compose(maps.PAGE, Study(SMALL, solver)).blocks[0]
    assert len(solved) == 10
    after = compose(maps.PAGE, Study(SMALL | {"theta": 0.75}, solver)).blocks[0]
    assert [parameters.theta for parameters in solved[10:]] == [0.75]
    assert after.series[0] == before.series[0]
    assert (after.series[-1].x, after.series[-1].y) == ([0.75], [before.series[0].y[3]])


def test_a_heat_map_fills_in_between_fixed_axes():
    drafts = [blocks[0] for blocks in maps.PAGE.drafts(Study(HEAT))]
    filled = [sum(z is not None for z in chart.series[0].weight) for chart in drafts]
    assert filled == [0, 1, 2, 3, 4, 5, 6]
    assert len({(chart.x_range, chart.y_range) for chart in drafts}) == 1
    go.Figure(figure(drafts[0]))


@pytest.mark.parametrize(("up", "heights"), [("gamma", (0, 0.6)), ("none", None)])
def test_the_axes_stay_within_what_is_allowed(up, heights):
    chart = next(maps.PAGE.drafts(Study(HEAT | {"map_y": up})))[0]
    assert chart.x_range == (0, 2)
    assert chart.y_range == pytest.approx(heights)


def test_the_command_shown_gives_the_same_numbers(capsys):
    blocks = {b.id: b for b in compose(maps.PAGE, Study(HEAT | {"gamma": 0.3, "r": 0.05})).blocks}
    (command,) = blocks["reproduce"].listings.values()
    assert dispatch(shlex.split(command)[1:]) == 0
    rows, cells = json.loads(capsys.readouterr().out)["result"], blocks["map"].series[0]
    drawn = list(zip(cells.x, cells.y, cells.weight, strict=True))
    assert [(row["theta"], row["gamma"], row["leverage"]) for row in rows] == drawn


def chart_of(values, warnings=()):
    sweep = Sweep({}, (Axis.spanning("theta", None, len(values)),))
    points = {
        place: Point({"leverage": value}, warnings if place == (0,) else ())
        for place, value in zip(sweep.places, values, strict=True)
    }
    return map_chart(Map("leverage", sweep, points, (1.0,), 1.0))


@pytest.mark.parametrize(
    ("values", "finding"),
    [
        ([1, 2, 3], "rises from 1.0% to 3.0% as θ goes from 0 to 2"),
        ([3, 2, float("nan")], "falls from 3.0% to 2.0% as θ goes from 0 to 1"),
        ([1, 3, 2], "ranges from 1.0% to 3.0%, and is highest at θ = 1"),
        ([3, 1, 3.01], "ranges from 1.0% to 3.0%, and is highest at 2 of the points"),
        ([1, 3, 2.99], "rises from 1.0% to 3.0% as θ goes from 0 to 2"),
        ([2.049, 2.051], "is 2.1% throughout"),
        ([2, 2, 2], "is 2.0% throughout"),
        ([float("nan")] * 2, "is undefined at every point"),
    ],
)
def test_the_title_follows_the_numbers(values, finding):
    assert chart_of(values).title.endswith(finding)


def test_approximate_and_undefined_points_are_marked():
    masses = dict.fromkeys(("top_capital_mass", "top_debt_mass", "bottom_capital_mass"), 0)
    cycle = {"cycling": True, "cycling_states": 9, "cycling_mass": 0.01}
    (warning,) = Diagnostics(
        sweeps=9, bellman_residual=0, converged=True, **cycle, **masses
    ).caveats
    marks = chart_of([1, 2, float("nan")], (warning,)).series[1:-1]
    assert {series.name: series.x for series in marks} == {
        "Approximate": [0],
        "Undefined, so drawn at zero": [2],
    }


@pytest.mark.parametrize(
    ("values", "names"),
    [
        (dict.fromkeys(BELIEFS, 1), BELIEFS),
        ({"map_x_range": "0, 3"}, ("map_x_range",)),
        ({"map_y": "theta"}, ("map_y",)),
        ({"map_y": "r", "map_x_points": 21, "map_y_points": 9}, ("map_x_points", "map_y_points")),
    ],
)
def test_a_refusal_names_the_controls_at_fault(values, names):
    with pytest.raises(InvalidInput) as refusal:
        compose(maps.PAGE, Study(values, lambda *_: pytest.fail("solved")))
    assert refusal.value.names == names


def test_the_usual_ranges_hold_every_preset():
    for name in VARIABLES.keys() - {"leverage_cap", "smallest_loan"}:  # no preset has either
        axis = Axis.spanning(name, None, 2)
        for preset in PRESET.options:
            assert axis.values[0] <= axis.place_of(Parameters.preset(preset)) <= axis.values[1]
