"""Lines are named inside the plot, each beside its own line."""

import numpy as np
import pytest

from components.drawing.blocks import Chart, Series
from components.drawing.figures import figure, vertical_range
from components.drawing.labels import place_labels


def chart(*heights, **fields):
    lines = [
        Series(name=f"Line {at}", role="current", x=range(len(y)), y=y, label="1.0%")
        for at, y in enumerate(heights)
    ]
    return Chart(id="c", title="", x_label="x", y_label="y", series=lines, **fields)


def labels(drawn):
    return place_labels(drawn, *vertical_range(drawn))


def test_two_close_lines_are_named_on_their_own_sides():
    upper, lower = labels(chart([5, 5, 5], [4.9, 4.9, 4.9], y_range=(0, 10)))
    assert (upper.up, lower.up) == (1, -1)
    assert (upper.x, upper.y, lower.x, lower.y) == pytest.approx((2, 5, 2, 4.9))


def test_a_label_stays_inside_the_plot():
    top, bottom = labels(chart([10, 10], [0, 0], y_range=(0, 10)))
    assert (top.up, bottom.up, top.across) == (-1, 1, -1)


def test_a_label_is_tied_to_a_point_of_its_line_that_is_in_view():
    heights = np.random.default_rng(0).normal(size=(4, 30)).cumsum(axis=1)
    for label in labels(chart(*heights, x_range=(5, 20))):
        assert 4.9 < label.x < 20.1
        assert label.y == pytest.approx(np.interp(label.x, range(30), label.series.y))


def test_lines_that_coincide_have_labels_that_do_not():
    found = labels(chart(*[[1, 1]] * 4, y_range=(0, 2)))
    assert len({(label.x, label.across, label.lift) for label in found}) == 4


@pytest.mark.parametrize(("plot", "letter"), [((608, 363), (9, 18)), ((279, 298), (7.1, 14))])
def test_no_line_crosses_a_label_on_a_projector_or_on_a_phone(plot, letter):
    """The sizes are Chromium's, and the curves are those of Booms with rational lenders."""
    curves = {
        "Rational lenders": [0.3, -0.7, -2.3, -4.0, -5.6, -7.1, -7.9],
        "Rational beliefs": [-1.9, -2.0, -2.0, -2.1, -2.1, -2.1, -2.1],
        "Overreaction (before)": [1.1, -0.2, -2.2, -4.2, -6.2, -8.1, -9.2],
    }
    lines = [
        Series(name=name, role="current", x=range(7), y=y, label=f"{y[-1]}%")
        for name, y in curves.items()
    ]
    drawn = chart(region="lead").but(series=lines)
    scale = np.divide(plot, (6, np.ptp(vertical_range(drawn))))
    x = np.linspace(0, 6, 600)
    ink = scale * np.vstack([np.c_[x, np.interp(x, range(7), y)] for y in curves.values()])
    for label in labels(drawn):
        half = np.multiply(letter, (max(map(len, label.lines)), len(label.lines))) / 2
        centre = scale * (label.x, label.y) + (0, label.lift) + half * (label.across, label.up)
        assert not (np.abs(ink - centre) < half).all(axis=1).any(), label.lines


def test_an_empty_line_has_no_label_and_a_name_stays_text():
    drawn = chart([None, None], [1, 2])
    drawn.series[1] = drawn.series[1].model_copy(update={"name": "<b>x"})
    assert [note["text"] for note in figure(drawn)["layout"]["annotations"]] == ["&lt;b&gt;x: 1.0%"]
