"""The pictures of beliefs."""

from collections.abc import Mapping

import numpy as np

from components.drawing.blocks import Chart, Prose, Series
from components.drawing.theme import Role
from components.drawing.wording import moves, number, signed, who_believes
from engine.base.arrays import Floats
from engine.experiments.beliefs import (
    Bond,
    Densities,
    Path,
    equivalent_persistence,
    firms_persistence,
    log_wedge,
)
from engine.model.holders import rules_held
from engine.model.parameters import Parameters


def _source(reference: str) -> str:
    return f"Closed form. After Bordalo et al. {reference}."


def _lines(x: Floats, curves: Mapping[str, Floats], scale: float = 100) -> list[Series]:
    """Firms and lenders share a line while they agree."""
    shown: dict[str, tuple[str, Role]] = {"lenders": ("Lenders", "current")}
    if "firms" in curves and np.array_equal(curves["firms"], curves["lenders"]):
        shown = {"firms": ("Firms and lenders", "current")}
    elif "firms" in curves:
        shown = {"firms": ("Firms", "current"), "lenders": ("Lenders", "good")}
    shown["rational"] = ("Rational", "rational")
    return [
        Series(name=name, role=role, x=x, y=scale * curves[who])
        for who, (name, role) in shown.items()
    ]


def density_chart(found: Densities, p: Parameters, surprise: float) -> Chart:
    firms, lenders, truth = (signed(100 * mean, 1, "%") for mean in found.mean.values())
    return Chart(
        id="densities",
        title=f"Firms expect TFP of {firms} next year; the true mean is {truth}",
        caption=f"TFP was at its mean, and this year's news is "
        f"{signed(100 * surprise * p.sigma_z, 1, '%')}. Lenders expect {lenders}.",
        source=_source("2021, section 3.1"),
        x_label="A firm's TFP next year, % from its mean",
        y_label="Probability density",
        series=_lines(100 * found.log_tfp, found.density, scale=0.01),
        width="two-thirds",
    )


_DIAGNOSTIC = Prose(
    id="equation",
    title="News is counted more than once",
    equation="forecast = ρ (today + θ × news)",
    paragraphs=[
        "News is the part of today's TFP that last year's did not predict.",
        "A rational forecaster knows that it is already in today's level. A diagnostic one recalls "
        "the outcomes that the news has made more likely, and gives them too much weight.",
        "The whole distribution shifts, and keeps its width. The distortion lasts one year, so "
        "optimism fades even if nothing goes wrong.",
    ],
    width="third",
)


def equation(p: Parameters) -> Prose:
    if set(rules_held(p)) <= {"diagnostic"}:
        return _DIAGNOSTIC
    return Prose(
        id="equation", title="Who believes what", paragraphs=who_believes(p), width="third"
    )


def path_charts(found: Path) -> list[Chart]:
    firms, truth = (
        number(100 * found.forecast[who].std(), 1, "%") for who in ("firms", "rational")
    )
    slope = round(found.error_on_news["firms"], 12)
    news = 100 * found.error["rational"][:-1]
    tfp = Series(name="TFP", role="data", x=found.year, y=100 * found.log_tfp, form="dots")
    return [
        Chart(
            id="path",
            title=f"Firms' forecasts have an sd of {firms}, and rational ones of {truth}",
            caption="One random path. Each forecast was made a year before the outcome beside it.",
            source=_source("2021, equation (4)"),
            x_label="Year",
            y_label="A firm's TFP, % from its mean",
            series=[*_lines(found.year, found.forecast), tfp],
            width="half",
        ),
        Chart(
            id="errors",
            title=f"Each 1% of good news predicts a forecast error of {signed(slope, 2, '%')}"
            if slope
            else "News does not predict firms' forecast errors",
            caption="Each dot is a year of the same path, and an error is the outcome less its "
            "forecast. Rational errors are next year's news, which nothing known today predicts.",
            source=_source("2021, section 3.2"),
            x_label="News when the forecast was made, %",
            y_label="Forecast error, %",
            series=[
                line.model_copy(update={"form": "dots"})
                for line in _lines(news, {who: error[1:] for who, error in found.error.items()})
            ],
            width="half",
        ),
    ]


def bond_charts(found: Bond) -> list[Chart]:
    before, on_news, after = 100 * found.spread["lenders"][:3]
    rational = 100 * found.spread["rational"][1]
    earned = 100 * found.excess_return["lenders"][1]
    return [
        Chart(
            id="bond-spread",
            title=f"On the news, a bond's spread {moves(on_news - before, 1, ' points')}",
            caption=f"A year later, with no more news, it {moves(after - on_news, 1, ' points')}. "
            f"On the news, a rational spread {moves(rational - before, 1, ' points')}. In this toy "
            "model the firm defaults, and pays nothing, when its TFP falls below a threshold.",
            source=_source("2021, equations (3) and (5)"),
            x_label="Years after the news",
            y_label="The toy bond's spread, %",
            series=_lines(found.year, found.spread),
            width="half",
        ),
        Chart(
            id="bond-return",
            title=f"Lenders who buy on the news earn {signed(earned, 2, '%')} on average",
            caption="They expect to break even, and rational lenders do. The average is over the "
            "true chance of default.",
            source=_source("2021, section 3.2"),
            x_label="Year of purchase",
            y_label="Mean excess return, %",
            series=_lines(found.year, found.excess_return),
            width="half",
        ),
    ]


def wedge_chart(p: Parameters) -> Chart:
    news = np.linspace(-2, 2, 9)
    wedge = 100 * log_wedge(p, p.sigma_a * news)
    return Chart(
        id="wedge",
        title="On one sd of good macro news, the investment wedge "
        + moves(100 * log_wedge(p, p.sigma_a), 2),
        caption="The wedge is the price of capital at which a rational firm with no frictions "
        "would invest as this one does. It is shown against its value with no news.",
        source=_source("2025, A.7"),
        x_label="Macro news, sd",
        y_label="Investment wedge, %",
        series=[
            Series(name="Firms", role="current", x=news, y=wedge),
            Series(name="Rational", role="rational", x=news, y=0 * news),
        ],
        width="half",
    )


def persistence_chart(p: Parameters) -> Chart:
    theta, (macro, micro) = np.linspace(0, 2, 41), firms_persistence(p).values()
    # Each dot lies at the θ that would err as much, if any does.
    now = [
        (perceived / rho - 1) / (1 - rho**2) if rho else np.nan
        for rho, perceived in ((p.rho_z, micro), (p.rho_a, macro))
    ]
    return Chart(
        id="persistence",
        title=f"To err as much, a firm would have to think that its TFP has persistence "
        f"{number(micro, 2)}",
        caption=f"The truth is {number(p.rho_z)}. Macro TFP would take {number(macro, 2)}, "
        f"against {number(p.rho_a)}. From 1 up, shocks would be thought never to fade. The "
        "lines are for diagnostic beliefs, and each dot lies at the θ that errs as firms now do.",
        source=_source("2025, B.6"),
        x_label="Overreaction, θ",
        y_label="Equivalent persistence",
        series=[
            Series(
                name="Firm TFP", role="current", x=theta, y=equivalent_persistence(p.rho_z, theta)
            ),
            Series(
                name="Macro TFP", role="good", x=theta, y=equivalent_persistence(p.rho_a, theta)
            ),
            Series(name="Firms now", role="data", x=now, y=[micro, macro], form="dots"),
        ],
        zero_line=False,
        width="half",
    )
