"""The column beside a main chart: the mechanism in steps, and whose beliefs drive it."""

from dash import html
from dash.development.base_component import Component

from components.drawing.blocks import Bar, Bars, Reason, Why
from components.drawing.glossary import explained
from components.drawing.theme import STYLES


def why(block: Why) -> list[Component]:
    steps = [html.H2(block.title), html.Ol([*map(_reason, block.reasons)])] if block.reasons else []
    heading = [html.H2(block.heading)] if block.heading else []
    note = [html.P(explained(block.note), className="note")] if block.note else []
    parts = [steps, [*heading, *map(_bars, block.bars), *note]]
    return [html.Div(part) for part in parts if part]


def _reason(reason: Reason) -> Component:
    return html.Li(html.Span([html.Strong(reason.point), " ", html.Span(explained(reason.text))]))


def _bars(group: Bars) -> Component:
    """Bars show size, and the numbers beside them give the sign."""
    longest = max([group.least_scale, *(abs(bar.value or 0) for bar in group.bars)])

    def row(bar: Bar) -> list[Component]:
        style = {
            "--size": f"{abs(bar.value or 0) / longest:.3f}",
            "--colour": STYLES[bar.role].colour,
        }
        return [html.Dt(bar.label), html.Dd([html.Span(style=style), bar.text])]

    rows = [cell for bar in group.bars for cell in row(bar)]
    return html.Div([html.H3(group.title), html.Dl(rows)], className="bars")
