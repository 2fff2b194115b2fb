"""How well the moments fit, and how the search is going."""

import math
import re
import shlex
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from components.drawing.blocks import Amount, Chart, Code, Series, Table
from components.drawing.theme import Role
from components.drawing.wording import number, solved_live
from components.formats.scenarios import ECONOMY, as_text
from engine.analysis.firms.moments import describe
from engine.base.arrays import Floats
from engine.estimation.problem import Problem
from engine.estimation.targets import YEARS, Targets

SOURCE = solved_live("2025, appendix B.4")

_MOST_DECIMALS = 7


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


def fit_chart(targets: Targets, fits: Sequence[Fitted]) -> Chart:
    """The title is about the last of `fits`."""
    gaps = [(fit.moments - targets.values) / targets.standard_errors for fit in fits]
    sizes, where = np.abs(gaps[-1]), fits[-1].name.lower()
    title = f"At the {where}, some moments are undefined"
    caption = "Too few simulated firms survive for long enough, so there is no objective."
    if np.isfinite(sizes).all():
        title = (
            f"At the {where}, the objective is {digits(targets.objective(fits[-1].moments)).text}, "
            f"with {np.sum(sizes <= 2)} of {sizes.size} moments within two standard errors"
        )
        worst = describe(list(targets.data)[sizes.argmax()]).lower()
        caption = f"The furthest from the data is the {worst}, by {number(sizes.max(), 1)}."
        caption += " Δ marks growth." * any("growth" in name for name in targets.data)
    names = [_short(name) for name in targets.data]
    return Chart(
        id="fit",
        title=title,
        caption=caption,
        source=SOURCE,
        x_label="Moment",
        y_label="Model less data, s.e.",
        series=[
            Series(name=fit.name, role=fit.role, x=names, y=gap, form="dots")
            for fit, gap in zip(fits, gaps, strict=True)
        ],
    )


def moments_table(problem: Problem, fits: Sequence[Fitted], *, own: bool) -> Table:
    targets = problem.targets
    columns = [targets.values, targets.standard_errors, *(fit.moments for fit in fits)]
    caption = (
        f"{problem.firms:,} firms over {YEARS[targets.measured_as]} years, with set of draws "
        f"{problem.seed}. Spreads are issue spreads."
    )
    source = "Data: Bordalo et al. 2026, replication package."
    if targets.measured_as == "nber2021":
        caption += " Debt is in levels, as the paper's tables appear to have it."
        source = (
            "Data: Bordalo et al. 2021, Table 4, rebuilt from its scaled column. Standard errors "
            "printed there as 0.0000 are taken as 0.00005."
        )
    return Table(
        id="moments",
        title="The moments, in the data and in the model",
        caption=caption,
        source="Data: your own." if own else source,
        columns=["Moment", "Data", "Standard error", *(fit.name for fit in fits)],
        rows=[
            [describe(name), *map(digits, row)]
            for name, *row in zip(targets.data, *columns, strict=True)
        ],
    )


def search_chart(history: Sequence[tuple[int, float | None]], verdict: str) -> Chart:
    tried, least = history[-1]
    return Chart(
        id="search",
        title=f"After {tried:,} points the least objective is {digits(least).text}",
        caption=f"Differential evolution, from the current point and others within the bounds. "
        f"{verdict}",
        source=SOURCE,
        x_label="Points tried",
        y_label="Least objective so far",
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
    for name, value in values.items():
        if name == "preset":
            words += ["--preset", value]
        elif name in (*ECONOMY, "panel_firms", "panel_seed"):
            words += ["--set", f"{name}={as_text(value)}"]
    words += ["--budget", str(budget), "--checkpoint", "estimation.json"]
    return Code(
        id="command", title="Reproduce this", listings={"From the command line": shlex.join(words)}
    )
