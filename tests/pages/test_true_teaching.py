"""What the model, beliefs, sandbox, maps and estimation pages say is what their numbers show."""

import numpy as np
import pytest

from components.drawing.wording import number


@pytest.mark.parametrize("values", [{"theta": 0}, {"theta": 1.5}, {"surprise": -1}], ids=str)
def test_the_slope_of_errors_is_over_a_chart_that_has_it(shown, values):
    chart = shown("/beliefs", **values)[0]["errors"]
    biased, rational = (np.array(series.y) for series in chart.series)
    slope = np.polyfit(chart.series[0].x, biased - rational, 1)[0]
    assert (number(slope, 2, "%") in chart.title) == (values != {"theta": 0})


def test_a_map_reports_the_quality_of_every_point(shown):
    values = {"map_x": "wage", "map_x_range": "0.5,1", "map_x_points": 2, "n_a": 3, "theta": 0}
    assert "fine, but limited" in shown("/maps", **values)[0]["quality"].title


@pytest.mark.parametrize("biased", [True, False])
def test_a_longer_rational_boom_is_explained(shown, biased):
    investment = shown("/sandbox", **{} if biased else {"theta": 0})[0]["investment"]
    assert ("Rational firms keep investing" in investment.caption) == biased
    assert "year 0" not in investment.title
