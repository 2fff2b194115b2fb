"""A reason is a result too: it is shown only while the signs that it relies on hold.

Each sign is a `Premise`. If one fails, the reader is told that the usual reason does not apply, and
what the numbers show instead. A chart that cites a figure of the paper is held to it likewise.
"""

from collections.abc import Iterable
from typing import NamedTuple

from components.drawing.blocks import Chart, Reason, Why

UNUSUAL = "The usual reason does not apply here."


class Premise(NamedTuple):
    """Something that a reason takes for granted."""

    holds: bool
    otherwise: str
    """A sentence on what the numbers show, if it does not hold."""


def _objection(premises: Iterable[Premise]) -> str | None:
    return next((premise.otherwise for premise in premises if not premise.holds), None)


def because(reason: str, *premises: Premise) -> str:
    """`reason` if all its `premises` hold, or else what the first that fails has to say."""
    objection = _objection(premises)
    return reason if objection is None else f"{UNUSUAL} {objection}"


def reasoned(why: Why, *premises: Premise) -> Why:
    """`why` if all its `premises` hold. If not, its steps stay as facts, and explain nothing."""
    if (objection := _objection(premises)) is None:
        return why
    steps = [Reason(point=UNUSUAL, text=objection), *why.reasons]
    return why.but(title="What happens here", reasons=steps)


def held_to_the_paper(chart: Chart, finding: str, *, agrees: bool) -> Chart:
    """`chart`, which says so unless it `agrees` with the `finding` of the figure that it cites.

    `finding` follows "In the paper,". The source line changes too, since slides keep only that.
    """
    if agrees:
        return chart
    caption = f"{chart.caption} In the paper, by contrast, {finding}.".strip()
    source = chart.source.replace("After Bordalo", "The result differs from Bordalo")
    return chart.but(caption=caption, source=source)
