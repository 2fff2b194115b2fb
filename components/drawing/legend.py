"""The key to bars and dots, as text that wraps. Plotly's own would squeeze a narrow plot."""

from urllib.parse import quote

from dash import html
from dash.development.base_component import Component

from components.drawing.blocks import Chart, Series
from components.drawing.theme import STYLES

_SYMBOLS = {
    "circle": "M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
    "square": "M-5-5h10v10h-10z",
    "diamond": "M0-6l6 6-6 6-6-6z",
    "cross": "M-2-6h4v4h4v4h-4v4h-4v-4h-4v-4h4z",
    "x": "M0-3l3-3 3 3-3 3 3 3-3 3-3-3-3 3-3-3 3-3-3-3 3-3z",
    "star": "M0-7l2 5h5l-4 3 1.5 5-4.5-3-4.5 3 1.5-5-4-3h5z",
    "triangle-up": "M0-6l6 10h-12z",
    "triangle-down": "M0 6l6-10h-12z",
}
_HATCHES = {
    "": "",
    "/": "M-12 6l12-12M0 6l12-12",
    "\\": "M-12-6l12 12M0-6l12 12",
    "|": "M-5-6v12M5-6v12",
    "-": "M-12 0h24",
    "+": "M-12 0h24M-5-6v12M5-6v12",
    "x": "M-6 6l12-12M-6-6l12 12",
    ".": "M-7 0h2M-1 0h2M5 0h2",
}


def _swatch(series: Series) -> str:
    style = STYLES[series.role]
    symbol = _SYMBOLS["circle" if series.form == "bubbles" else style.symbol]
    dot, box = f'<path d="{symbol}" stroke="none"/>', 'd="M-12-6h24v12h-24z"'
    bar = f'<path {box}/><path d="{_HATCHES[style.hatch]}" stroke="white" stroke-width="2"/>'
    shapes = {
        "dots": dot,
        "bubbles": dot,
        "bars": bar,
        "columns": bar,
        "region": f'<path {box} fill-opacity="0.15" stroke-width="2"/>',
    }
    return "data:image/svg+xml," + quote(
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="-17 -7 34 14" '
        f'fill="{style.colour}" stroke="{style.colour}">{shapes[series.form]}</svg>',
        safe="/=: ",
    )


def legend(chart: Chart) -> Component:
    """The series that are not named inside the plot. Cells have a scale of their own."""
    named_elsewhere = ("line", "dotted line", "point", "band", "cells")
    entries = [
        html.Li([html.Img(src=_swatch(series), alt=""), series.name])
        for series in chart.series
        if series.form not in named_elsewhere
    ]
    return html.Ul(entries, className="key")
