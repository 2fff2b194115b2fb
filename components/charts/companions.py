"""What the companion economies' pages share."""

from functools import partial

from components.charts.shapes import Numbers, aside, plotted
from components.drawing.blocks import Amount, Button, Chart, Prose, Series, Table
from engine.base.arrays import Floats
from engine.companions.provenance import Companion


def explainer(
    p: Companion, title: str, equation: str, *paragraphs: str, button: Button, **more: str
) -> Prose:
    """The note beside the first chart. `more` explains the symbols that are not parameters."""
    symbols = {s.symbol: f"{s.label}. {s.meaning}" for s in p.declared().values()}
    greek = {symbol: meaning for symbol, meaning in symbols.items() if not symbol.isascii()}
    known = {**greek, **more}
    return aside(title, *paragraphs, id="idea", equation=equation, symbols=known, buttons=[button])


def under_ambiguity(eta: float, persistence: float, effect: str) -> str:
    """How a firm that learns by producing makes its plans, with ambiguity's `effect` if any."""
    if not eta:
        return "With no ambiguity, a firm plans on its estimate, however uncertain that is."
    if not persistence:
        return (
            "Here profitability does not last, so what a firm learns has no bearing on its plans."
        )
    return f"Under ambiguity, a firm distrusts its estimate and plans for the worst case. {effect}"


def against_no_bias(label: str, x: Numbers, ours: Numbers, unbiased: Numbers) -> list[Series]:
    """The line called `label`, and the unbiased one. With no label, the economy has no bias."""
    if not label:
        return [plotted("No bias", "current", x, ours)]
    return [plotted(label, "current", x, ours), plotted("No bias", "rational", x, unbiased)]


def peak(path: Floats) -> float:
    """The value that is furthest from zero."""
    return float(path[abs(path).argmax()])


response_chart = partial(Chart, x_label="Quarters after the shock")
"""A companion economy's paths after a shock."""


def switch(p: Companion, what: str) -> Button:
    """The button that sets the main slider to zero; or, from there, back to its default."""
    name, value = next(iter(p.as_dict().items()))
    if value:
        return Button(label=f"Remove {what}", changes={name: 0})
    return Button(label=f"Restore {what}", changes={name: None})


def provenance_table(p: Companion) -> Table:
    declared, values = p.declared(), p.as_dict()
    return Table(
        id="provenance",
        title="Where each value comes from",
        columns=["Parameter", "Value", "Status", "Source"],
        compared="Value",
        rows=[
            [declared[name].label, Amount(value=values[name], text=f"{values[name]:.4g}"), *origin]
            for name, origin in p.provenance().items()
        ],
        caption=f"A published value is printed in {p.SOURCE}, or in its online appendix.",
        folded=True,
        region="method",
    )
