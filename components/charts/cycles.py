"""A simulated history, and how much each series swings in it."""

from components.charts.evidence import in_the_benchmark, size, spread_meaning
from components.drawing.blocks import Chart, Prose, Series
from components.drawing.claims import against
from components.drawing.wording import (
    current_label,
    number,
    rational_label,
    solved_live,
    spread_label,
)
from engine.analysis.comovement import SMOOTHING, gaps_to_mean
from engine.analysis.history import NEGLIGIBLE, is_defined
from engine.base.arrays import Floats
from engine.experiments.cycle import Cycle, CycleOptions
from engine.experiments.study import Setup

TOTALS = {"investment": "Investment", "debt": "Credit", "output": "Output"}

_AS_MUCH = 0.1  # the share within which two standard deviations count as the same


def lines(setup: Setup, *paths: dict[int, float]) -> list[Series]:
    """The current economy's line and, if it is given, the benchmark's, each from x to y."""
    current, *benchmark = ({"x": list(path), "y": list(path.values())} for path in paths)
    return [
        Series(name=current_label(setup), role="current", **current),
        *(Series(name=rational_label(setup), role="rational", **one) for one in benchmark),
    ]


def _swings(subject: str, benchmark: str, current: float, rational: float) -> str:
    found = against(current, rational, NEGLIGIBLE, _AS_MUCH)
    if found == "undefined":
        return f"{subject} in a simulated history"
    if current <= NEGLIGIBLE:
        return f"{subject} never moves"
    if rational <= NEGLIGIBLE:
        return f"{subject} moves, although it is constant {benchmark}"
    if found == "same":
        return f"{subject} swings about as much as {benchmark}"
    if found == "down":
        return f"{subject} swings {min(1 - current / rational, 0.99):.0%} less than {benchmark}"
    ratio = current / rational
    return f"{subject} swings {number(ratio, 1 if ratio < 10 else 0)} times as much as {benchmark}"


def history_heading(setup: Setup) -> Prose:
    options = setup.options(CycleOptions)
    shown = min(options.history_shown, options.history_years)
    return Prose(
        id="history",
        title="The history behind these averages",
        paragraphs=[
            f"We simulate {options.history_years:,} years of shocks to productivity, and give "
            f"both economies the same ones. The charts show the first {shown:,} years. A typical "
            "swing is the standard deviation over the whole history."
        ],
    )


def history_charts(setup: Setup, current: Cycle, rational: Cycle) -> list[Chart]:
    cycles = current, rational
    shown, benchmark = setup.options(CycleOptions).history_shown, in_the_benchmark(setup)
    gaps = [gaps_to_mean(cycle.history) for cycle in cycles]

    def chart(name: str, subject: str, y_label: str, paths: list[Floats]) -> Chart:
        unit, around = (" points", "average") if name == "spread" else ("%", "trend")
        ours, theirs = (size(100 * cycle.sd[name], unit) for cycle in cycles)
        caption = f"Its typical swing around its {around} is {ours}, against {theirs} {benchmark}."
        if name == "spread":
            caption += f" This spread is {spread_meaning(setup)}."
        if not all(map(is_defined, paths)):
            caption = "A line is missing because this total is not positive in every year."
        return Chart(
            id=f"history-{name}",
            title=_swings(subject, benchmark, *(cycle.sd[name] for cycle in cycles)),
            caption=caption,
            source=solved_live("2021, section 5.2"),
            x_label="Year",
            y_label=y_label,
            series=lines(setup, *(dict(enumerate(path[:shown], 1)) for path in paths)),
            width="half",
        )

    investment, *others = (
        chart(name, label, f"{label}, % from its average", [gap[name] for gap in gaps])
        for name, label in TOTALS.items()
    )
    label, spreads = spread_label(setup), [100 * c.history.spread for c in cycles]
    return [investment, chart("spread", f"The {label.lower()}", f"{label}, %", spreads), *others]


METHOD = Prose(
    id="method",
    title="How the history is measured",
    paragraphs=[
        "Around a boom, we measure credit, investment and output from their average over the "
        "three years before it. We measure spreads, returns and forecast errors from their average "
        "over the whole history. Each economy has its own booms, so the dates can differ.",
        "The forecast error is firms' total profit less what they forecast a year earlier, as a "
        "share of that earlier year's output. The bond return is what all of last year's loans "
        "pay over what they cost, beyond the safe interest rate.",
        "For swings and correlations, we take the logarithms of credit, investment and output, and "
        f"remove their slow trend with the Hodrick-Prescott filter, at a smoothing of {SMOOTHING}. "
        "The spread is left as it is. The charts of the history show the series unfiltered.",
        "The share that is known a year ahead compares the model's true expectation with what then "
        "happens. Chance can give a regression a slope, but it cannot raise this share from zero.",
        "The standard errors of the regressions are Newey and West's, which allow for errors that "
        "last from year to year. The regressions on the predicted change in the spread control for "
        "last year's growth of output.",
    ],
    region="method",
)
