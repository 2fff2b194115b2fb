"""Impulse responses, one chart for each aggregate."""

import math
from collections.abc import Mapping

from components.charts.origins import IN_FULL, with_origin
from components.drawing.blocks import Chart, Prose, Series
from components.drawing.wording import (
    current_label,
    moves,
    number,
    rational_label,
    signed,
    solved_live,
    spread_label,
)
from engine.experiments.study import Study
from engine.model.holders import held

Responses = Mapping[str, list[float]]


def _peak(responses: Responses, name: str) -> tuple[float, int]:
    """The largest response from year 0 on, and its year."""
    pairs = zip(responses[name], responses["year"], strict=True)
    defined = [(gap, int(year)) for gap, year in pairs if year >= 0 and math.isfinite(gap)]
    return max(defined, key=lambda pair: abs(pair[0]), default=(math.nan, 0))


def _reversal(study: Study, responses: Responses, name: str) -> str:
    """Why the spread changes sign a year after the shock, where it does."""
    at = responses["year"].index(0)
    (impact, later), news = responses[name][at : at + 2], responses["tfp"][at]
    lenders = held(study.parameters, "theta_lender_macro").rule
    if not (
        lenders == "diagnostic" and impact * news < 0 and impact * later < 0 and round(later, 2)
    ):
        return ""
    return " In this economy it follows the news, not the level of TFP. A year on, " + (
        "the gloom has lifted and firms have cut their debt, so it falls below where it began."
        if news < 0
        else "the optimism has gone and firms owe more, so it rises above where it began."
    )


def _in_the_benchmark(rational: Responses, name: str, digits: int, unit: str) -> str:
    peak, year = _peak(rational, name)
    if round(peak, digits) and math.isfinite(peak):
        return f" The rational benchmark's is {signed(peak, digits, unit)}, in year {year}."
    return f" In the rational benchmark it {moves(peak, digits)}."


def response_charts(study: Study, current: Responses, *benchmark: Responses) -> list[Chart]:
    """The benchmark is left out until it is solved."""
    labels = {
        "investment": "Investment",
        f"{study.shared.spread_name}_pp": spread_label(study),
        "new_debt": "Credit",
        "output": "Output",
        "default_pp": "Default rate",
        "forecast": "Profit forecast",
        "tfp": "TFP",
    }

    def chart(name: str, label: str) -> Chart:
        in_points = name.endswith("_pp")
        digits, unit = (2 + (name == "default_pp"), " points") if in_points else (2, "%")
        peak, year = _peak(current, name)
        when = f" by year {year}" if year else " on impact"
        return Chart(
            id=name,
            title=f"{label} {moves(peak, digits, unit)}{when if round(peak, digits) else ''}",
            caption="That is its largest response."
            + "".join(_in_the_benchmark(one, name, digits, unit) for one in benchmark)
            + (_reversal(study, current, name) if "spread" in name else ""),
            source=solved_live("2025, A.3"),
            x_label="Years after the shock",
            y_label=f"{label}, {unit.strip()}",
            series=[
                Series(
                    name=current_label(study), role="current", x=current["year"], y=current[name]
                ),
                *(
                    Series(
                        name=rational_label(study),
                        role="rational",
                        x=one["year"],
                        y=one[name],
                    )
                    for one in benchmark
                ),
            ],
            width="half",
        )

    first, *others = (chart(name, label) for name, label in labels.items())
    return [with_origin(study, first), *others]


def method_note(reading: str, origin: str, sigma: float) -> Prose:
    baseline = {
        "change": "Mean TFP is moved that far from where it was a year before, and every line is "
        "the change since that year.",
        "level": "Mean TFP is set to each shock's size, and every line is the gap to the "
        "usual level. It includes what is left of the earlier shock.",
        "innovation": "Mean TFP lands that far from where it was heading, and every line is "
        "the gap to the same history without the second shock.",
    }
    afterwards = {
        "long_run": "The paper averages 10,000 simulated pairs of economies. Here the whole "
        "distribution is moved forward, which gives that average without sampling error.",
        "mean": "After year 0, TFP fades back toward its mean.",
    }
    return Prose(
        id="method",
        title="How to read these",
        paragraphs=[
            f"{baseline[reading]} One sd is {number(100 * sigma, 2, '%')} of TFP, in both models.",
            IN_FULL[origin],
            f"{afterwards[origin]} Credit is the debt that firms take on for next year.",
        ],
        width="half",
    )
