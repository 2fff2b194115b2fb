"""A simulated history, and the average path around credit booms."""

import math

from components.drawing.blocks import Chart, Prose, Series
from components.drawing.wording import (
    current_label,
    number,
    rational_label,
    solved_live,
    spread_label,
)
from engine.analysis.comovement import BOOM_SHARE, gaps_to_mean
from engine.analysis.history import NEGLIGIBLE, is_defined, varies
from engine.base.arrays import Floats
from engine.experiments.cycle import Cycle, CycleOptions
from engine.experiments.study import Study

_TOTALS = {"investment": "Investment", "debt": "Credit", "output": "Output"}


def _lines(study: Study, *lines: dict[int, float]) -> list[Series]:
    """The current economy's line and, if it is given, the benchmark's, each from x to y."""
    current, *benchmark = ({"x": list(line), "y": list(line.values())} for line in lines)
    return [
        Series(name=current_label(study), role="current", **current),
        *(Series(name=rational_label(study), role="rational", **one) for one in benchmark),
    ]


def _size(value: float, unit: str) -> str:
    """Two significant digits, since spreads and returns can be very small."""
    digits = 1 - math.floor(math.log10(abs(value))) if value and math.isfinite(value) else 2
    return number(value, min(max(digits, 1), 4), unit)


def _volatility_title(label: str, current: float, rational: float = math.nan) -> str:
    if math.isnan(current + rational):
        return f"{label} in a simulated history"
    if current <= NEGLIGIBLE:
        return f"{label} never moves"
    if rational <= NEGLIGIBLE:
        return f"{label} moves, but not in the benchmark"
    ratio = current / rational
    if round(ratio, 1) == 1:
        return f"{label} is as volatile as in the benchmark"
    if ratio < 1:
        return f"{label} is {min(1 - ratio, 0.99):.0%} less volatile than in the benchmark"
    times = number(ratio, 1 if ratio < 10 else 0)
    return f"{label} is {times} times as volatile as in the benchmark"


def history_charts(study: Study, *cycles: Cycle) -> list[Chart]:
    """`cycles` are the current economy's and, once it is solved, the benchmark's."""
    options = study.options(CycleOptions)
    gaps = [gaps_to_mean(cycle.history) for cycle in cycles]

    def chart(name: str, label: str, y_label: str, paths: list[Floats]) -> Chart:
        unit, measure = (" points", "Its sd") if name == "spread" else ("%", "Its HP-filtered sd")
        ours, *theirs = (_size(100 * cycle.sd[name], unit) for cycle in cycles)
        against = (
            f", against {sd} under rational beliefs. Both get the same shocks" for sd in theirs
        )
        caption = f"{measure} over {options.history_years:,} years is {ours}{''.join(against)}."
        if not all(map(is_defined, paths)):
            caption = "A line is missing where this total is not positive in every year."
        return Chart(
            id=f"history-{name}",
            title=_volatility_title(label, *(cycle.sd[name] for cycle in cycles)),
            caption=caption,
            source=solved_live("2021, section 5.2"),
            x_label="Year",
            y_label=y_label,
            series=_lines(study, *(dict(enumerate(x[: options.history_shown], 1)) for x in paths)),
            width="half",
        )

    investment, *others = (
        chart(name, label, f"{label}, % from its mean", [gap[name] for gap in gaps])
        for name, label in _TOTALS.items()
    )
    label, spreads = spread_label(study), [100 * c.history.spread for c in cycles]
    return [investment, chart("spread", f"The {label.lower()}", f"{label}, %", spreads), *others]


def _against(gap: float, unit: str, base: str) -> str:
    if not round(gap, 4):
        return f"at its {base}"
    return f"{_size(abs(gap), unit)} {'above' if gap > 0 else 'below'} its {base}"


def boom_charts(study: Study, current: Cycle, rational: Cycle) -> list[Chart | Prose]:
    if not current.booms.count:
        text = "Credit does not grow in this history, or is zero in some years, so none is dated."
        return [Prose(id="booms", title="There are no credit booms", paragraphs=[text])]
    panels = {  # each one's label, and the year that its title reports
        "debt": ("Credit", 0),
        "investment": ("Investment", 1),
        "output": ("Output", 1),
        "spread": (f"The {spread_label(study).lower()}", 1),
        "bond_return": ("The bond return", 1),
        "forecast_error": ("The forecast error", 1),
    }

    def chart(name: str, label: str, year: int) -> Chart:
        unit, base = ("%", "earlier level") if name in _TOTALS else (" points", "mean")
        paths = [cycle.booms.path.get(name, {}) for cycle in (current, rational)]
        ours, theirs = (path.get(year, math.nan) for path in paths)
        when = "A year after a boom" if year else "In a boom"
        caption = f"In the rational benchmark it is {_against(theirs, unit, base)}."
        if math.isnan(theirs):
            caption = "The rational benchmark has no such path."
        elif year and not varies(rational.history.series[name]):
            caption = "In the rational benchmark it never moves."
        return Chart(
            id=f"boom-{name}",
            title=f"{label} is undefined in some years"
            if math.isnan(ours)
            else f"{when}, {label.lower()} is {_against(ours, unit, base)}",
            caption=caption,
            source="Solved live.",
            x_label="Years after the boom",
            y_label=f"{label.removeprefix('The ').capitalize()}, {unit.strip()}",
            series=_lines(study, *paths),
            width="half",
        )

    heading = Prose(
        id="booms",
        title="Around a credit boom",
        paragraphs=[
            f"A boom is one of the {BOOM_SHARE:.0%} of years in which an economy's credit grows "
            f"fastest. The current economy's lines average {current.booms.count:,} of them, so a "
            "small gap may be chance. Totals are measured from the three years before the boom, "
            "and rates from their mean.",
            "The bond return is what all of last year's loans pay, over what they cost. The "
            "forecast error is total profit less firms' forecast of it, as a share of last year's "
            "output.",
        ],
    )
    return [heading, *(chart(name, *panel) for name, panel in panels.items())]
