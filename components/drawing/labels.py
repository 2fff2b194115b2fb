"""Put each line's name inside the plot, beside the line and clear of the others.

A label is tied to one point of its line, so it stays there at any size. But its words do not shrink
with the plot, so each place that it could take is given a cost on a projector and on a phone.
"""

import itertools
import textwrap
from typing import NamedTuple

import numpy as np

from components.drawing.blocks import Chart, Series
from engine.base.arrays import Floats

FONT_SIZE = 15
_LETTER = np.array([[9, 19], [7.2, 15]])
"""A letter's width and height in pixels: on a projector, and on a phone."""
_PLOTS = {
    "lead": ((530, 320), (275, 270)),
    "story": ((485, 190), (280, 120)),
    "third": ((240, 190), (280, 190)),
    "half": ((385, 240), (280, 280)),
    "wide": ((560, 240), (280, 280)),
}
"""Likewise a plot's, by where it stands."""
_CELLS = 96  # along each axis, in which ink is counted
_STOPS = 13  # places along a line at which its label is tried
_LIFTS = (5, 17, 29, 45, 65, 90)  # pixels between the line and the label
_WRAPS = (30, 18, 11)  # letters on one line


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


def horizontal_range(chart: Chart) -> tuple[float, float] | None:
    """Labels must not widen the axis, so it is set here. Bars and cells leave it to Plotly."""
    forms = {series.form for series in chart.series}
    across = [x for series in chart.series for x in series.x if x is not None]
    if chart.x_range or forms & {"bars", "columns", "cells"} or str in map(type, across):
        return chart.x_range
    low, high = min(map(float, across), default=0), max(map(float, across), default=0)
    margin = (high - low) * (0 if forms <= {"line", "band"} else 0.025)
    return (low - margin, high + margin) if high > low else None


def _plot_sizes(chart: Chart) -> Floats:
    return np.array(_PLOTS.get("lead" if chart.region == "lead" else chart.width, _PLOTS["wide"]))


def least_height(chart: Chart) -> int:
    """The height in pixels of the smallest plot that `chart` has on a projector."""
    return int(_plot_sizes(chart)[0, 1])


def _points(chart: Chart, series: Series) -> Floats:
    """Those of `series` that can be drawn. Names on the axis count from zero, as they appear."""
    names = list(dict.fromkeys(x for s in chart.series for x in s.x if isinstance(x, str)))
    across = [names.index(x) if isinstance(x, str) else x for x in series.x]
    points = np.array([across, series.y], float).T
    if series.low and np.isfinite(depth := points[:, 1] - np.array(series.low, float)).any():
        points = points[depth >= 0.3 * np.nanmax(depth)]  # a band is named where it can be seen
    return points[np.isfinite(points).all(axis=1)]


def _marks(points: Floats, *, joined: bool) -> Floats:
    """Where a series leaves ink, in a plot that runs from 0 to 1 on both axes."""
    if joined:
        along = np.append(0, np.hypot(*np.diff(points, axis=0).T).cumsum())
        evenly = np.linspace(0, along[-1], int(np.clip(2 * _CELLS * along[-1], 2, 4000)))
        points = np.column_stack([np.interp(evenly, along, axis) for axis in points.T])
    shown = points[(np.abs(points - 0.5) < 0.501).all(axis=1)]
    return shown if len(shown) else np.clip(points[-1:], 0, 1)


def _ink(marks: Floats) -> Floats:
    """For each corner of a cell, how many inked cells lie below it and to its left."""
    cells = np.zeros((_CELLS + 1, _CELLS + 1))
    cells[*(1 + np.clip(_CELLS * marks.T, 0, _CELLS - 1).astype(int))] = 1
    return cells.cumsum(axis=0).cumsum(axis=1)


def _covered(ink: Floats, low: Floats, high: Floats) -> Floats:
    """How much `ink` lies in each box, from its `low` corner to its `high` one."""
    corners = np.clip(np.rint(_CELLS * np.array([low, high])), 0, _CELLS).astype(int)
    (left, bottom), (right, top) = np.moveaxis(corners, -1, 1)
    return ink[right, top] - ink[left, top] - ink[right, bottom] + ink[left, bottom]


class _Places:
    """Every place that one label could take. Boxes are by [place, screen, axis]."""

    def __init__(self, series: Series, marks: Floats, sizes: Floats) -> None:
        self.series, self.sizes = series, sizes
        wraps = (textwrap.wrap(series.caption, n, break_long_words=n == _WRAPS[0]) for n in _WRAPS)
        self.texts = [*dict.fromkeys(map(tuple, wraps))]
        stops = marks[np.linspace(len(marks) - 1, 0, min(_STOPS, len(marks))).astype(int)]
        choices = range(len(stops)), range(len(self.texts)), (-1, 1, 0), (1, -1), _LIFTS
        grid = np.meshgrid(*choices, indexing="ij")
        stop, self.text, self.across, self.up, gap = (choice.ravel() for choice in grid)
        self.point, self.lift = stops[stop], self.up * (gap + 6 * (series.form == "point"))
        letters = np.array([(max(map(len, lines), default=0), len(lines)) for lines in self.texts])
        half = letters[self.text, None] * _LETTER / sizes / 2
        self.near = self.point[:, None] + np.outer(self.lift, [0, 1])[:, None] / sizes
        centre = self.near + np.column_stack([self.across, self.up])[:, None] * half
        self.low, self.high = centre - half, centre + half
        # A number belongs beside the last point. A bare name only leans that way.
        self.cost = (
            (10.0 * stop * (stop + 1) if series.label else 1.5 * stop) + 0.9 * gap + 20 * self.text
        )
        within = self.shared_area(np.array([0, -0.01]), np.array([1, 1.01]))
        self.cost += 0.3 * ((2 * half * sizes).prod(axis=2).sum(axis=1) - within)

    def shared_area(self, low: Floats, high: Floats) -> Floats:
        """The pixels that each place shares with a box, over both screens."""
        sides = np.maximum(np.minimum(self.high, high) - np.maximum(self.low, low), 0)
        return (sides * self.sizes).prod(axis=2).sum(axis=1)

    def avoid(self, lines: Floats, others: Floats, faint: Floats) -> None:
        """Add the cost of covering ink, and of lying beyond another line, which could mislead."""
        margin, beside = np.array([2, 2]) / self.sizes, np.array([1 / _CELLS, 0])
        for ink, weight in ((lines, 1.0), (faint, 0.1)):
            covered = _covered(ink, self.low - margin, self.high + margin)
            self.cost += weight * (70 * (covered > 0) + 3 * covered).sum(axis=1)
        start = self.point + np.outer(self.up, [0, 1 / _CELLS])
        low, high = np.sort([start, self.near[:, 0]], axis=0)
        self.cost += 70 * (_covered(others, low - beside, high + beside) > 0)

    def label(self, at: int, corner: Floats, span: Floats) -> Label:
        """The label at that place, on axes that start at `corner` and are `span` long."""
        x, y = (corner + span * self.point[at]).tolist()
        sides = int(self.across[at]), int(self.up[at])
        return Label(self.series, [*self.texts[self.text[at]]], x, y, *sides, float(self.lift[at]))


def _apart(labels: list[_Places]) -> list[int]:
    """The place of each label. Each in turn takes its cheapest, given where the others are."""
    chosen: dict[_Places, int] = {}
    for label in itertools.chain(labels, labels):
        others = [(one.low[at], one.high[at]) for one, at in chosen.items() if one is not label]
        overlaps = sum(label.shared_area(*box) for box in others)
        chosen[label] = int((label.cost + 100 * np.sign(overlaps) + 0.3 * overlaps).argmin())
    return [*chosen.values()]


def place_labels(chart: Chart, low: float, high: float) -> list[Label]:
    """The label of each series that has one, for a vertical axis from `low` to `high`."""
    drawn = [(s, found) for s in chart.series if len(found := _points(chart, s))]
    if not any(series.is_labelled for series, _ in drawn):
        return []
    drawn.sort(key=lambda pair: not pair[0].label)
    across = np.concatenate([points[:, 0] for _, points in drawn])
    left, right = horizontal_range(chart) or (across.min(), across.max())
    corner, span = np.array([left, low]), np.array([right - left or 1, high - low or 1])
    marks = [_marks((points - corner) / span, joined=s.is_line) for s, points in drawn]
    inks = np.array([*map(_ink, marks)])
    is_faint = np.array([s.form == "band" or s.role == "context" for s, _ in drawn])
    lines, faint, labels = inks[~is_faint].sum(axis=0), inks[is_faint].sum(axis=0), []
    if low < 0 < high:
        faint += _ink(_marks(np.array([[0, -low / span[1]], [1, -low / span[1]]]), joined=True))
    for at, (series, _) in enumerate(drawn):
        if series.is_labelled:
            labels.append(_Places(series, marks[at], _plot_sizes(chart)))
            labels[-1].avoid(lines, lines - inks[at] * ~is_faint[at], faint)
    return [one.label(at, corner, span) for one, at in zip(labels, _apart(labels), strict=True)]
