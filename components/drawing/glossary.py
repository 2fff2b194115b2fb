"""Explain each symbol in a text, on hover or focus."""

import re
from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from engine.model.parameters import BELIEFS, Parameters

_MEANINGS = {
    setting.symbol: f"{setting.label}. {setting.meaning}"
    for name, setting in Parameters.declared().items()
    if not setting.symbol.isascii() and name not in BELIEFS
} | {
    "ρ": "Persistence: the share of today's log productivity that lasts into next year.",
    "σ": "The standard deviation of a year's shock to log productivity.",
    "ε": "News: the part of today's log productivity that last year's did not predict.",
    "β": "A regression coefficient.",
    "λ": "The Frisch elasticity: how strongly the supply of labour responds to the wage.",
    "ω": "The weight of work in the household's utility.",
    "R²": "The share of the variance that a regression explains.",
}


def explained(text: str, meanings: Mapping[str, str] | None = None) -> str | list[str | Component]:
    """`text` as children of a component, with a tooltip on each symbol in it."""
    meanings = meanings or _MEANINGS
    parts = re.split(f"({'|'.join(sorted(meanings, key=len, reverse=True))})", text)
    if len(parts) == 1:
        return text
    return [_symbol(part, meanings[part]) if part in meanings else part for part in parts]


def _symbol(symbol: str, meaning: str) -> Component:
    tip = html.Span(meaning, className="tip", role="tooltip")
    letters: list[Any] = [symbol[0], html.Sub(symbol[1:])] if symbol[1:].isalpha() else [symbol]
    return html.Span([*letters, tip], className="symbol", tabIndex=0)
