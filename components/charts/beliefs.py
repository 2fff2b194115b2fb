"""The pictures of a forecast: how it departs from a rational one, and the errors that follow."""

from collections.abc import Mapping

import numpy as np

from components.drawing.blocks import Chart, Prose, Series
from components.drawing.claims import Direction, against, direction
from components.drawing.theme import Role
from components.drawing.wording import number, who_believes
from engine.base.arrays import Floats
from engine.experiments.beliefs import Densities, Path
from engine.model.holders import held, rules_held
from engine.model.parameters import Parameters

_SAME = 0.05  # percent: half of the last digit that a sentence shows
_SAME_SLOPE = 0.005
_TAIL = 0.003  # of a curve's peak. Lower tails are left out, so that its label stays near it
_SIDES = ("firms", "lenders")


def closed_form(reference: str) -> str:
    return f"Computed from a formula. After Bordalo et al. {reference}."


def lines(x: Floats, curves: Mapping[str, Floats], scale: float = 100) -> list[Series]:
    """Firms and lenders share a line while they agree."""
    shown: dict[str, tuple[str, Role]] = {"lenders": ("Lenders", "current")}
    if "firms" in curves and np.array_equal(curves["firms"], curves["lenders"], equal_nan=True):
        shown = {"firms": ("Firms and lenders", "current")}
    elif "firms" in curves:
        shown = {"firms": ("Firms", "current"), "lenders": ("Lenders", "good")}
    shown["rational"] = ("Rational", "rational")
    return [
        Series(name=name, role=role, x=x, y=scale * curves[who])
        for who, (name, role) in shown.items()
    ]


def after_news(surprise: float) -> str:
    return {"up": "After good news", "down": "After bad news"}.get(
        direction(surprise, 0), "With no news"
    )


def _each_side(found: Mapping[str, Direction], predicates: Mapping[str, str]) -> str:
    """A clause about firms and lenders, who are named apart where they differ."""
    firms, lenders = (predicates[found[side]] for side in _SIDES)
    if firms == lenders:
        return f"firms and lenders {firms}"
    return f"firms {firms}, but lenders {lenders}"


def _from_mean(log_tfp: float) -> str:
    side = {"up": "above", "down": "below"}.get(direction(100 * log_tfp, _SAME))
    return f"{number(abs(100 * log_tfp), 1, '%')} {side} its mean" if side else "at its mean"


def density_chart(found: Densities, p: Parameters, surprise: float) -> Chart:
    gaps = {
        who: against(100 * found.mean[who], 100 * found.mean["rational"], _SAME) for who in _SIDES
    }
    verdicts = {
        "up": "expect too much",
        "down": "expect too little",
        "same": "are right on average",
    }
    firms, lenders, truth = (_from_mean(found.mean[who]) for who in (*_SIDES, "rational"))
    expected = f"Firms expect it to be {firms}, and lenders {lenders}."
    if firms == lenders:
        expected = f"Firms and lenders expect it to be {firms}."
    curves = {who: np.where(y > _TAIL * y.max(), y, np.nan) for who, y in found.density.items()}
    seen = 100 * found.log_tfp[np.isfinite([*curves.values()]).any(axis=0)]
    return Chart(
        id="densities",
        title=f"{after_news(surprise)}, {_each_side(gaps, verdicts)}",
        caption=f"One firm's productivity was at its mean last year, and is now "
        f"{_from_mean(surprise * p.sigma_z)}. Next year it will on average be {truth}. {expected}",
        source=closed_form("2021, section 3.1"),
        x_label="Productivity next year, % from its mean",
        y_label="How likely each outcome seems, % per point",
        series=lines(100 * found.log_tfp, curves, scale=1),
        x_range=(seen[0], seen[-1]),
        y_range=(0, 1.15 * max(y.max() for y in found.density.values())),
        width="two-thirds",
    )


def equation(p: Parameters) -> Prose:
    if not set(rules_held(p)) <= {"diagnostic"}:
        rational = "A rational forecaster knows how productivity really behaves."
        paragraphs = [f"{rational} Here, some follow another rule.", " ".join(who_believes(p))]
        return Prose(id="equation", title="Who believes what", paragraphs=paragraphs, width="third")
    biased = any(held(p, f"theta_{side}_micro").strength for side in ("firm", "lender"))
    return Prose(
        id="equation",
        title="Why: the news is counted again" if biased else "Why: the news is counted only once",
        equation="forecast = ρ × (today + θ × news)",
        paragraphs=[
            "News is the part of today's productivity that came as a surprise, and ρ is the share "
            "of today's level that lasts into next year.",
            "A rational forecaster knows that the news is already in today's level, so θ is 0. One "
            "who overreacts dwells on the outcomes that the news has made more likely, and adds it "
            "in again with the weight θ. The paper calls such beliefs diagnostic.",
            "News is new for only a year, so the mistake then fades, even if nothing goes wrong."
            if biased
            else "Here nobody overreacts to a firm's own news. Raise θ to see the forecast move.",
        ],
        width="third",
    )


def _swings_chart(found: Path) -> Chart:
    swing = {who: 100 * float(forecast.std()) for who, forecast in found.forecast.items()}
    wider = {who: against(swing[who], swing["rational"], _SAME) for who in _SIDES}
    verdicts = {"up": "too much", "down": "too little", "same": "as much as they should"}
    firms, lenders = (verdicts[wider[who]] for who in _SIDES)
    tfp = Series(name="Outcome", role="data", x=found.year, y=100 * found.log_tfp, form="dots")
    return Chart(
        id="path",
        title=f"Forecasts swing {firms}"
        if firms == lenders
        else f"Firms' forecasts swing {firms}, and lenders' {lenders}",
        caption="This is one firm's random history, and each forecast was made a year before the "
        "outcome beside it. The standard deviation of the firm's forecasts is "
        f"{number(swing['firms'], 1, '%')}, and that of rational ones is "
        f"{number(swing['rational'], 1, '%')}.",
        source=closed_form("2021, equation (4)"),
        x_label="Year",
        y_label="The firm's productivity, % from its mean",
        series=[*lines(found.year, found.forecast), tfp],
        width="half",
    )


def _errors_chart(found: Path) -> Chart:
    slopes = {who: direction(found.error_on_news[who], _SAME_SLOPE) for who in _SIDES}
    title = "News does not predict anybody's forecast errors"
    caption = (
        "Each dot is a year of that history. An error is the outcome less the forecast, and "
        "nothing known today can predict a rational one."
    )
    if erring := [who for who in _SIDES if slopes[who] != "same"]:
        who, slope = erring[0], found.error_on_news[erring[0]]
        alike = " and ".join(side for side in erring if slopes[side] == slopes[who])
        mood, way = ("disappointment", "lowers") if slope < 0 else ("pleasant surprises", "raises")
        title = f"Good news predicts {mood} for {alike}"
        caption += (
            f" On average, each 1% of good news {way} the error of {who} by "
            f"{number(abs(slope), 2, ' points')}."
        )
    errors = {who: error[1:] for who, error in found.error.items()}
    dots = lines(100 * found.error["rational"][:-1], errors)
    return Chart(
        id="errors",
        title=title,
        caption=caption,
        source=closed_form("2021, section 3.2"),
        x_label="News when the forecast was made, %",
        y_label="Forecast error, percentage points",
        series=[line.model_copy(update={"form": "dots"}) for line in dots],
        width="half",
    )


def path_charts(found: Path) -> list[Chart]:
    return [_swings_chart(found), _errors_chart(found)]
