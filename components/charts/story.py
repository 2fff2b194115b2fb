"""The paper's argument, a picture at a time. A heading claims only what its picture shows."""

from collections.abc import Mapping

from components.drawing.blocks import Chart, KeyNumber, KeyNumbers, Prose, Series
from components.drawing.theme import Role
from components.drawing.wording import (
    current_label,
    moves,
    number,
    rational_label,
    signed,
    spread_label,
)
from engine.base.arrays import Floats
from engine.experiments.story import Boom
from engine.experiments.study import Study

PAPER = "https://www.nber.org/papers/w28416"

_VISIBLE = 0.05  # in percent or points: a smaller move earns no heading


def introduction(study: Study) -> Prose:
    year, _, kind = study.shared.preset.partition("-")
    estimates = f"{kind} estimates".strip()
    version = (
        f"These are the {estimates} of the 2021 working paper. The published ones, of 2026, give a "
        "much smaller effect."
        if year == "nber2021"
        else f"These are the {estimates} published in 2026. The 2021 working paper's diagnostic "
        "ones give a much larger effect."
    )
    return Prose(
        id="idea",
        title="Do good times breed busts?",
        paragraphs=[
            "In this model they can, because firms and lenders overreact to news about "
            "productivity (TFP). θ says by how much, and at 0 they are rational.",
            version,
            "The 2021 paper's predictable errors and fragility after booms reproduce; its figures "
            "on spreads mostly depend on rounding, and several others do not reproduce.",
        ],
        links={"The paper": PAPER, "The model": "/model", "What reproduces": "/replication"},
        width="third",
    )


def _against(gap: float) -> str:
    side = "above" if gap > 0 else "below"
    return f"{number(abs(gap), 1)} points {side}" if round(gap, 1) else "close to"


def _change(series: Floats, year: int) -> float:
    return float(series[year] - series[year - 1])


def pictures(study: Study, ours: Boom, *benchmark: Boom) -> list[Chart]:
    """The five steps, with only the words that need no benchmark."""
    years = range(ours.tfp.size)
    economies: list[tuple[str, Role, Boom]] = [(current_label(study), "current", ours)]
    economies += [(rational_label(study), "rational", boom) for boom in benchmark]

    def chart(name: str, title: str, y_label: str) -> Chart:
        lines = [
            Series(name=line, role=role, x=years, y=getattr(boom, name), form="dotted line")
            for line, role, boom in economies
        ]
        if name == "tfp":
            lines = [lines[0].model_copy(update={"name": "TFP", "role": "data"})]
        return Chart(
            id=f"story-{name}",
            title=title,
            source="Solved live.",
            x_label="Year",
            y_label=y_label,
            series=lines,
            width="story",
        )

    return [
        chart(
            "tfp", f"TFP {moves(ours.tfp[1])} in year 1, and stays there", "TFP, % from its mean"
        ),
        chart(
            "forecast",
            f"In year 1, firms expect TFP of {signed(ours.forecast[1], 1, '%')} for the next year",
            "Forecast of TFP, %",
        ),
        chart(
            "spread",
            f"In year 1 the spread {moves(_change(ours.spread, 1), 2, ' points')}",
            f"{spread_label(study)}, %",
        ),
        chart(
            "surprise",
            f"In year 2, TFP is {_against(ours.surprise[2])} firms' forecast",
            "TFP less forecast, points",
        ),
        chart(
            "investment",
            f"In year 2, investment {moves(_change(ours.investment, 2), 1, ' points')}",
            "Investment, % from year 0",
        ),
    ]


def steps(study: Study, ours: Boom, rational: Boom) -> list[Chart]:
    """`pictures`, with the headings and captions that compare the two economies."""
    overshoots = ours.forecast[1] > rational.forecast[1] + _VISIBLE
    cheap = _change(ours.spread, 1) < -_VISIBLE and ours.credit[1] > _VISIBLE
    disappoints = ours.surprise[2] < min(rational.surprise[2], 0) - _VISIBLE
    jump, fall = _change(ours.spread, 2), _change(ours.investment, 2)
    falls = fall < min(_change(rational.investment, 2), 0) - _VISIBLE
    ending = {
        (True, True): "Spreads jump and investment falls",
        (True, False): "Spreads jump",
        (False, True): "Investment falls",
        (False, False): "No bust follows",
    }[jump > _VISIBLE, bool(falls)]
    words = [
        (
            "1. Good news",
            "This story starts with TFP at its mean, and nothing bad ever happens in it. The good "
            "news just stops.",
        ),
        (
            "2. Beliefs overshoot" if overshoots else "2. Beliefs do not overshoot",
            f"A rational forecast is {signed(rational.forecast[1], 1, '%')}."
            + " The news is already in today's TFP, and firms count it again." * bool(overshoots),
        ),
        (
            "3. Credit is cheap, and firms borrow" if cheap else "3. The credit market",
            f"Credit {moves(ours.credit[1])}. In the rational benchmark it "
            f"{moves(rational.credit[1])}, and the spread "
            f"{moves(_change(rational.spread, 1), 2, ' points')}.",
        ),
        (
            "4. Ordinary news disappoints" if disappoints else "4. Nobody is disappointed",
            f"It has not fallen, and it is {_against(rational.surprise[2])} a rational one.",
        ),
        (
            f"5. {ending}",
            f"The spread {moves(jump, 2, ' points')}. In the rational benchmark, investment "
            f"{moves(_change(rational.investment, 2), 1, ' points')}.",
        ),
    ]
    return [
        chart.model_copy(update={"heading": heading, "caption": caption})
        for chart, (heading, caption) in zip(pictures(study, ours, rational), words, strict=True)
    ]


def key_numbers(
    study: Study, current: Mapping[str, float], *benchmark: Mapping[str, float]
) -> KeyNumbers:
    """From long-run averages. The benchmark is left out until it is solved."""

    def percent(label: str, name: str, per: str | None = None, digits: int = 2) -> KeyNumber:
        now, *rational = (
            100 * sums[name] / (sums[per] if per else 1) for sums in (current, *benchmark)
        )
        note = "".join(f"{rational_label(study)}: {number(x, digits, '%')}" for x in rational)
        return KeyNumber(label=label, value=now, digits=digits, unit="%", note=note)

    debt = "debt already owed" if study.shared.spread == "rollover" else "new debt"
    return KeyNumbers(
        id="averages",
        numbers=[
            percent("Yearly default rate", "default"),
            percent(f"Mean spread on {debt}", study.shared.spread_name),
            percent("Debt over capital", "debt", "capital", 1),
            percent("Profit over capital", "profit", "capital", 1),
        ],
    )
