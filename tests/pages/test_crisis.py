"""The page speaks of 2007-09 only when it shows 2007-09."""

import pytest

from components.drawing.blocks import Chart
from engine.experiments.study import Study
from pages.crisis import PAGE
from pages.server.views import compose


def view(**values):
    return compose(PAGE, Study({"n_k": 8, "n_b": 8, "n_z": 3} | values))


@pytest.mark.parametrize(
    ("values", "last", "us_data", "credited"),
    [
        ({}, "2008-09", True, True),
        ({"spreads": "3.08,1.6,4.5"}, "2008-09", True, False),
        ({"spreads": "1,2,4", "periods": "2001-03,2004-07,2008-09"}, "2008-09", True, False),
        ({"spreads": "1,2,4"}, "Period 2", False, False),
        ({"spreads": "3.08,1.84,4.49", "periods": "1990,1991,1992"}, "1992", False, False),
    ],
)
def test_data_belong_to_their_windows(values, last, us_data, credited):
    found = view(**values)
    everything = found.model_dump_json()
    assert found.blocks[0].title.startswith(f"For {last} the model")
    for mention in ("Fernald", "BEA", "2008"):
        assert (mention in everything) == us_data
    assert ("Gilchrist" in found.blocks[0].source) == credited


def test_names_that_do_not_fit_are_dropped_with_a_warning():
    found = view(spreads="1,2", periods="a,b,c")
    assert found.blocks[0].series[0].x == ["Period 1"]
    assert any("names of the periods are ignored" in warning for warning in found.warnings)


def test_a_long_history_is_described_at_its_steepest_rise():
    found = view(spreads=[2] * 25 + [2.5] * 15, periods=",".join(map(str, range(1980, 2020))))
    charts = [block for block in found.blocks if isinstance(block, Chart)]
    assert charts[0].title.startswith("For 2005")
    assert "against +0.50 points as the target" in charts[0].title
    assert {chart.width for chart in charts if len(chart.series[0].x) > 30} == {"full"}
