"""Explain each symbol in a text, on hover or focus."""

import re

from dash import html
from dash.development.base_component import Component

from engine.parameters import BELIEFS, Parameters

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
_SYMBOL = re.compile(f"({'|'.join(sorted(_MEANINGS, key=len, reverse=True))})")


def explained(text: str) -> str | list[str | Component]:
    parts = _SYMBOL.split(text)
    return [_symbol(part) if part in _MEANINGS else part for part in parts] if parts[1:] else text


def _symbol(symbol: str) -> Component:
    tip = html.Span(_MEANINGS[symbol], className="tip", role="tooltip")
    return html.Span([symbol, tip], className="symbol", tabIndex=0)
