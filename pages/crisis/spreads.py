"""The spreads of a crisis: what productivity could do to them, and what it did."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from components.charts.shapes import against_benchmark, plotted
from components.drawing.blocks import Chart, Form, Series
from components.drawing.claims import against
from components.drawing.naming import benchmark_too, is_its_own_benchmark, spread_label
from components.drawing.wording import number, signed, solved_live
from engine.base.arrays import Floats
from engine.data.us import ACCOUNTS_CREDIT, SPREAD_CREDIT, SPREAD_VINTAGE, annual
from engine.experiments.crisis import Episode, Path, changes, steepest_step
from engine.experiments.crisis_targets import SPREADS, WINDOWS
from engine.experiments.study import Setup

FIGURE = solved_live("2021, Figure 4")
EXTENSION = "Solved live. This project's extension, not in the paper."
FEW, MANY = 4, 30  # periods: up to the first they get bars, and beyond the second the full width

_SHARES = (
    (-0.1, "the opposite of"),
    (0.1, "almost none of"),
    (0.4, "only part of"),
    (0.6, "about half of"),
    (0.95, "most of"),
    (1.1, "about all of"),
    (math.inf, "more than"),
)


def share_in_words(share: float) -> str:
    """A share of a change in words, such as "about half of"."""
    return next((words for below, words in _SHARES if share < below), "no defined share of")


def which_path(found: Episode) -> str:
    """A sentence for every exhibit that shows the inferred path, or rests on it."""
    if noise := found.options.spread_noise:
        return (
            "Productivity takes its likeliest path, given the spreads and noise of "
            f"{noise:g} points in each."
        )
    return "Productivity is chosen to match each spread in turn, with no noise."


def credit(found: Episode) -> str:
    """The source line of such an exhibit, which a slide keeps when it drops the caption."""
    is_ours = found.options.crisis and not found.options.is_2007_09
    return f"{EXTENSION if is_ours else FIGURE} Noise: {found.options.spread_noise:g} points."


def compared(setup: Setup, x: Sequence[str], *values: Sequence[float]) -> list[Series]:
    """The current economy, the benchmark and, if there is a third list of `values`, the data.

    The benchmark's list is empty until it is solved, and gives no series.
    """
    form: Form = "columns" if len(x) <= FEW else "dotted line"
    series = against_benchmark(setup, x, *values[:2], form=form)
    series += [plotted("Data", "data", x, y, form) for y in values[2:]]
    return [one for one in series if one.y]


def rational_is_closer(current: float, rational: float, data: float) -> bool:
    return against(abs(rational - data), abs(current - data), 0.05) == "down"


def _closer(periods: Sequence[str], *lines: Sequence[float]) -> str:
    """`lines` are the model's, the benchmark's and the data's."""
    where = [name for name, *row in zip(periods, *lines, strict=True) if rational_is_closer(*row)]
    listed = " and ".join(where) if len(where) <= 2 else f"{len(where)} of {len(periods)} periods"
    return f" The rational economy is the closer of the two in {listed}." if where else ""


def curve_chart(setup: Setup, found: Episode, by_tfp: Mapping[str, Floats]) -> Chart:
    """`by_tfp` has the steepest step's change in the spread: on the path, and after calm years."""
    step, name = steepest_step(found), setup.shared.spread_name
    match, (before, now) = found.matches[step], found.current[step : step + 2]
    previous, period = found.options.period_names[step : step + 2]
    reached = 100 * (now[name] - before[name])
    x, on_path, after_calm = (100 * by_tfp[key] for key in ("log_a", "on_path", "after_calm"))
    asked = 100 * (match.target - before[name])
    low, high = match.attainable
    rising = asked >= 0
    extreme = np.max if rising else np.min
    verb = "raise" if rising else "lower"
    most, otherwise = (abs(extreme([0, *curve])) for curve in (on_path, after_calm))
    title = f"productivity can {verb} the spread by at most {number(most)} points"
    calm, none = f"the most would be {number(otherwise)} points", "no level of productivity would"
    verdict = "within" if low - 1e-9 <= match.target <= high + 1e-9 else "out of"
    by_change = found.options.match == "changes"
    needed = f"The target is {signed(asked, 2, ' points')}"
    if not by_change:
        needed = (
            f"The model's spread is {number(100 * before[name], 2, '%')} in {previous}, so to get "
            f"to {number(100 * match.target, 2, '%')} it needs {signed(asked, 2, ' points')}"
        )
    return Chart(
        id="curve",
        title=f"After {previous}, " + (title if round(most, 2) else f"{none} {verb} the spread"),
        caption=f"After calm years, {calm if round(otherwise, 2) else f'{none} {verb} it'}. "
        f"{needed}, which is {verdict} reach. On the fitted path, productivity stands at "
        f"{signed(100 * before['log_a'], 1, '%')} from its mean in {previous}.",
        source=credit(found),
        x_label=f"Productivity in {period}, % from its mean",
        y_label="Change in the spread, points",
        series=[
            plotted(f"After {previous}", "current", x, on_path),
            plotted("After calm years", "good", x, after_calm),
            plotted("Target" if by_change else "Needed", "data", x[[0, -1]], [asked, asked]),
            plotted("The fitted path", "current", [100 * match.log_a], [reached], "point"),
        ],
    )


def unfitted_share(setup: Setup, observed: Path) -> str:
    """Of the data's jump in 2008-09, whichever targets are being matched."""
    rise = changes(observed, setup.shared.spread_name)[-1]
    return number(100 * rise / (SPREADS[-1] - SPREADS[-2]), 0, "%")


def forward_chart(setup: Setup, observed: Mapping[str, Path]) -> Chart:
    """`observed` has the current economy with TFP as it was and, once solved, the benchmark."""
    data = [now - before for before, now in pairwise(SPREADS)]
    lines = [
        changes(observed.get(one, []), setup.shared.spread_name) for one in ("current", "rational")
    ]
    share = unfitted_share(setup, observed["current"])
    caption = (
        "The only input is the measured growth of US productivity. For 2008-09 the model gives "
        f"{signed(lines[0][-1], 2, ' points')}, against {signed(data[-1])} in the data."
    )
    if lines[1] and not is_its_own_benchmark(setup):
        caption += benchmark_too(setup, f"it gives {signed(lines[1][-1])}")
        caption += _closer(WINDOWS[1:], *lines, data)
    return Chart(
        id="forward",
        title=f"With nothing fitted, the model gives {share} of the 2008 jump in spreads",
        caption=caption,
        source=f"Solved live. {spread_label(setup)}. Data: {SPREAD_CREDIT}; Fernald "
        f"(productivity).",
        x_label="Period",
        y_label="Change in the spread, points",
        series=compared(setup, WINDOWS[1:], *lines, data),
    )


def vintages() -> str:
    """A paragraph on where the US series come from, and where they end."""
    return (
        "The spread is that of Gilchrist and Zakrajšek (2012), in an update by the Federal Reserve "
        f"Board that ends in {SPREAD_VINTAGE}. Real GDP and real business investment are from the "
        f"{ACCOUNTS_CREDIT}, and end in {annual().years[-1]}. Both were read from public copies, "
        "whose dates of release are not known. Both are revised, so later releases may differ."
    )
