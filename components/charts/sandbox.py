"""A drawn path of TFP, and what it does."""

from collections.abc import Mapping, Sequence

import numpy as np

from components.charts.origins import BRIEF
from components.drawing.blocks import Chart, Series
from components.drawing.wording import current_label, number, rational_label, signed, spread_label
from engine.base.arrays import Floats
from engine.experiments.girf import percent_gap
from engine.experiments.sandbox import SandboxOptions
from engine.experiments.study import Study
from engine.model.holders import held
from engine.model.primitives import Model

_VISIBLE = 1e-4  # the least share of firms that gets a circle


def _marker(year: int, line: Sequence[float]) -> Series:
    return Series(name=f"Year {year}", role="data", x=[year], y=[line[year]], form="dots")


def path_chart(options: SandboxOptions, model: Model) -> Chart:
    tfp, edge = [0.0, *options.tfp_path], 100 * model.macro.nodes[-1]
    reach = 1.05 * max(edge, *map(abs, tfp))
    return Chart(
        id="tfp",
        title="Draw a path of TFP here",
        caption=f"Drag across the chart, or type above. {BRIEF['mean']} The grid's nodes are "
        f"{number(2 * edge / (model.macro.size - 1), 1, '%')} apart. Between two, the economy is a "
        "mixture of both, which makes the lines jagged.",
        x_label="Year",
        y_label="TFP, % from its mean",
        series=[
            Series(name="TFP", role="data", x=range(len(tfp)), y=tfp, form="dotted line"),
            _marker(options.year, tfp).model_copy(update={"role": "current"}),
        ],
        compared="nothing",
        y_range=(-reach, reach),
        draws="tfp_path",
        width="half",
    )


def _rational_booms_longer(study: Study, ours: Sequence[float], rational: Sequence[float]) -> bool:
    """In a year of high TFP with no further rise, among firms that overreact."""
    tfp = [0.0, *study.options(SandboxOptions).tfp_path]
    calm = (year for year in range(2, len(tfp)) if 0 < tfp[year] == tfp[year - 1])
    overreact = held(study.parameters, "theta_firm_macro").rule == "diagnostic"
    return overreact and any(rational[year] > ours[year] + 0.5 for year in calm)


def outcome_charts(study: Study, *paths: Sequence[Mapping[str, float]]) -> list[Chart]:
    """`paths` are the current economy's and, once it is solved, the benchmark's."""
    year = study.options(SandboxOptions).year

    def chart(name: str, label: str, *, rate: bool = False) -> Chart:
        current, *benchmark = (
            [100 * now[name] if rate else percent_gap(now[name], path[0][name]) for now in path]
            for path in paths
        )
        shown, x = number if rate else signed, range(len(current))
        # Until a year is chosen, the title is about the one that is furthest from the start.
        gaps = np.nan_to_num(np.abs(np.subtract(current, current[0])))
        at = year or int(gaps.argmax())
        when = f"in year {at}" if year else f"at its furthest, in year {at}"
        caption = "".join(
            f"In the rational benchmark it is {shown(y[at], 2, '%')} in that year."
            for y in benchmark
        )
        if (
            name == "investment"
            and benchmark
            and _rational_booms_longer(study, current, *benchmark)
        ):
            caption += (
                " Rational firms keep investing while TFP stays high. Those that overreact invest "
                "most on the news, and cut back once it is old."
            )
        return Chart(
            id=name,
            title=f"{label} is {shown(current[at], 2, '%')} {when}"
            if gaps.any()
            else f"{label} never moves",
            caption=caption,
            source="Solved live.",
            x_label="Year",
            y_label=f"{label}, %" if rate else f"{label}, % from year 0",
            series=[
                Series(name=current_label(study), role="current", x=x, y=current),
                *(Series(name=rational_label(study), role="rational", x=x, y=y) for y in benchmark),
                _marker(at, current),
            ],
            width="half",
        )

    return [
        chart(study.shared.spread_name, spread_label(study), rate=True),
        chart("new_debt", "Credit"),
        chart("investment", "Investment"),
        chart("default", "Default rate", rate=True),
    ]


def firms_chart(model: Model, firms: Floats, year: int) -> Chart:
    """`firms` is by [year, k, b]. The axes cover every year, so that they hold still."""
    k, b = np.nonzero(firms[year] > _VISIBLE)
    _, ever_k, ever_b = np.nonzero(firms > _VISIBLE)
    indebted = 100 * firms[:, model.b > model.k[:, None]].sum(axis=1)
    return Chart(
        id="firms",
        title=f"After year {year}, {number(indebted[year], 0, '%')} of firms owe more than their "
        "capital",
        caption=f"After year 0 it is {number(indebted[0], 0, '%')}. Areas are shares of "
        "firms. Those that default go to zero.",
        source="Solved live.",
        x_label="Capital for next year",
        y_label="Debt for next year",
        series=[
            Series(
                name="Firms",
                role="current",
                x=model.k[k],
                y=model.b[b],
                weight=firms[year, k, b],
                form="bubbles",
            )
        ],
        x_range=(-0.3, model.k[ever_k.max()] + 0.3),
        y_range=(-0.3, model.b[ever_b.max()] + 0.3),
        width="half",
    )
