"""How well the moments fit, and how the search is going."""

import math
import re
import shlex
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from components.drawing.blocks import Amount, Chart, Code, Prose, Series, Table
from components.drawing.claims import direction, leaders
from components.drawing.theme import Role
from components.drawing.wording import listed, number, solved_live
from components.formats.links import as_text
from components.formats.scenarios import ECONOMY
from engine.analysis.firms.moments import describe
from engine.base.arrays import Floats
from engine.estimation.problem import Problem
from engine.estimation.targets import YEARS, Targets
from engine.readers.series.findings import counted

SOURCE = solved_live("2025, appendix B.4")

_MOST_DECIMALS = 7
_CLOSE, _SAME_GAP = 2, 0.05  # standard errors


class Fitted(NamedTuple):
    name: str
    role: Role
    moments: Floats


def digits(value: float | None, count: int = 3) -> Amount:
    """To `count` significant digits, since moments differ in size by five powers of ten."""
    if value is None or not math.isfinite(value) or not value:
        return Amount(value=value, text=number(value, 0))
    decimals = count - 1 - math.floor(math.log10(abs(value)))
    if decimals > _MOST_DECIMALS:
        return Amount(value=value, text=f"{value:.1e}".replace("-", "−"))
    return Amount(value=value, text=number(value, max(decimals, 0)))


def _short(name: str) -> str:
    kind, _, series = describe(name).partition(" of ")
    series = re.sub(r"(\w+) growth", r"Δ\1", series).replace("investment", "inv.")
    return f"{kind[:3]}({series.replace(' and', ',')})" if series else kind


IDEA = Prose(
    id="idea",
    title="How the parameters are estimated",
    paragraphs=[
        "Overreaction cannot be observed directly, but it leaves a trace: firms that invest and "
        "borrow the most go on to be disappointed by their profits. So we simulate firms, compute "
        "the same statistics as in the data, and look for the parameters that bring the two "
        "closest. This is the simulated method of moments.",
        "The distance to be made small adds up the squared gaps, with more weight on the moments "
        "that the data measure precisely. The paper calls it the objective.",
    ],
)


def fit_chart(targets: Targets, fits: Sequence[Fitted]) -> Chart:
    """The title is about the last of `fits`."""
    gaps = [(fit.moments - targets.values) / targets.standard_errors for fit in fits]
    sizes, where = np.abs(gaps[-1]), fits[-1].name.lower()
    title = f"At the {where}, some moments are undefined"
    caption = "Too few simulated firms survive for long enough to be compared with the data."
    if np.isfinite(sizes).all():
        title = (
            f"At the {where}, the model comes close to the data on {np.sum(sizes <= _CLOSE)} of "
            f"{counted(sizes.size, 'moment')}"
        )
        by_name = {describe(n).lower(): size for n, size in zip(targets.data, sizes, strict=True)}
        worst, *tied = leaders(by_name, _SAME_GAP)
        caption = (
            "A moment is a statistic of firms, such as a variance (Var) or a covariance (Cov), and "
            "close means within two standard errors of the data. "
        )
        caption += "An error is a firm's profit less its forecast. " * (
            "error" in " ".join(by_name)
        )
        caption += "Δ marks growth. " * ("growth" in " ".join(by_name))
        caption += (
            "No moment is missed."
            if direction(sizes.max(), _SAME_GAP) == "same"
            else f"The widest gap is {number(sizes.max(), 1)} standard errors, in the {worst}"
            + (" among others." if tied else ".")
        )
    names = [_short(name) for name in targets.data]
    return Chart(
        id="fit",
        title=title,
        caption=caption,
        source=SOURCE,
        x_label="Moment",
        y_label="Model less data, in standard errors",
        series=[
            Series(name=fit.name, role=fit.role, x=names, y=gap, form="dots")
            for fit, gap in zip(fits, gaps, strict=True)
        ],
    )


def moments_table(problem: Problem, fits: Sequence[Fitted], *, own: bool) -> Table:
    targets = problem.targets
    distances = [
        f"{digits(targets.objective(fit.moments)).text} at the {fit.name.lower()}" for fit in fits
    ]
    columns = [targets.values, targets.standard_errors, *(fit.moments for fit in fits)]
    caption = (
        f"The model's moments come from {problem.firms:,} firms, simulated for "
        f"{YEARS[targets.measured_as]} years with the same luck at every point (random sample "
        f"{problem.seed}). Spreads are those on new debt."
    )
    if problem.start.grid != "paper":
        caption += (
            " The published estimates were fitted on the authors' coarse grid, so they need not "
            "fit best on this one."
        )
    source = "Data: Bordalo et al. 2026, replication package."
    if targets.measured_as == "nber2021":
        caption += (
            " Debt is not divided by capital, which is how the paper's tables appear to have it."
        )
        source = (
            "Data: Bordalo et al. 2021, Table 4, rebuilt from its scaled column. Standard errors "
            "printed there as 0.0000 are taken as 0.00005."
        )
    return Table(
        id="moments",
        title="The moments, in the data and in the model",
        caption=f"{caption} The distance from the data is {listed(distances)}.",
        source="Data: your own." if own else source,
        columns=["Moment", "Data", "Standard error", *(fit.name for fit in fits)],
        rows=[
            [describe(name), *map(digits, row)]
            for name, *row in zip(targets.data, *columns, strict=True)
        ],
        folded=True,
    )


def search_chart(history: Sequence[tuple[int, float | None]], verdict: str) -> Chart:
    tried, least = history[-1]
    return Chart(
        id="search",
        title=f"After {counted(tried, 'point')}, the least distance from the data is "
        f"{digits(least).text}",
        caption="The search keeps a group of points within the bounds, and tries to improve on "
        f"each by mixing the others. This is called differential evolution. {verdict}",
        source=SOURCE,
        x_label="Points tried",
        y_label="Least distance from the data so far",
        zero_line=False,
        series=[
            Series(
                name="Best point",
                role="current",
                x=[count for count, _ in history],
                y=[value for _, value in history],
                form="dotted line",
            )
        ],
    )


def command(values: Mapping[str, Any], problem: Problem, budget: int, *, own: bool) -> Code:
    words = ["credit-cycles", "estimate", "--moments", problem.targets.measured_as]
    words += ["--moments-file", "YOUR_FILE"] * own
    words += ["--free", *(f"{n}={as_text(a)}:{as_text(b)}" for n, (a, b) in problem.bounds.items())]
    for name, value in {**values, "grid": problem.start.grid}.items():
        if name == "preset":
            words += ["--preset", value]
        elif name in (*ECONOMY, "panel_firms", "panel_seed"):
            words += ["--set", f"{name}={as_text(value)}"]
    words += ["--budget", str(budget), "--checkpoint", "estimation.json"]
    return Code(
        id="command", title="Reproduce this", listings={"From the command line": shlex.join(words)}
    )
