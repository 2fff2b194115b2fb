"""Values, policies, prices and defaults at one state."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from components.drawing.blocks import Chart, Series
from components.drawing.theme import Role
from components.drawing.wording import number, signed, solved_live
from engine.base.arrays import Floats
from engine.experiments.values import Axes, Slice, State, news_size
from engine.model.primitives import Model

_ROLES: dict[str, Role] = {"good": "good", "neutral": "current", "bad": "bad"}
_NO_FIRMS = 1e-6


def _share(share: float) -> str:
    if 0 < share < 1e-4:
        return "under 0.01%"
    return number(100 * share, 0 if share >= 0.095 or not share else 1 + (share < 0.01), "%")


@dataclass(frozen=True)
class StateCharts:
    """`by_news` and `rational` slice the current economy and its benchmark at `state`.

    `rational` is empty until the benchmark is solved.
    """

    model: Model
    axes: Axes
    state: State
    by_news: Mapping[str, Slice]
    rational: Mapping[str, Slice]
    rational_label: str

    @property
    def _capital(self) -> str:
        return number(self.axes.k[self.state.k])

    @property
    def _debt(self) -> str:
        return number(self.axes.b[self.state.b])

    def _lines(self, field: str, x: Floats, node: int, scale: float = 1) -> list[Series]:
        """A curve for each kind of news, with the two points that the title quotes.

        The node at zero is a firm that starts afresh, and lies on no curve.
        """
        slices = [
            (f"{news.capitalize()} news", _ROLES[news], s) for news, s in self.by_news.items()
        ]
        if self.rational:
            slices.append((self.rational_label, "rational", self.rational["neutral"]))
        first, *_, last = self.by_news.values()
        quoted = [scale * getattr(found, field)[node] for found in (first, last)]
        return [
            *(
                Series(name=name, role=role, x=x[1:], y=scale * getattr(found, field)[1:])
                for name, role, found in slices
            ),
            Series(name="In the title", role="data", x=x[[node, node]], y=quoted, form="dots"),
        ]

    def _contrast(
        self, field: str, node: int, digits: int, unit: str = "", scale: float = 1
    ) -> str:
        """One outcome after the best and the worst news that can have happened."""
        first, *_, last = self.by_news
        points = [scale * getattr(self.by_news[news], field)[node] for news in (first, last)]
        best, worst = (
            "nothing (it defaults)" if math.isnan(y) else number(y, digits, unit) for y in points
        )
        if best == worst:
            return f"{best} after {first} and {last} news alike"
        return f"{best} after {first} news, and {worst} after {last}"

    def all(self, news: str) -> list[Chart]:
        """`news` is for the chart of defaults."""
        return [self.value(), self.price(), *self.policies(), self.default_region(news)]

    def value(self) -> Chart:
        model, state = self.model, self.state
        missing = "".join(
            f" At this end of the grid there can be no {news} news."
            for news in _ROLES
            if news not in self.by_news
        )
        return Chart(
            id="value",
            title=f"The same firm is worth {self._contrast('value', state.k, 2)}",
            caption=f"That is at capital {self._capital} and debt {self._debt}, with firm TFP at "
            f"{signed(100 * model.micro.nodes[state.z], 0, '%')} and macro TFP at "
            f"{signed(100 * model.macro.nodes[state.a], 1, '%')}. Only last year's firm TFP "
            f"differs: {number(100 * news_size(model) * model.micro.step, 0)} points lower (good "
            f"news), the same, or as much higher (bad).{missing}",
            source=solved_live("2021, Figure 1"),
            x_label="Capital",
            y_label="Value, as the firm sees it",
            series=self._lines("value", self.axes.k, state.k),
            zero_line=False,
            width="half",
        )

    def price(self) -> Chart:
        first, *_, last = self.by_news.values()
        gaps = np.abs(first.price - last.price)
        node = int(gaps.argmax()) if gaps.max() > 1e-3 else self.state.b
        quoted = float(self.axes.b[node])
        return Chart(
            id="price",
            title=f"At debt {number(quoted)}, lenders pay {self._contrast('price', node, 2)}",
            caption=f"That is for each unit promised by a firm with capital {self._capital} "
            "next year. No amount of debt shows a wider gap. Safe debt sells at "
            f"{number(self.model.discount)}.",
            source=solved_live("2021, equation (17)"),
            x_label="Debt promised for next year",
            y_label="Price of debt",
            series=self._lines("price", self.axes.b, node),
            x_range=(0.5 * quoted, 1.5 * quoted) if quoted else None,
            width="half",
        )

    def policies(self) -> list[Chart]:
        on_paper = self.model.parameters.grid == "paper"
        steps = " On the paper's grid, choices move in steps." if on_paper else ""
        return [
            Chart(
                id=field,
                title=f"It {verb} {self._contrast(field, self.state.k, digits, unit, scale)}",
                caption=f"That is at capital {self._capital} and debt {self._debt}. A line is "
                f"missing where the firm defaults.{steps}",
                source=solved_live("2021, section 4"),
                x_label="Capital",
                y_label=label,
                series=self._lines(field, self.axes.k, self.state.k, scale),
                width="half",
            )
            for field, verb, label, digits, unit, scale in (
                ("investment_rate", "invests", "Investment, % of capital", 1, "%", 100),
                ("new_debt", "borrows", "Debt for next year", 2, "", 1),
            )
        ]

    def default_region(self, news: str) -> Chart:
        news = news if news in self.by_news else "neutral"
        found = self.by_news[news]

        def least_in_default(at: Slice) -> Floats:
            return np.where(at.default.any(axis=1), self.axes.b[at.default.argmax(axis=1)], np.nan)

        k, b = np.nonzero(found.firms > _NO_FIRMS)
        benchmark = [self.rational[news]] if self.rational else []
        share, *rational = (_share(at.defaulting) for at in (found, *benchmark))
        return Chart(
            id="default",
            title=f"After {news} news, {share} of the firms in this state default"
            if k.size
            else f"No firm is ever in this state after {news} news",
            caption="A firm defaults in the shaded region, edge included. Circles show where the "
            "current economy's firms are in the long run, given this state."
            + "".join(f" In the rational benchmark, {some} default." for some in rational),
            source=solved_live("2021, section 4"),
            x_label="Capital",
            y_label="Debt",
            series=[
                Series(
                    name="Default",
                    role="current",
                    x=self.axes.k,
                    y=least_in_default(found),
                    form="region",
                ),
                *(
                    Series(
                        name=f"Its edge: {self.rational_label}",
                        role="rational",
                        x=self.axes.k,
                        y=least_in_default(at),
                    )
                    for at in benchmark
                ),
                Series(
                    name="Firms",
                    role="data",
                    x=self.axes.k[k],
                    y=self.axes.b[b],
                    weight=found.firms[k, b],
                    form="bubbles",
                ),
            ],
        )
