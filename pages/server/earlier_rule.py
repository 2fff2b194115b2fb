"""The notice over results that keep the limits of versions 1 to 3, and its way to today's."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from components.drawing.blocks import Button, Changes, Notice
from components.formats.defaults import BY_VERSION, EARLIER_RULE, has_earlier_rule
from components.formats.lessons import Lesson
from components.formats.links import PINS
from components.formats.scenarios import Pin
from engine.base.errors import InvalidInput

_NODES = (BY_VERSION[2]["n_a"], 9)
"""The numbers of macro nodes that earlier versions implied."""


def _spelt_out(values: Mapping[str, Any]) -> list[str]:
    return [*EARLIER_RULE, *["n_a"] * (values.get("n_a") in _NODES)]


def earlier_rule(values: Mapping[str, Any], pins: Sequence[Pin]) -> list[Notice]:
    """Its button changes the pins and an open lesson too, so that all still compare."""
    if not has_earlier_rule(values) or values.get("grid") == "paper":
        return []
    changes: Changes = dict.fromkeys(_spelt_out(values))
    for pin in (pin for pin in pins if has_earlier_rule(pin.economy)):
        kept = {n: v for n, v in pin.economy.items() if n not in _spelt_out(pin.economy)}
        changes[pin.slot] = replace(pin, economy=kept).query
    if values.get("lesson") == "own":
        with contextlib.suppress(InvalidInput):  # then only this step takes today's rule
            lesson = Lesson.unpacked(values.get("own_lesson", ""))
            changes["own_lesson"] = lesson.under_todays_rule().packed()
    text = (
        "These results keep the rule of earlier releases: a firm that defaults may restart with "
        f"up to {EARLIER_RULE['largest_start']} of capital, and no loan is under "
        f"{EARLIER_RULE['smallest_loan']}."
    )
    label = "Use today's rule" + ", in the pins too" * bool(changes.keys() & PINS)
    button = Button(label=label, changes=changes)
    return [Notice(id="earlier-rule", region="top", text=text, button=button)]
