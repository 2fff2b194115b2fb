"""How far the digits that Tables 1 and 2 leave out can move the response of output.

Each estimate goes, alone, to both ends of what would print as it does. At each quarter the rises
are added up, and so are the falls. A move that leaves no unique solution is passed over.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from engine.base.arrays import Floats
from engine.base.settings import Number
from engine.companions.learning.parameters import Estimates
from engine.companions.learning.responses import SHOCKS, outputs

_OF_FILTER = {"eta": 0.02, "rho_z": 0.01, "sigma_z": 0.01}  # η/2 is printed
_OF_SLIDERS = {
    "habit": 0.01, "kappa": 0.01, "price_spell": 0.01, "wage_spell": 0.01, "monitoring": 0.01,
    "sigma_omega": 0.01, "wedge": 0.001, "alpha": 0.01, "phi": 0.01, "chi": 0.001,
    "smoothing": 0.01, "inflation_response": 0.03,
}  # fmt: skip
"""The unit of the last printed digit. The response to inflation sums three weights."""

_BELOW_ONE = 0.9999
"""A persistence printed as 0.99 may be anything up to here: the tables never round one up to 1."""


@dataclass(frozen=True)
class Band:
    """The lowest and the highest response of output that rounding allows, by [quarter]."""

    low: Floats
    high: Floats
    widest: str
    """The estimate whose last digit matters most."""


def _bounds(value: Any, digit: Any, low: float = 0, high: float = np.inf) -> list[Any]:
    return [np.clip(value + side * digit, low, high).tolist() for side in (-0.5, 0.5)]


def _neighbours(e: Estimates) -> Iterator[tuple[str, Estimates]]:
    for name, digit in (_OF_SLIDERS | _OF_FILTER if e.p.eta else _OF_SLIDERS).items():
        slider = e.p.declared()[e.p.PREFIX + name]
        assert isinstance(slider, Number)
        for bound in _bounds(getattr(e.p, name), digit, slider.low, slider.high):
            yield slider.label, replace(e, p=replace(e.p, **{name: bound}))
    for shock in list(SHOCKS)[:3]:
        low, high = _bounds(getattr(e, f"rho_{shock}"), 0.01)
        for bound in (low, _BELOW_ONE if high > 0.99 else high):
            change: dict[str, Any] = {f"rho_{shock}": bound}
            yield "Persistence of the shock", replace(e, **change)
    for bound in _bounds(np.array(e.on_growth), 0.01):
        yield "Response to growth", replace(e, on_growth=tuple(bound))
    for bound in _bounds(np.array(e.sizes), np.where(np.array(e.sizes) < 10, 0.01, 0.1)):
        yield "Size of the shock", replace(e, sizes=tuple(bound))


@lru_cache(maxsize=8)  # the rational model's never change
def bands(e: Estimates) -> dict[str, Band]:
    """The band of output's response to each shock, in percent. The solution must be unique."""
    usual, (names, neighbours) = outputs(e), zip(*_neighbours(e), strict=True)
    moves = np.nan_to_num([outputs(neighbour) - usual for neighbour in neighbours])
    moves = moves.reshape(-1, 2, *usual.shape)  # [estimate, bound, shock, quarter]
    falls, rises = moves.min(axis=1, initial=0), moves.max(axis=1, initial=0)
    low, high = usual + falls.sum(axis=0), usual + rises.sum(axis=0)
    widest = (rises - falls).max(axis=-1).argmax(axis=0)
    return {s: Band(low[n], high[n], names[2 * widest[n]]) for n, s in enumerate(SHOCKS)}
