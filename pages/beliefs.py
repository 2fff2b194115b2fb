"""Section 3: what it means to overreact."""

from collections.abc import Mapping

import numpy as np

from components.charts.shapes import aside, method, plotted
from components.drawing.blocks import Chart, Prose, Series
from components.drawing.claims import Direction, against, direction
from components.drawing.layout import in_halves, under_method, with_reason
from components.drawing.naming import who_believes
from components.drawing.theme import Role
from components.drawing.wording import number
from components.page import Blocks, Page
from engine.base.arrays import Floats
from engine.experiments import beliefs
from engine.experiments.beliefs import BeliefOptions, Bond, Densities, Illustrations, Path
from engine.experiments.study import Setup
from engine.model.holders import held, rules_held
from engine.model.parameters import Parameters

_SAME = 0.05  # percent: half of the last digit that a sentence shows
_SAME_SLOPE = 0.005
_TAIL = 0.003  # of a curve's peak. Lower tails are left out, so that its label stays near it
_SIDES = ("firms", "lenders")


def closed_form(reference: str) -> str:
    """The source line of a chart that needs no solution."""
    return f"Computed from a formula. After Bordalo et al. {reference}."


def lines(x: Floats, curves: Mapping[str, Floats], scale: float = 100) -> list[Series]:
    """Firms and lenders share a line while they agree."""
    shown: dict[str, tuple[str, Role]] = {"lenders": ("Lenders", "current")}
    if "firms" in curves and np.array_equal(curves["firms"], curves["lenders"], equal_nan=True):
        shown = {"firms": ("Firms and lenders", "current")}
    elif "firms" in curves:
        shown = {"firms": ("Firms", "current"), "lenders": ("Lenders", "good")}
    shown["rational"] = ("Rational", "rational")
    return [plotted(name, role, x, scale * curves[who]) for who, (name, role) in shown.items()]


def after_news(surprise: float) -> str:
    """The opening of a title, such as "After good news"."""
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
    )


def equation(p: Parameters) -> Prose:
    """The note beside the first chart: the rule by which people forecast."""
    if not set(rules_held(p)) <= {"diagnostic"}:
        rational = "A rational forecaster knows how productivity really behaves."
        paragraphs = [f"{rational} Here, some follow another rule.", " ".join(who_believes(p))]
        return aside("Who believes what", *paragraphs, id="equation")
    biased = any(held(p, f"theta_{side}_micro").strength for side in ("firm", "lender"))
    return aside(
        "Why: the news is counted again" if biased else "Why: the news is counted only once",
        "News is the part of today's productivity that came as a surprise, and ρ is the share "
        "of today's level that lasts into next year.",
        "A rational forecaster knows that the news is already in today's level, so θ is 0. One "
        "who overreacts dwells on the outcomes that the news has made more likely, and adds it "
        "in again with the weight θ. The paper calls such beliefs diagnostic.",
        "News is new for only a year, so the mistake then fades, even if nothing goes wrong."
        if biased
        else "Here nobody overreacts to a firm's own news. Raise θ to see the forecast move.",
        id="equation",
        equation="forecast = ρ × (today + θ × news)",
    )


def _swings_chart(found: Path) -> Chart:
    swing = {who: 100 * float(forecast.std()) for who, forecast in found.forecast.items()}
    wider = {who: against(swing[who], swing["rational"], _SAME) for who in _SIDES}
    verdicts = {"up": "too much", "down": "too little", "same": "as much as they should"}
    firms, lenders = (verdicts[wider[who]] for who in _SIDES)
    tfp = plotted("Outcome", "data", found.year, 100 * found.log_tfp, "dots")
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
        series=[line.but(form="dots") for line in dots],
    )


_SAME_RATE = 0.005  # half of the last digit that a sentence shows


def bond_charts(found: Bond, surprise: float) -> list[Chart]:
    ours, rational = (100 * found.spread[who][1] for who in ("lenders", "rational"))
    earned = 100 * found.excess_return["lenders"][1]
    charge, reason = {
        "up": ("too much", " They think that default is more likely than it is."),
        "down": ("too little", " They think that default is less likely than it is."),
    }.get(against(ours, rational, _SAME_RATE), ("what the risk is worth", ""))
    size = number(abs(earned), 2, "%")
    outcome = {"up": f"gain {size} on average", "down": f"lose {size} on average"}.get(
        direction(earned, _SAME_RATE), "break even on average"
    )
    lenders, benchmark = lines(found.year, found.excess_return)
    return [
        Chart(
            id="bond-spread",
            title=f"{after_news(surprise)}, lenders charge {charge}",
            caption="This simple bond pays nothing if the firm's productivity falls too low, and "
            "its spread is the extra interest that pays for that risk. In year 0 lenders ask for "
            f"{number(ours, 2, '%')}, and rational ones for {number(rational, 2, '%')}.{reason}",
            source=closed_form("2021, equations (3) and (5)"),
            x_label="Years after the news",
            y_label="The bond's spread, %",
            series=lines(found.year, found.spread),
        ),
        Chart(
            id="bond-return",
            title=f"Lenders who buy the bond in year 0 {outcome}",
            caption="Lenders compete, so they always expect to break even against a safe loan. The "
            "chart shows what they really earn, on average, given the true chance of default.",
            source=closed_form("2021, section 3.2"),
            x_label="Year of purchase, after the news",
            y_label="Mean return above the safe rate, %",
            series=[lenders.but(form="columns"), benchmark],
        ),
    ]


def _shocks(persistence: float) -> str:
    """What shocks do at this persistence."""
    change = number(100 * abs(persistence - 1), 0, "%")
    return {"up": f"grow by {change} a year", "down": f"fade by {change} a year"}.get(
        against(persistence, 1, _SAME_RATE), "last for ever"
    )


def persistence_chart(p: Parameters, believed: dict[str, float]) -> Chart:
    theta, (macro, micro) = np.linspace(0, 2, 41), believed.values()
    # Each dot lies at the θ that would err as much, if any does.
    now = [
        (perceived / rho - 1) / (1 - rho**2) if rho else np.nan
        for rho, perceived in ((p.rho_z, micro), (p.rho_a, macro))
    ]
    own, economy = (beliefs.equivalent_persistence(rho, theta) for rho in (p.rho_z, p.rho_a))
    return Chart(
        id="persistence",
        title="These firms make no mistake about their own productivity that extrapolation could "
        "mimic"
        if against(micro, p.rho_z, _SAME_RATE) == "same"
        else "To make mistakes this large by extrapolating, a firm would have to believe that "
        f"shocks {_shocks(micro)}",
        caption=f"In truth, shocks to a firm's productivity {_shocks(p.rho_z)}. That is a "
        f"persistence of {number(p.rho_z, 3)}, and to err as these firms do, an extrapolator would "
        f"have to believe in {number(micro, 3)}. For the economy's shocks it is "
        f"{number(macro, 3)}. The dots mark the beliefs that firms now hold.",
        source=closed_form("2025, appendix B.6"),
        x_label="Overreaction, θ",
        y_label="The persistence that would give the same mistakes",
        series=[
            plotted("Own shocks", "current", theta, own),
            plotted("Economy's shocks", "good", theta, economy),
            plotted("Firms now", "data", now, [micro, macro], "dots"),
        ],
        zero_line=False,
    )


EXTRAPOLATION = aside(
    "Is overreaction just extrapolation?",
    "An extrapolator thinks that shocks last longer than they do, and so stays too hopeful for "
    "as long as productivity is high. Someone who overreacts is too hopeful only just after it "
    "has risen.",
    "Both are disappointed after good times, so we can ask what an extrapolator would have to "
    "believe for its errors to move as much with productivity. A persistence of 1 or more is "
    "hard to defend, because it means that shocks never fade.",
    id="extrapolation",
)


def wedge_chart(p: Parameters) -> Chart:
    news, wedge = np.linspace(-2, 2, 9), 100 * beliefs.log_wedge(p, p.sigma_a)
    size = number(abs(wedge), 2, "%")
    price = {"up": "dearer", "down": "cheaper"}.get(direction(wedge, _SAME_RATE))
    effect = f"as if capital were {size} {price}" if price else "no more than it should"
    return Chart(
        id="wedge",
        title=f"Good news for the economy makes firms invest {effect}",
        caption="A mistaken forecast can be measured as a wedge: the change in the price of "
        "capital that would make a rational firm invest as this one does. Here firms have no debt "
        "or adjustment costs, and the title is for news of one standard deviation.",
        source=closed_form("2025, appendix A.7"),
        x_label="News, in standard deviations",
        y_label="Investment wedge, % from its value with no news",
        series=[
            plotted("Firms", "current", news, 100 * beliefs.log_wedge(p, p.sigma_a * news)),
            plotted("Rational", "rational", news, 0 * news),
        ],
    )


METHOD = method(
    "What these charts leave out",
    "Nothing on this page needs the full model, so firms do not choose their debt, and the "
    "bond's risk is set by a control. Percentages of productivity are differences in logs.",
    "The forecasts and the bond are about one firm's own productivity. Beliefs about the whole "
    "economy follow the same formulas, with the economy's persistence and shocks.",
)


def draw(setup: Setup, found: Illustrations) -> Blocks:
    p, surprise = setup.parameters, setup.options(BeliefOptions).surprise
    yield from with_reason(density_chart(found.densities, p, surprise), equation(p))
    yield from in_halves(_swings_chart(found.path), _errors_chart(found.path))
    yield from in_halves(*bond_charts(found.bond, surprise))
    yield from with_reason(persistence_chart(p, found.equivalent_persistence), EXTRAPOLATION)
    yield from under_method(METHOD, wedge_chart(p))


_CHARTS = ("densities", "path", "errors", "bond-spread", "bond-return", "persistence", "wedge")

PAGE = Page(
    path="/beliefs",
    name="Beliefs",
    summary="What does it mean to overreact to news?",
    experiment=beliefs.run,
    draw=draw,
    charts=lambda setup: _CHARTS,
    options=(BeliefOptions,),
    instant=True,
)
