"""One colour and one line style for each model, on every page.

The colours are Okabe and Ito's, which colour-blind readers can tell apart, and all show on both a
light and a dark page.
"""

from typing import Literal, NamedTuple, get_args

_Economy = Literal["current", "before", "asked", "rational", "partial", "unshocked", "good", "bad"]
_Data = Literal["data", "observed", "context"]
_OtherHolders = Literal["rational lenders", "partly rational lenders", "rational firms"]
_Policy = Literal["capped", "leaning", "cost"]
_Rival = Literal["extrapolative", "overprecise", "optimistic", "pessimistic", "ambiguity_averse"]
_Pin = Literal["pin 1", "pin 2", "pin 3", "pin 4"]

Role = Literal[_Economy, _Data, _OtherHolders, _Policy, _Rival, _Pin]
PIN_ROLES: tuple[Role, ...] = get_args(_Pin)


class Style(NamedTuple):
    colour: str
    dash: str
    symbol: str
    hatch: str = ""
    width: float = 3

    @property
    def ink(self) -> str:
        """The colour, dark enough for text on white."""
        channels = bytes.fromhex(self.colour[1:])
        brightness = sum(c * w for c, w in zip(channels, (0.3, 0.59, 0.11), strict=True))
        return "#" + bytes(round(c * min(1, 100 / brightness)) for c in channels).hex()


STYLES: dict[Role, Style] = {
    "current": Style("#D55E00", "solid", "circle"),
    "before": Style("#DFB595", "solid", "circle"),  # the same, faint
    "asked": Style("#009E73", "dashdot", "cross"),  # a second "before": that of a question
    "rational": Style("#0F7FC4", "dash", "square", "/"),
    "data": Style("#7A7A7A", "dot", "diamond", "."),
    "observed": Style("#6B7078", "solid", "diamond", ".", 2.5),
    "context": Style("#ABB0B7", "solid", "diamond", ".", 1.5),  # data that is only a backdrop
    "partial": Style("#E39A68", "solid", "circle"),  # a part of the current economy's effect
    "unshocked": Style("#D55E00", "dot", "circle", width=2),
    "rational lenders": Style("#009E73", "dashdot", "cross", "\\"),
    "partly rational lenders": Style("#CC79A7", "longdash", "x", "-"),
    "rational firms": Style("#56B4E9", "longdashdot", "star", "x"),
    # The current economy under each example of a policy, and what a policy gives up.
    "capped": Style("#009E73", "dashdot", "cross", "\\"),
    "leaning": Style("#CC79A7", "longdash", "x", "-"),
    "cost": Style("#6B7078", "dot", "diamond", "."),
    # Two more shades of the current economy's colour, for its high and low cases.
    "good": Style("#E69F00", "longdash", "triangle-up", "|"),
    "bad": Style("#B5382A", "dot", "triangle-down", "+"),
    # Rival rules of belief, which share a chart only with the first three above.
    "extrapolative": Style("#009E73", "dashdot", "cross", "\\"),
    "overprecise": Style("#CC79A7", "longdash", "x", "-"),
    "optimistic": Style("#E69F00", "longdash", "triangle-up", "|"),
    "pessimistic": Style("#B5382A", "dot", "triangle-down", "+"),
    "ambiguity_averse": Style("#56B4E9", "longdashdot", "star", "x"),
    # Pinned scenarios, after Paul Tol's muted scheme.
    "pin 1": Style("#8A6FDF", "longdashdot", "star"),
    "pin 2": Style("#2FA39A", "dot", "x"),
    "pin 3": Style("#999933", "dashdot", "cross"),
    "pin 4": Style("#C2489E", "longdash", "diamond"),
}

FONT = "-apple-system, 'Segoe UI', Roboto, 'Helvetica Neue', 'Liberation Sans', Arial, sans-serif"
INK, GRID, AXIS = "#22262B", "#E6E6E6", "#8A8A8A"
