"""What goes with a map: its numbers, a way around it without a mouse, and its command."""

import shlex
from collections.abc import Mapping
from typing import Any

from components.charts.maps import Map, axis_label
from components.drawing.blocks import Amount, Button, Buttons, Code, Table
from components.drawing.wording import number
from components.formats.links import as_text
from engine.experiments.sweeps.options import MapOptions
from engine.experiments.sweeps.sweep import MARKS, Place
from engine.version import VERSION


def steps(found: Map) -> Buttons:
    """The buttons stay in their places at the edges too, so that the keyboard's focus does."""
    axes = found.sweep.axes
    places = [a.values[0] if x is None else x for a, x in zip(axes, found.here, strict=True)]
    nearest = {
        axis.name: min(axis.values, key=lambda value: abs(value - x))
        for axis, x in zip(axes, places, strict=True)
    }
    buttons = []
    for axis, x, arrows in zip(axes, places, ("←→", "↓↑"), strict=False):
        lower = max((value for value in axis.values if value < x), default=axis.values[0])
        higher = min((value for value in axis.values if value > x), default=axis.values[-1])
        buttons += [
            Button(label=f"{arrow} {axis.at(value)}", changes={**nearest, axis.name: value})
            for arrow, value in zip(arrows, (lower, higher), strict=True)
        ]
    if len(set((values := found.defined).values())) > 1:
        for label, pick in (("Load the lowest", min), ("Load the highest", max)):
            place = pick(values, key=values.__getitem__)
            buttons.append(Button(label=label, changes=dict(zip(nearest, place, strict=True))))
    return Buttons(id="map-steps", buttons=buttons)


def map_table(found: Map) -> Table:
    across, *up = found.sweep.axes

    def cell(place: Place) -> Amount:
        marks = [MARKS[mark] for mark in found.points[place].marks if mark != "undefined"]
        text = number(found.value(place), found.summary.digits)
        return Amount(value=found.value(place), text=text + f" ({', '.join(marks)})" * bool(marks))

    heights: list[Place] = [(y,) for y in up[0].values] if up else [()]
    return Table(
        id="map-numbers",
        title=f"{found.label}, by {' and '.join(axis.short_name for axis in found.sweep.axes)}",
        columns=[axis_label(across), *(up[0].at(*y) if up else found.label for y in heights)],
        rows=[
            [Amount(value=x, text=f"{x:.4g}"), *(cell((x, *y)) for y in heights)]
            for x in across.values
        ],
        caption="Where a point has several warnings, the chart marks only the most serious. Load "
        "the point to read them in full.",
        folded=True,
    )


def sweep_command(found: Map, options: MapOptions) -> Code:
    axes, words = found.sweep.axes, ["credit-cycles", "sweep", found.name]
    for axis, points in zip(axes, (options.map_x_points, options.map_y_points), strict=False):
        words += ["--vary", f"{axis.name}={axis.values[0]}:{axis.values[-1]}:{points}"]
    left_out = {*options.declared(), *(name for axis in axes for name in axis.moves)}
    settings: Mapping[str, Any] = found.sweep.values
    for name, value in settings.items():
        if name not in left_out:
            preset = name == "preset"
            words += ["--preset", value] if preset else ["--set", f"{name}={as_text(value)}"]
    listing = {f"From the command line, with version {VERSION}": shlex.join(words)}
    return Code(id="reproduce", title="Reproduce this", listings=listing)
