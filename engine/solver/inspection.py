"""Look a solved economy over: how well its grid fits the firms, and whether they behave sensibly.

`inspect` gives the fields of `Diagnostics` that do not depend on how the economy was solved.
"""

from typing import Any

import numpy as np

from engine.base.arrays import Floats
from engine.model.grids import FineGrid
from engine.model.primitives import Model, narrowest_sd
from engine.solver.economy import Economy

_NO_NEWS = 1e-12
_SAFE_MARGIN, _FEW_DEFAULTS = 0.1, 0.01  # a share of output, and a default rate


def inspect(economy: Economy) -> dict[str, Any]:
    """The masses on the grid's edges, the sizes of its steps, who defaults, and any loss."""
    model, moves = economy.model, economy.moves
    firms = economy.by_balance_sheet(economy.ergodic)
    default = np.broadcast_to(moves.default, economy.shape)
    # The firms at each point that would default, if they drew each z, by [point, z].
    failing = np.einsum("ap,ab,abpz->pz", economy.ergodic, economy.truth, default)
    defaults, at_bottom = failing * moves.probability, firms[1].sum()
    if isinstance(model.grid, FineGrid):  # whose least capital is next to nothing, if firms want it
        at_bottom -= defaults[economy.points.k == 1].sum()
    return {
        "grid": model.parameters.grid,
        "top_capital_mass": float(firms[-1].sum()),
        "top_debt_mass": float(firms[:, -1].sum()),
        "bottom_capital_mass": float(at_bottom),
        "tfp_step": model.micro.step / narrowest_sd(model.parameters, model.micro),
        "macro_step": model.macro.step / model.macro.sigma,
        "capital_step": capital_step(model, firms.sum(axis=1)),
        "largest_start": float(model.economics.largest_start),
        "default_rate": float(defaults.sum()),
        **_after_good_news(economy, failing),
        "loss": _loss(economy, defaults.sum()),
    }


def capital_step(model: Model, firms: Floats) -> float:
    """The mean distance between nodes of capital where `firms`, by [k], are.

    It is a share of their mean capital, or of the frictionless capital if that is more.
    """
    usual = max(firms @ model.k, model.economics.frictionless_capital)
    return float(firms[1:] @ np.gradient(model.k[1:]) / usual)


def _after_good_news(economy: Economy, failing: Floats) -> dict[str, float]:
    """The shares of all defaults that follow good news for the firm, and that it brings about.

    Good news brings a default about if the firm would have repaid after no good news.
    """
    good = economy.model.micro.news[economy.points.z_prev] > _NO_NEWS
    without = np.take_along_axis(failing, (~good).sum(axis=1, keepdims=True) - 1, axis=1)
    chance = economy.moves.probability
    total = max((chance * failing).sum(), np.finfo(float).tiny)
    return {
        "good_news_share": float((chance * failing)[good].sum() / total),
        "to_grow_share": float((chance * np.maximum(failing - without, 0))[good].sum() / total),
    }


def _loss(economy: Economy, default_rate: float) -> float:
    """What firms use up beyond what they produce in a year: their surplus, if it is negative.

    Surplus takes a quarter as long to find as the solution. So it is not found if firms seldom
    default, and would have a good margin if they merely kept their capital.
    """
    model, year = economy.model, economy.usual_year
    y, k = (np.array(economy.aggregate(name, year)) for name in ("output", "capital"))
    margin = model.economics.surplus(y, k, k, np.zeros(()))
    if margin > _SAFE_MARGIN * y and default_rate < _FEW_DEFAULTS:
        return 0.0
    return max(-economy.aggregate("surplus", year), 0.0)
