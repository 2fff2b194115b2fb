"""What a forecast does to a simple bond and to investment, and what else could mimic it."""

import numpy as np

from components.charts.beliefs import after_news, closed_form, lines
from components.drawing.blocks import Chart, Prose, Series
from components.drawing.claims import against, direction
from components.drawing.wording import number
from engine.experiments.beliefs import Bond, equivalent_persistence, log_wedge
from engine.model.parameters import Parameters

_SAME = 0.005  # half of the last digit that a sentence shows


def bond_charts(found: Bond, surprise: float) -> list[Chart]:
    ours, rational = (100 * found.spread[who][1] for who in ("lenders", "rational"))
    earned = 100 * found.excess_return["lenders"][1]
    charge, reason = {
        "up": ("too much", " They think that default is more likely than it is."),
        "down": ("too little", " They think that default is less likely than it is."),
    }.get(against(ours, rational, _SAME), ("what the risk is worth", ""))
    size = number(abs(earned), 2, "%")
    outcome = {"up": f"gain {size} on average", "down": f"lose {size} on average"}.get(
        direction(earned, _SAME), "break even on average"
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
            width="half",
        ),
        Chart(
            id="bond-return",
            title=f"Lenders who buy the bond in year 0 {outcome}",
            caption="Lenders compete, so they always expect to break even against a safe loan. The "
            "chart shows what they really earn, on average, given the true chance of default.",
            source=closed_form("2021, section 3.2"),
            x_label="Year of purchase, after the news",
            y_label="Mean return above the safe rate, %",
            series=[lenders.model_copy(update={"form": "columns"}), benchmark],
            width="half",
        ),
    ]


def _shocks(persistence: float) -> str:
    """What shocks do at this persistence."""
    change = number(100 * abs(persistence - 1), 0, "%")
    return {"up": f"grow by {change} a year", "down": f"fade by {change} a year"}.get(
        against(persistence, 1, _SAME), "last for ever"
    )


def persistence_chart(p: Parameters, believed: dict[str, float]) -> Chart:
    theta, (macro, micro) = np.linspace(0, 2, 41), believed.values()
    # Each dot lies at the θ that would err as much, if any does.
    now = [
        (perceived / rho - 1) / (1 - rho**2) if rho else np.nan
        for rho, perceived in ((p.rho_z, micro), (p.rho_a, macro))
    ]
    own, economy = (equivalent_persistence(rho, theta) for rho in (p.rho_z, p.rho_a))
    return Chart(
        id="persistence",
        title="These firms make no mistake about their own productivity that extrapolation could "
        "mimic"
        if against(micro, p.rho_z, _SAME) == "same"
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
            Series(name="Own shocks", role="current", x=theta, y=own),
            Series(name="Economy's shocks", role="good", x=theta, y=economy),
            Series(name="Firms now", role="data", x=now, y=[micro, macro], form="dots"),
        ],
        zero_line=False,
        width="two-thirds",
    )


EXTRAPOLATION = Prose(
    id="extrapolation",
    title="Is overreaction just extrapolation?",
    paragraphs=[
        "An extrapolator thinks that shocks last longer than they do, and so stays too hopeful for "
        "as long as productivity is high. Someone who overreacts is too hopeful only just after it "
        "has risen.",
        "Both are disappointed after good times, so we can ask what an extrapolator would have to "
        "believe for its errors to move as much with productivity. A persistence of 1 or more is "
        "hard to defend, because it means that shocks never fade.",
    ],
    width="third",
)


def wedge_chart(p: Parameters) -> Chart:
    news, wedge = np.linspace(-2, 2, 9), 100 * log_wedge(p, p.sigma_a)
    size = number(abs(wedge), 2, "%")
    effect = {
        "up": f"as if capital were {size} dearer",
        "down": f"as if capital were {size} cheaper",
    }
    return Chart(
        id="wedge",
        title="Good news for the economy makes firms invest "
        + effect.get(direction(wedge, _SAME), "no more than it should"),
        caption="A mistaken forecast can be measured as a wedge: the change in the price of "
        "capital that would make a rational firm invest as this one does. Here firms have no debt "
        "or adjustment costs, and the title is for news of one standard deviation.",
        source=closed_form("2025, appendix A.7"),
        x_label="News, in standard deviations",
        y_label="Investment wedge, % from its value with no news",
        series=[
            Series(name="Firms", role="current", x=news, y=100 * log_wedge(p, p.sigma_a * news)),
            Series(name="Rational", role="rational", x=news, y=0 * news),
        ],
        region="method",
    )


METHOD = Prose(
    id="method",
    title="What these charts leave out",
    paragraphs=[
        "Nothing on this page needs the full model, so firms do not choose their debt, and the "
        "bond's risk is set by a control. Percentages of productivity are differences in logs.",
        "The forecasts and the bond are about one firm's own productivity. Beliefs about the whole "
        "economy follow the same formulas, with the economy's persistence and shocks.",
    ],
    region="method",
)
