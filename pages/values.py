"""Figure 1, and the choices and prices behind it."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from components.charts.checks import on_the_finer_grid
from components.charts.mechanism import Outcome, whose_beliefs
from components.charts.shapes import method, plotted
from components.drawing.blocks import Chart, Prose, Reason, Series, Why
from components.drawing.claims import against, direction
from components.drawing.layout import as_lead, in_halves
from components.drawing.naming import rational_label
from components.drawing.reasons import Premise, held_to_the_paper, reasoned
from components.drawing.theme import Role
from components.drawing.wording import listed, number, signed, solved_live
from components.page import Blocks, Page, provisional
from engine.base.arrays import Floats
from engine.experiments.study import Setup
from engine.experiments.values import NewsGap, Slice, Slices, StateOptions, most_lent, stages
from engine.model.holders import held

SAME_VALUE = 0.005

_ROLES: dict[str, Role] = {"good": "good", "neutral": "current", "bad": "bad"}
NEWS = {"good": "good news", "neutral": "no news", "bad": "bad news"}
_NO_FIRMS = 1e-6


def _share(share: float) -> str:
    if 0 < share < 1e-4:
        return "under 0.01%"
    return number(100 * share, 0 if share >= 0.095 or not share else 1 + (share < 0.01), "%")


class StateCharts:
    """The charts of one firm. They lack the benchmark until it is solved."""

    def __init__(self, setup: Setup, found: Slices) -> None:
        self.setup, self.found = setup, found
        self.by_news, self.axes, self.state = found.by_news, found.axes, found.state

    @property
    def extremes(self) -> tuple[str, str]:
        """The best and the worst news that can have happened."""
        best, *_, worst = self.by_news
        return best, worst

    @property
    def _firm(self) -> str:
        capital, debt = self.axes.k[self.state.k], self.axes.b[self.state.b]
        return (
            f"capital of {number(capital)} and {f'debt of {number(debt)}' if debt else 'no debt'}"
        )

    def _moved(self) -> str:
        """Where the state that was asked for is not one that the grid has, say so."""
        place, state, asked = self.found.place, self.state, self.setup.options(StateOptions)
        pairs = {
            "capital": (asked.capital, self.axes.k[state.k]),
            "debt": (asked.debt, self.axes.b[state.b]),
            "the firm's productivity": (asked.firm_tfp, place.firm_tfp),
            "the economy's productivity": (asked.macro_tfp, place.macro_tfp),
            "last year's productivity": (asked.macro_before, place.macro_before),
        }
        moved = [f"{number(b)} for {name}" for name, (a, b) in pairs.items() if abs(a - b) > 0.005]
        return f" The nearest that the grid has is {listed(moved)}." if moved else ""

    def defaults_after(self) -> list[str]:
        """The kinds of news after which this firm defaults, in words."""
        return [NEWS[news] for news, found in self.by_news.items() if math.isnan(found.loan)]

    def _lines(self, field: str, x: Floats, scale: float = 1) -> list[Series]:
        """A curve for each kind of news. The node at zero is a new firm, and lies on no curve."""
        slices = [(NEWS[news].capitalize(), _ROLES[news], s) for news, s in self.by_news.items()]
        if self.found.rational:
            slices.append((rational_label(self.setup), "rational", self.found.rational["neutral"]))
        return [
            plotted(name, role, x[1:], scale * getattr(found, field)[1:])
            for name, role, found in slices
        ]

    def _marks(self, places: Mapping[str, tuple[float, float]], name: str) -> list[Series]:
        """This firm after each kind of news. The first is named, and any that defaults."""
        marks: list[Series] = []
        for news, (x, y) in places.items():
            defaults, first = math.isnan(self.by_news[news].loan), not marks
            label = f"{name} defaults" if defaults else name * first
            if math.isfinite(y):
                named = label * all(label != mark.name for mark in marks)
                marks.append(plotted(named, _ROLES[news], [x], [y], "point"))
        return marks

    def _by_capital(self, field: str, scale: float = 1) -> list[Series]:
        k, at = self.axes.k, self.state.k
        places = {n: (k[at], scale * getattr(self.by_news[n], field)[at]) for n in self.extremes}
        return self._lines(field, k, scale) + self._marks(places, "This firm")

    def _invests(self, news: str) -> str:
        rate = 100 * self.by_news[news].investment_rate[self.state.k]
        verb = "sells" if round(rate, 1) < 0 else "invests"
        return (
            "defaults" if math.isnan(rate) else f"{verb} {number(abs(rate), 1, '%')} of its capital"
        )

    def _contrast(self, does: Callable[[str], str]) -> str:
        """What this firm `does` after the best and the worst news that can have happened."""
        best, worst = map(does, self.extremes)
        first, last = (NEWS[news] for news in self.extremes)
        if best == worst:
            return f"This firm {best} whatever the news"
        return f"This firm {best} after {first}, and {worst} after {last}"

    def value(self) -> Chart:
        """The chart of the firm's value against its capital, after each kind of news."""
        first, last = (NEWS[news] for news in self.extremes)
        best, worst = (float(self.by_news[news].value[self.state.k]) for news in self.extremes)
        side = {"up": "more", "down": "less"}.get(against(best, worst, SAME_VALUE))
        worth = (
            f"{number(best, exact=True)} after {first} and {number(worst, exact=True)} after {last}"
            if side
            else number(best, exact=True)
        )
        caption = f"With {self._firm}, it is worth {worth}."
        if defaults := self.defaults_after():
            caption += f" It defaults after {listed(defaults)}."
        elif any(found.default[1:3, self.state.b].all() for found in self.by_news.values()):
            caption += " Where a line is flat, firms default."
        chart = Chart(
            id="value",
            title=f"The same firm seems worth {side} after "
            f"{'good' if first == NEWS['good'] else 'better'} news"
            if side
            else "Last year's news does not change what this firm seems worth",
            caption=caption + self._moved(),
            source=solved_live("2021, Figure 1"),
            x_label="Capital",
            y_label="The firm's value, as it sees it",
            series=self._by_capital("value"),
            zero_line=False,
        )
        overreacts = held(self.setup.parameters, "theta_firm_micro").rule == "diagnostic"
        agrees = side == "more" or not overreacts
        return held_to_the_paper(chart, "good news raises a firm's value", agrees=agrees)

    def _loan(self, news: str) -> str:
        """A predicate on the debt that this firm takes on, which is a sum promised."""
        loan, smallest = self.by_news[news].loan, self.found.place.smallest_loan
        if math.isnan(loan):
            return "defaults"
        if loan < 0.005:
            return "borrows nothing"
        if loan < smallest - 1e-9:
            return f"is torn between no loan and the smallest, {number(smallest)},"
        return f"promises {number(loan)}"

    def _deal(self, news: str) -> str:
        found = self.by_news[news]
        is_made = found.loan >= max(self.found.place.smallest_loan - 1e-9, 0.005)
        cash = f" to raise {number(found.loan * found.loan_price)}"
        return self._loan(news) + cash * is_made

    def price(self) -> Chart:
        """The chart of the price of debt against the sum promised, with this firm's loan."""
        loans = {n: (self.by_news[n].loan, self.by_news[n].loan_price) for n in self.extremes}
        loans = {n: loan for n, loan in loans.items() if loan[0] >= self.found.place.smallest_loan}
        around = [loan for loan, _ in loans.values()] or [max(self.axes.b[self.state.b], 1.0)]
        best, worst = (number(self.by_news[news].next_capital) for news in self.extremes)
        capital = best if best == worst else f"{best} or {worst}"
        return Chart(
            id="price",
            title=self._contrast(self._deal),
            caption="Each curve is the cash that lenders pay today for each unit promised next "
            f"year. It is drawn at the capital that the firm chooses ({capital}), or at its "
            "present capital if it defaults. Safe debt sells at "
            f"{number(self.found.place.safe_price)}, and the price falls as default gets likelier.",
            source=solved_live("2021, equation (17)"),
            x_label="Debt promised for next year",
            y_label="Price of debt",
            series=self._lines("own_prices", self.axes.b) + self._marks(loans, "This firm's loan"),
            x_range=(0.55 * min(around), 1.5 * max(around)),
        )

    def policies(self) -> list[Chart]:
        """The charts of the firm's investment and new debt against its capital."""
        on_paper = self.setup.parameters.grid == "paper"
        steps = " On the paper's grid, choices move in steps." if on_paper else ""
        return [
            Chart(
                id=field,
                title=self._contrast(does),
                caption=f"The firm has {self._firm}. A line is missing where a firm with that debt "
                f"would default.{steps}",
                source=solved_live("2021, section 4"),
                x_label="Capital",
                y_label=label,
                series=self._by_capital(field, scale),
                zero_line=field == "investment_rate",
            )
            for field, does, label, scale in (
                ("investment_rate", self._invests, "Investment, % of capital", 100),
                ("new_debt", self._loan, "Debt promised for next year", 1),
            )
        ]

    def default_region(self) -> Chart:
        """The chart of the capital and debt at which firms default, and where firms are."""
        asked, rational = self.setup.options(StateOptions).news, self.found.rational
        news = asked if asked in self.by_news else "neutral"
        found, (k, b) = self.by_news[news], self.axes

        def least_in_default(at: Slice) -> Floats:
            return np.where(at.default.any(axis=1), b[at.default.argmax(axis=1)], np.nan)

        across, up = np.nonzero(found.firms > _NO_FIRMS)
        benchmark = [rational.get(news, rational["neutral"])] if rational else []
        region = plotted("Default", "current", k, least_in_default(found), "region")
        edges = [
            plotted("Its edge, if rational", "rational", k, least_in_default(at))
            for at in benchmark
        ]
        firms = plotted(
            "Firms", "data", k[across], b[up], "bubbles", weight=found.firms[across, up]
        )
        return Chart(
            id="default",
            title=f"After {NEWS[news]}, {_share(found.defaulting)} of firms with this "
            f"productivity default"
            if across.size
            else f"No firm is ever in this state after {NEWS[news]}",
            caption="A firm defaults in the shaded region. The circles show where such firms are "
            "in the long run."
            + "".join(
                f" In the rational economy, {_share(at.defaulting)} default." for at in benchmark
            ),
            source=solved_live("2021, section 4"),
            x_label="Capital",
            y_label="Debt",
            series=[region, *edges, firms],
        )

    def method_note(self) -> Prose:
        place = self.found.place
        missing = "".join(
            f" At this end of productivity's range there can be no {news} news."
            for news in _ROLES
            if news not in self.by_news
        )
        return method(
            "What the curves hold fixed",
            f"Today the firm's productivity is {signed(100 * place.log_z, 0, '%')} from its "
            f"mean, and the economy's {signed(100 * place.log_a, 1, '%')}. The sliders give "
            "both in long-run standard deviations.",
            "The curves differ only in the firm's productivity last year. After good news it "
            f"was {number(100 * place.news, 0)} points lower than "
            f"today, and after bad news as much higher.{missing}",
            "A firm's value is the present value of what it expects to pay its shareholders. "
            "The model has no unit of money, so compare values with the firm's capital.",
        )


SAME_CREDIT = 0.03
_SAME_FORECAST = 0.5  # points of the firm's productivity


def why(setup: Setup, charts: StateCharts, gaps: Mapping[str, NewsGap]) -> Why:
    """The steps from last year's news to the firm's value and its credit.

    `gaps` is empty until the other economies are solved.
    """
    first, last = (NEWS[news] for news in charts.extremes)
    best, worst = (charts.by_news[news] for news in charts.extremes)
    high, low = best.forecasts.firms, worst.forecasts.firms
    hopes = against(high, low, _SAME_FORECAST)
    forecast = {
        "up": "The firm expects more of the same.",
        "down": "The firm expects the news to reverse.",
    }.get(hopes)
    most, least = (most_lent(found, charts.axes) for found in (best, worst))
    credit = against(most, least, SAME_CREDIT)
    lenders = {"up": "more", "down": "less"}.get(credit)
    offer = f"At this capital, lenders pay up to {number(most)} in cash"
    reasons = [
        Reason(
            point="The true outlook is the same.",
            text=f"A rational forecast of productivity is "
            f"{signed(best.forecasts.rational, 0, '%')}.",
        ),
        Reason(
            point=forecast or "The firm's forecast ignores the news.",
            text=f"It forecasts {signed(high, 0, '%')} after {first} and {signed(low, 0, '%')} "
            f"after {last}."
            if forecast
            else f"It forecasts {signed(high, 0, '%')} either way.",
        ),
        Reason(
            point=f"It can borrow {lenders} after {first}."
            if lenders
            else "It can borrow the same.",
            text=f"{offer}, against {number(least)}."
            if lenders
            else f"{offer}, or about that, either way.",
        ),
    ]
    usual = Why(id="why", reasons=reasons)
    if gaps and not any(math.isnan(gap.value) for gap in gaps.values()):
        values, cash = ({side: gap[at] for side, gap in gaps.items()} for at in range(2))
        usual = whose_beliefs(
            setup,
            usual,
            Outcome("the gap in value", values, 2, "", 4 * SAME_VALUE),
            Outcome("the gap in credit", cash, 2, "", SAME_CREDIT),
        )
    # Value must follow the firm's own forecast. If that is unmoved, it may follow its credit.
    gap = float((best.value - worst.value)[charts.state.k])
    expected = (hopes,) if forecast else ("same", credit)
    shown = f"The firm's value after {first}, less that after {last}, is {signed(gap)}."
    follows = Premise(direction(gap, SAME_VALUE) in expected, shown)
    return reasoned(usual, follows)


_CHECKED = {news: f"Value after {words}" for news, words in NEWS.items()}


def draw(setup: Setup, found: Slices) -> Blocks:
    charts = StateCharts(setup, found)
    yield from provisional(as_lead(charts.value()), until=found.rational)
    yield why(setup, charts, found.sides)
    others = charts.price(), charts.default_region(), *charts.policies()
    yield from in_halves(*provisional(*others, until=found.rational))
    yield charts.method_note()
    yield from on_the_finer_grid(setup, found.finer, _CHECKED)


PAGE = Page(
    path="/values",
    name="Value functions",
    summary="How does news change a firm's value, its choices and the price of its debt?",
    experiment=stages,
    draw=draw,
    charts=lambda setup: ("value", "price", "default", "investment_rate", "new_debt"),
    leads=True,
    options=(StateOptions,),
)
