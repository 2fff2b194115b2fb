"""The spreads of a crisis: the TFP path that they imply, and the spreads that TFP implies."""

import math
from collections.abc import Sequence
from itertools import pairwise

from components.drawing.blocks import Chart, Series, Width
from components.drawing.theme import Role
from components.drawing.wording import (
    current_label,
    moves,
    number,
    rational_label,
    signed,
    solved_live,
    spread_label,
)
from engine.base.arrays import Floats
from engine.experiments.crisis import SPREADS, WINDOWS, Episode, Path, changes
from engine.experiments.study import Study

FIGURE = solved_live("2021, Figure 4")
FEW, MANY = 4, 30  # periods: up to the first they get bars, and beyond the second the full width

_SPREAD_DATA = " Data: Gilchrist-Zakrajšek, Federal Reserve Board."


def steepest_step(found: Episode) -> int:
    """The step that the sentences describe: the last of those at which the target rises most."""
    rises = [now - before for before, now in pairwise(found.options.spreads)]
    return max(reversed(range(len(rises))), key=rises.__getitem__)


def chart_width(found: Episode) -> Width:
    return "half" if len(found.matches) <= MANY else "full"


def which_path(found: Episode) -> str:
    """A sentence for every exhibit that shows the inferred path, or rests on it."""
    if noise := found.options.spread_noise:
        return f"TFP takes its likeliest path, given the spreads and noise of s = {noise:g} points."
    return "TFP is chosen to match each spread in turn, with no noise (s = 0)."


def credit(found: Episode) -> str:
    """The source line of such an exhibit, which a slide keeps when it drops the caption."""
    return f"{FIGURE} Noise: s = {found.options.spread_noise:g}."


def compared(
    study: Study, x: Sequence[str], *values: Sequence[float], data: str = "Data"
) -> list[Series]:
    """The current economy, the benchmark and, if there is a third list of `values`, the data.

    The benchmark's list is empty until it is solved, and gives no series.
    """
    names = (current_label(study), rational_label(study), data)
    roles: tuple[Role, ...] = ("current", "rational", "data")
    return [
        Series(name=name, role=role, x=x, y=y, form="columns" if len(x) <= FEW else "dotted line")
        for name, role, y in zip(names, roles, values, strict=False)
        if len(y)
    ]


def rational_is_closer(current: float, rational: float, data: float) -> bool:
    return round(abs(rational - data), 2) < round(abs(current - data), 2)


def _closer(periods: Sequence[str], *lines: Sequence[float]) -> str:
    """`lines` are the model's, the benchmark's and the data's."""
    where = [name for name, *row in zip(periods, *lines, strict=True) if rational_is_closer(*row)]
    listed = " and ".join(where) if len(where) <= 2 else f"{len(where)} of {len(periods)} periods"
    return f" It is the closer of the two in {listed}." if where else ""


def spread_chart(study: Study, found: Episode) -> Chart:
    """The spread, in the terms in which it was matched."""
    options, name, label = found.options, study.shared.spread_name, spread_label(study)
    levels = [[100 * year[name] for year in path] for path in (found.current, found.rational)]
    lines, in_levels = [*levels, list(options.spreads)], options.match == "levels"
    unit, y_label = "%", f"{label}, %"
    if options.match == "changes":
        lines = [[now - before for before, now in pairwise(line)] for line in lines]
        unit, y_label = " points", "Change in the spread, points"
    elif options.match == "growth":
        lines = [[100 * (b / a - 1) if a else math.nan for a, b in pairwise(y)] for y in lines]
        y_label = "Growth of the spread, %"
    periods, at = options.period_names[not in_levels :], steepest_step(found) + in_levels
    current, *rational, target = (number(y[at], 2, unit, sign=not in_levels) for y in lines if y)
    caption = which_path(found)
    if rational:
        caption += f" On that path the rational benchmark gives {rational[0]}."
        caption += _closer(periods, *lines)
    is_data = options.spreads == SPREADS and options.is_2007_09
    return Chart(
        id="spread",
        title=f"For {periods[at]} the model gives a spread of {current}, against {target} "
        f"{'in the data' if is_data else 'as the target'}"
        if in_levels
        else f"For {periods[at]} the model's spread {moves(lines[0][at], 2, unit)}, against "
        f"{target} {'in the data' if is_data else 'as the target'}",
        caption=caption,
        source=f"{credit(found)} {label}.{_SPREAD_DATA * is_data}",
        x_label="Period",
        y_label=y_label,
        series=compared(study, periods, *lines, data="Data" if is_data else "Target"),
        width=chart_width(found),
    )


def curve_chart(study: Study, found: Episode, nodes: Floats, curves: Sequence[Floats]) -> Chart:
    """`curves` are the steepest step's change in the spread: on the path, and after calm years."""
    step, name = steepest_step(found), study.shared.spread_name
    match, (before, now) = found.matches[step], found.current[step : step + 2]
    previous, period = found.options.period_names[step : step + 2]
    on_path, after_calm = (100 * curve for curve in curves)
    x, asked = 100 * nodes, 100 * (match.target - before[name])
    low, high = match.attainable
    verdict = "within" if low - 1e-9 <= match.target <= high + 1e-9 else "out of"
    return Chart(
        id="curve",
        title=f"After the model's {previous}, no TFP moves its spread above "
        f"{signed(on_path.max(), 2, ' points')}: the target is {verdict} reach"
        if match.target >= low
        else f"After the model's {previous}, no TFP moves its spread below "
        f"{signed(on_path.min(), 2, ' points')}: the target is out of reach",
        caption=f"In {previous} the path has TFP at {signed(100 * before['log_a'], 1, '%')} from "
        f"its mean. After calm years the most would be {signed(after_calm.max(), 2, ' points')}.",
        source=credit(found),
        x_label=f"TFP in {period}, % from its mean",
        y_label="Change in the spread, points",
        series=[
            Series(name=f"After {previous}", role="current", x=x, y=on_path),
            Series(name="After calm years", role="good", x=x, y=after_calm),
            Series(name="Target", role="data", x=x[[0, -1]], y=[asked, asked]),
            Series(
                name="The path",
                role="current",
                x=[100 * match.log_a],
                y=[100 * (now[name] - before[name])],
                form="dots",
            ),
        ],
        width="half",
    )


def forward_chart(study: Study, paths: Sequence[Path]) -> Chart:
    """`paths` are both economies' aggregates, with TFP as it was. The benchmark's may be empty."""
    data = [now - before for before, now in pairwise(SPREADS)]
    lines = [changes(path, study.shared.spread_name) for path in paths]
    current, *rational = (number(100 * line[-1] / data[-1], 0, "%") for line in lines if line)
    title = f"With TFP as it was, the model gives {current} of the rise in spreads"
    caption = (
        "Here nothing is fitted: the only input is the data's TFP growth. For 2008-09 the model "
        f"gives {signed(lines[0][-1], 2, ' points')}, against {signed(data[-1])} in the data."
    )
    if rational:
        title += f", and the rational benchmark {rational[0]}"
        caption += f" The benchmark gives {signed(lines[1][-1])}."
        caption += _closer(WINDOWS[1:], *lines, data)
    return Chart(
        id="forward",
        title=title,
        caption=caption,
        source=f"Solved live. {spread_label(study)}.{_SPREAD_DATA} TFP: Fernald.",
        x_label="Period",
        y_label="Change in the spread, points",
        series=compared(study, WINDOWS[1:], *lines, data),
        width="half",
    )
