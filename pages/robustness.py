"""How sure is this?"""

import math
from collections.abc import Mapping

from components.charts.shapes import note
from components.drawing.blocks import Link, Row, Table
from components.drawing.claims import against
from components.drawing.layout import in_halves
from components.drawing.wording import amount, number
from components.page import Blocks, Page
from engine.analysis.firms.published import targets_2026
from engine.experiments.crisis_targets import FitOptions
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.robustness import Headlines, choices, stages
from engine.experiments.study import Setup

_CHOICES = {
    "current": ("Nothing is changed", "As on the other pages"),
    "change": ("How the shock is read", "As a fall from last year"),
    "level": ("How the shock is read", "As a level below the mean"),
    "innovation": ("How the shock is read", "As a surprise only"),
    "issue": ("Which spread", "On new debt, as in the paper"),
    "rollover": ("Which spread", "On debt already owed"),
    "aer2026": ("Which estimates", "Those published in 2026"),
    "nber2021": ("Which estimates", "Those of 2021"),
    "paper": ("Which grid", "The authors' coarse one"),
    "fine": ("Which grid", "The fine one"),
    "large_restarts": (
        "How large a restart",
        "The authors' {largest_start:g}, and their smallest loan",
    ),
    "narrow_range": ("Range of productivity", "±{width_a:.1f} standard deviations"),
    "wide_range": ("Range of productivity", "±{width_a:.1f} standard deviations"),
    "low_theta": ("How much overreaction", "The low end of θ's 95% range"),
    "high_theta": ("How much overreaction", "The high end of θ's 95% range"),
    "market_wages": ("Wages", "They clear the labour market"),
}


def _lowest(found: Mapping[str, Headlines], field: str, tolerance: float) -> float | None:
    """How low one choice takes a headline, if any lowers it."""
    now, values = getattr(found["current"], field), [getattr(row, field) for row in found.values()]
    least = min(filter(math.isfinite, values), default=math.nan)
    return least if against(least, now, tolerance) == "down" else None


def sure_table(found: Mapping[str, Headlines], complete: bool) -> Table:
    notes = list(dict.fromkeys(warning for row in found.values() for warning in row.warnings))

    def row(name: str, one: Headlines) -> Row:
        topic, choice = _CHOICES[name]
        path = {"market_wages": "/equilibrium", "issue": "/crisis", "rollover": "/crisis"}
        page = path.get(name, "/nonlinearity")
        marks = ", ".join(str(notes.index(warning) + 1) for warning in one.warnings)
        return [
            topic,
            Link(text=choice.format_map(one.changes), path=page, settings=one.changes),
            amount(one.gap, 1),
            amount(one.after_boom, 1, sign=True),
            amount(one.unfitted, 0),
            amount(one.fitted, 0),
            amount(100 * one.default),
            *[marks] * bool(notes),
        ]

    now = found["current"]
    gap, share = _lowest(found, "gap", 0.1), _lowest(found, "unfitted", 1)
    falls = []
    if gap is not None:
        falls.append(f"the slump-boom gap from {number(now.gap, 1)} to {number(gap, 1)} points")
    if share is not None:
        before, after = (number(x, 0, "%") for x in (now.unfitted, share))
        falls.append(f"the share of the crisis from {before} to {after}")
    title = "No single choice lowers either headline"
    if falls:
        title = f"One choice can take {', and one can take '.join(falls)}"
    return Table(
        id="sure",
        title=title if complete else "The two headlines, under each choice that matters",
        columns=[
            "The choice",
            "What is chosen",
            "Gap between slump and boom, points",
            "Investment after a boom, %",
            "Share of the 2008 jump, nothing fitted, %",
            "The same, fitted, %",
            "Defaults, % a year",
            *["Warning"] * bool(notes),
        ],
        rows=[row(name, one) for name, one in found.items()],
        caption=" ".join(f"({at}) {note}" for at, note in enumerate(notes, 1)),
        source="Solved live. Each row changes one thing, and its link opens a page at those "
        "settings.",
    )


GUIDE = in_halves(
    note(
        "headlines",
        "The two headlines",
        "The gap is how many points lower investment ends when a bad year follows a boom "
        "than when it follows a slump. It is the paper's claim that good times breed busts.",
        "The share is how much of the 2008-09 rise in US bond spreads the model gives. With "
        "nothing fitted, productivity grows as it was measured to. When it is fitted, it is "
        "chosen to fit the spreads, which is an easier test.",
    ),
    note(
        "choices",
        "Why the choices matter",
        "A fall from last year counts everything that changes after a boom, including the "
        "fading of any optimism. A surprise counts only what the new shock adds. The paper "
        "does not say which it means, and the first gives the shape of its figure.",
        "The paper defines the spread on new debt. Its mean is small, and turns on a few "
        "firms that borrow into certain default. Our pages use the spread on debt already "
        "owed unless you choose otherwise, since that is what bond spreads measure.",
        "The authors let a firm that has defaulted restart with far more capital than most "
        "firms have, at no cost of adjustment. Small firms then default on good news, in order "
        "to grow. We limit restarts, so that default means failure. The published estimates "
        "were fitted without that limit, so compare the default rate with the data's "
        f"{number(100 * targets_2026().data['mean_default'], 1, '%')}.",
        "The economy's productivity is kept within a range, which the authors set at ±1.25 "
        "long-run standard deviations. The range also cuts off forecasts, so it limits how far "
        "people can overreact.",
        "The range of θ is shown only at the 2021 estimates, whose standard errors we have.",
    ),
)


def draw(setup: Setup, found: dict[str, Headlines]) -> Blocks:
    return [sure_table(found, complete=len(found) == len(choices(setup))), *GUIDE]


PAGE = Page(
    path="/robustness",
    name="How sure is this?",
    summary="The two headlines, under each choice that matters.",
    experiment=stages,
    draw=draw,
    options=(NonlinearityOptions, FitOptions),
    slow=True,
    compares="",
)
