"""One colour and one line style for each model, on every page.

The colours are Okabe and Ito's, which colour-blind readers can tell apart, and all show on both a
light and a dark page.
"""

from typing import Literal, NamedTuple

Role = Literal[
    "current",
    "rational",
    "data",
    "rational lenders",
    "partly rational lenders",
    "rational firms",
    "good",
    "bad",
]


class Style(NamedTuple):
    colour: str
    dash: str
    symbol: str
    hatch: str = ""


STYLES: dict[Role, Style] = {
    "current": Style("#D55E00", "solid", "circle"),
    "rational": Style("#0F7FC4", "dash", "square", "/"),
    "data": Style("#7A7A7A", "dot", "diamond", "."),
    "rational lenders": Style("#009E73", "dashdot", "cross", "\\"),
    "partly rational lenders": Style("#CC79A7", "longdash", "x", "-"),
    "rational firms": Style("#56B4E9", "longdashdot", "star", "x"),
    # Two more shades of the current economy's colour, for its high and low cases.
    "good": Style("#E69F00", "longdash", "triangle-up", "|"),
    "bad": Style("#B5382A", "dot", "triangle-down", "+"),
}

FONT = "-apple-system, 'Segoe UI', Roboto, 'Helvetica Neue', 'Liberation Sans', Arial, sans-serif"
INK, GRID, AXIS = "#22262B", "#E6E6E6", "#8A8A8A"
