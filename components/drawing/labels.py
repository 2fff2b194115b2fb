"""Put each line's name inside the plot, beside the line and clear of the others.

A label is tied to one point of its line, so it stays there at any size. Its place is chosen for the
smallest plot that the chart can have, since a larger one only leaves more room.
"""

import itertools
import textwrap
from typing import NamedTuple

import numpy as np

from components.drawing.blocks import Chart, Series
from engine.base.arrays import Floats

FONT_SIZE = 15

# In pixels, at that size.
_LETTER, _LINE, _GAP = 8.4, 19, 5
_WIDTH = 430
_HEIGHTS = {"lead": 320, "story": 190, "third": 190}
_USUAL_HEIGHT = 240

_LONGEST = 30  # letters on one line
_MARKS = 120  # the points that stand for one series
_STOPS = 13  # places along a line at which its label is tried


class Label(NamedTuple):
    """(x, y) is a point of the series. `across` and `up` say on which side of it the text lies."""

    series: Series
    lines: list[str]
    x: float
    y: float
    across: int
    up: int
    lift: float
    """In pixels, upward."""

    @property
    def is_distant(self) -> bool:
        """Such a label needs a line that leads to it."""
        return abs(self.lift) > 12


def positions(chart: Chart, series: Series) -> Floats:
    """`series.x` as numbers. Names count from zero, in order of appearance."""
    names = list(dict.fromkeys(x for s in chart.series for x in s.x if isinstance(x, str)))
    return np.array([names.index(x) if isinstance(x, str) else x for x in series.x], float)


def _points(chart: Chart, series: Series) -> Floats:
    points = np.column_stack([positions(chart, series), np.array(series.y, float)])
    if series.low and np.isfinite(depth := points[:, 1] - np.array(series.low, float)).any():
        points = points[depth >= 0.3 * np.nanmax(depth)]  # a band is named where it can be seen
    return points[np.isfinite(points).all(axis=1)]


def _evenly(points: Floats, count: int) -> Floats:
    """So many points at equal distances along a line."""
    along = np.append(0, np.hypot(*np.diff(points, axis=0).T).cumsum())
    wanted = np.linspace(0, along[-1], count)
    return np.column_stack([np.interp(wanted, along, axis) for axis in points.T])


def _inside(points: Floats, boxes: Floats) -> Floats:
    """How many of `points` each box covers. A box is its lower left and upper right corners."""
    below = []  # on each axis, how many of the points lie below each of a box's two edges
    for axis in range(2):
        below.append(np.sort(points[:, axis]).searchsorted(boxes[:, :, axis].T))
    (left, right), (bottom, top) = below
    ranks = points.argsort(axis=0).argsort(axis=0) + 1
    table = np.zeros((len(points) + 1,) * 2, np.int16)
    table[*ranks.T] = 1
    table = table.cumsum(axis=0, dtype=np.int16).cumsum(axis=1, dtype=np.int16)
    return table[right, top] - table[left, top] - table[right, bottom] + table[left, bottom]


def _shared_area(boxes: Floats, other: Floats) -> Floats:
    sides = np.minimum(boxes[:, 1], other[1]) - np.maximum(boxes[:, 0], other[0])
    return np.maximum(sides, 0).prod(axis=1)


def horizontal_range(chart: Chart) -> tuple[float, float] | None:
    """Labels must not widen the axis, so it is set here. Bars and cells leave it to Plotly."""
    forms = {series.form for series in chart.series}
    across = [x for series in chart.series for x in series.x if x is not None]
    if chart.x_range or forms & {"bars", "columns", "cells"} or str in map(type, across):
        return chart.x_range
    low, high = min(map(float, across), default=0), max(map(float, across), default=0)
    margin = (high - low) * (0 if forms <= {"line", "band"} else 0.025)
    return (low - margin, high + margin) if high > low else None


def least_height(chart: Chart) -> int:
    """The height in pixels of the smallest plot that `chart` can have."""
    return _HEIGHTS.get("lead" if chart.region == "lead" else chart.width, _USUAL_HEIGHT)


def place_labels(chart: Chart, low: float, high: float) -> list[Label]:
    """For a vertical axis from `low` to `high`."""
    drawn = [(s, found) for s in chart.series if len(found := _points(chart, s))]
    if not any(series.is_labelled for series, _ in drawn):
        return []
    across = np.concatenate([points[:, 0] for _, points in drawn])
    left, right = horizontal_range(chart) or (across.min(), across.max())
    height = least_height(chart)
    size = np.array([_WIDTH * (0.6 if chart.width == "third" else 1), height])
    corner, scale = np.array([left, low]), size / [right - left or 1, high - low or 1]

    def visible(series: Series, points: Floats) -> Floats:
        pixels = (points - corner) * scale
        pixels = _evenly(pixels, _MARKS) if series.is_line else pixels
        shown = pixels[((pixels > -0.5) & (pixels < size + 0.5)).all(axis=1)]
        shown = shown[:: -(-len(shown) // _MARKS) or 1]
        return shown if len(shown) else np.clip(pixels[-1:], 0, size)

    ink = [(series, visible(series, points)) for series, points in drawn]
    labels, taken = [], list[Floats]()
    for series, pixels in sorted(ink, key=lambda pair: not pair[0].label):
        if not series.is_labelled:
            continue
        lines = textwrap.wrap(series.caption, _LONGEST, max_lines=3, placeholder="…") or [""]
        text = np.array([_LETTER * max(map(len, lines)), _LINE * len(lines)])
        stops = pixels[np.linspace(len(pixels) - 1, 0, min(_STOPS, len(pixels))).astype(int)]
        options = np.array(
            list(itertools.product(range(len(stops)), (-1, 1, 0), (1, -1), (0, 12, 24, 44, 64)))
        )
        stop, side, up, extra = options.T
        lift = up * (_GAP + extra + 6 * (series.form == "point"))
        centre = stops[stop] + np.column_stack([side * text[0] / 2, up * text[1] / 2 + lift])
        boxes = np.stack([centre - text / 2, centre + text / 2], axis=1)

        heights = stops[stop, 1] + np.array([1.5 * up, lift + 2 * up])
        sides = stops[stop, 0] + np.array([[-5], [5]])
        between = np.stack([sides.T, np.sort(heights, axis=0).T], axis=2)

        # A number belongs beside the last point. A bare name only leans that way.
        cost = stop * (25.0 if series.label else 1.5) + 0.9 * extra
        cost += 0.3 * (text.prod() - _shared_area(boxes, np.array([[0, -4], size + 4])))
        cost += sum(0.3 * _shared_area(boxes, box) for box in taken)
        for other, marks in ink:
            faint = other.form == "band" or other.role == "context"
            covered = _inside(marks, boxes)
            cost += (0.25 if faint else 1) * (40 * (covered > 0) + 3 * covered)
            if other is not series and not faint:  # a label beyond another line could be misread
                cost += 8 * (_inside(marks, boxes + np.array([[0, -8], [0, 8]])) > 0)
                cost += 45 * (_inside(marks, between) > 0)
        best = int(cost.argmin())
        taken.append(boxes[best])
        x, y = stops[stop[best]] / scale + corner
        labels.append(
            Label(
                series, lines, float(x), float(y), int(side[best]), int(up[best]), float(lift[best])
            )
        )
    return labels
