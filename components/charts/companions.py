"""What the companion economies' pages share."""

from collections.abc import Mapping

from components.drawing.blocks import Amount, Button, Prose, Table
from engine.companions.provenance import Companion


def explainer(
    p: Companion,
    title: str,
    equation: str,
    *paragraphs: str,
    more: Mapping[str, str],
    button: Button,
) -> Prose:
    """Its symbols mean what they do in this economy. `more` explains the non-parameters."""
    symbols = {s.symbol: f"{s.label}. {s.meaning}" for s in p.declared().values()}
    greek = {symbol: meaning for symbol, meaning in symbols.items() if not symbol.isascii()}
    return Prose(
        id="idea",
        title=title,
        equation=equation,
        paragraphs=list(paragraphs),
        symbols={**greek, **more},
        buttons=[button],
        width="third",
    )


def switch(p: Companion, what: str) -> Button:
    """It sets the economy's main slider to zero; or, from there, back to its default."""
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
        rows=[
            [declared[name].label, Amount(value=values[name], text=f"{values[name]:.4g}"), *origin]
            for name, origin in p.provenance().items()
        ],
        caption=f"A published value is printed in {p.SOURCE}, or in its online appendix.",
        folded=True,
        region="method",
    )
