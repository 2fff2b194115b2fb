"""The average path of an economy around its credit booms."""

import math

from components.charts.cycles import TOTALS, lines
from components.charts.evidence import beside, in_the_benchmark, opening, spread_meaning, stance
from components.drawing.blocks import Chart, Prose, Width
from components.drawing.claims import Direction, direction
from components.drawing.reasons import Premise, because
from components.drawing.wording import spread_label
from engine.analysis.comovement import BOOM_SHARE
from engine.analysis.history import varies
from engine.analysis.predictability import CRITICAL
from engine.experiments.cycle import Cycle
from engine.experiments.study import Setup
from engine.model.parameters import FIRM_BELIEFS, LENDER_BELIEFS

UNPREDICTABLE = 0.005
"""The share of a variance, known a year ahead, that is put down to the solution's own error."""

NO_BOOMS = Prose(
    id="booms",
    title="There are no credit booms",
    paragraphs=["Credit never grows in this history, or is zero in some years."],
)

_VERDICTS: dict[Direction, str] = {
    "down": "Credit booms end in disappointment for firms",
    "up": "Credit booms end in a pleasant surprise for firms",
    "same": "Credit booms bring firms no clear disappointment",
    "undefined": "Firms' forecast errors around a credit boom are undefined",
}
_FIRMS = {
    "overreact": "Firms overreact to news. When a good year starts a boom, they count on more "
    "profit than the next year will bring on average.",
    "rational": "Firms are rational, so their forecasts already allow for the boom. Any error "
    "that follows it is chance.",
    "other": "Firms' forecasts are biased. A boom predicts their errors only as far as that bias "
    "moves with the state of the economy.",
}
_LENDERS = {
    "overreact": "Lenders overreact to news, so a good year makes default seem less likely than "
    "it is.",
    "rational": "Lenders are rational, so they price the true risk of default.",
    "other": "Lenders misjudge the risk of default.",
}


def _at(cycle: Cycle, name: str, year: int) -> float:
    return cycle.booms.path.get(name, {}).get(year, math.nan)


def _surprise(cycle: Cycle, name: str) -> Direction:
    """Where a return or an error lies a year after a boom, unless chance could put it there."""
    if direction(cycle.predictable_share[name], UNPREDICTABLE) == "same":
        return "same"
    chance = 100 * cycle.history.series[name].std() / math.sqrt(max(cycle.booms.count, 1))
    return direction(_at(cycle, name, 1), CRITICAL * chance)


def _chart(
    setup: Setup, name: str, words: tuple[str, str, str], cycles: tuple[Cycle, ...], width: Width
) -> Chart:
    title, caption, y_label = words
    return Chart(
        id=f"boom-{name}",
        title=title,
        caption=caption,
        source=f"Solved live. The average over {cycles[0].booms.count:,} simulated booms.",
        x_label="Years after the boom",
        y_label=y_label,
        series=lines(setup, *(cycle.booms.path.get(name, {}) for cycle in cycles)),
        width=width,
    )


def _benchmark(setup: Setup, rational: Cycle, name: str, year: int, unit: str, base: str) -> str:
    there = opening(in_the_benchmark(setup))
    if math.isnan(gap := _at(rational, name, year)):
        return f"{there} this path is undefined."
    if not varies(rational.history.series[name]):
        return f"{there} it never moves."
    return f"{there} it is {beside(gap, unit, base)}."


def disappointment_chart(setup: Setup, *cycles: Cycle) -> Chart:
    """`cycles` are the current economy's and, once it is solved, the benchmark's."""
    name, unit, base = "forecast_error", "% of output", "its average"
    ours, *theirs = (
        beside(_at(cycle, name, 1), unit, base)
        + ", which could be chance" * (_surprise(cycle, name) == "same")
        for cycle in cycles
    )
    caption = (
        "The forecast error is the profit that firms earn less the profit that they expected. A "
        f"year after a boom it is {ours}."
    )
    caption += "".join(f" {opening(in_the_benchmark(setup))} it is {gap}." for gap in theirs)
    words = (
        _VERDICTS[_surprise(cycles[0], name)],
        caption,
        "Forecast error less its average, % of output",
    )
    return _chart(setup, name, words, cycles, "two-thirds")


def why(setup: Setup, current: Cycle) -> Prose:
    p = setup.parameters
    during, after = (beside(_at(current, "spread", y), " points", "its average") for y in (0, 1))
    firms, lenders = stance(p, FIRM_BELIEFS), stance(p, LENDER_BELIEFS)
    error = _surprise(current, "forecast_error")
    as_expected = firms == "other" or error == ("down" if firms == "overreact" else "same")
    is_cheap = lenders != "overreact" or _at(current, "spread", 0) < 0
    return Prose(
        id="booms",
        title="What happens in a boom",
        paragraphs=[
            f"We call a year a credit boom if it is among the {BOOM_SHARE:.0%} in which lending "
            "grows fastest. We pick those years with hindsight, so errors up to year 0 include "
            "luck.",
            because(_FIRMS[firms], Premise(as_expected, f"{_VERDICTS[error]}.")),
            because(_LENDERS[lenders], Premise(is_cheap, "Credit is not cheap in these booms."))
            + f" The spread, {spread_meaning(setup)}, is "
            f"{during} in the boom. A year later it is {after}.",
        ],
        width="third",
    )


def boom_charts(setup: Setup, current: Cycle, rational: Cycle) -> list[Chart]:
    subjects = {
        "spread": f"the {spread_label(setup).lower()}",
        "bond_return": "the return on bonds",
        **{name: TOTALS[name].lower() for name in ("debt", "investment", "output")},
    }

    def chart(name: str, subject: str) -> Chart:
        unit, base = ("%", "its earlier level") if name in TOTALS else (" points", "its average")
        year = 0 if name == "debt" else 1
        when, gap = "A year after a boom" if year else "In a boom", _at(current, name, year)
        title = f"{when}, {subject} is {beside(gap, unit, base)}"
        if math.isnan(gap):
            title = f"{opening(subject)} is undefined in some years"
        elif name == "bond_return" and _surprise(current, name) == "same":
            title = "A boom has no clear effect on next year's return on bonds"
        y_label = f"{opening(subject.removeprefix('the '))}, {unit.strip()} from {base}"
        words = title, _benchmark(setup, rational, name, year, unit, base), y_label
        return _chart(
            setup, name, words, (current, rational), "third" if name in TOTALS else "half"
        )

    return [chart(*subject) for subject in subjects.items()]
