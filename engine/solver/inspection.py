"""Look a solved economy over: how well its grid fits the firms, and whether they behave sensibly.

`inspect` gives the fields of `Diagnostics` that do not depend on how the economy was solved.
"""

from typing import Any

import numpy as np

from engine.base.arrays import Floats
from engine.model.primitives import Model, narrowest_sd
from engine.solver.economy import Economy
from engine.solver.kernels.threads import run_in_threads
from engine.solver.kernels.transport import WHOLE, count_defaults

_NO_NEWS, _NEXT_TO_NOTHING = 1e-12, 0.01
_SAFE_MARGIN, _FEW_DEFAULTS = 0.1, 0.01  # a share of output, and a default rate


def inspect(economy: Economy) -> dict[str, Any]:
    """The masses on the grid's edges, the sizes of its steps, who defaults, and any loss."""
    model, moves = economy.model, economy.moves
    firms = economy.by_balance_sheet(economy.ergodic)
    defaults, at_bottom = np.zeros(moves.probability.shape), firms[1].sum()
    year = economy.usual_year
    run_in_threads(count_defaults, len(defaults), moves.default.size // 8, *year, moves, defaults)
    if model.k[1] < _NEXT_TO_NOTHING * model.economics.frictionless_capital:
        # Firms that shrink to nothing before they default lose nothing by stopping here.
        at_bottom -= defaults[economy.points.k == 1].sum()
    return {
        "grid": model.parameters.grid,
        "top_capital_mass": float(firms[-1].sum()),
        "top_debt_mass": float(firms[:, -1].sum()),
        "bottom_capital_mass": float(at_bottom),
        "tfp_step": model.micro.step / narrowest_sd(model.parameters, model.micro),
        "macro_step": model.macro.step / model.macro.sigma,
        "capital_step": capital_step(model, firms.sum(axis=1)),
        "largest_start": float(model.largest_start),
        "default_rate": float(defaults.sum()),
        **_after_good_news(economy, defaults),
        "loss": _loss(economy, defaults.sum()),
    }


def capital_step(model: Model, firms: Floats) -> float:
    """The mean distance between nodes of capital where `firms`, by [k], are.

    It is a share of their mean capital, or of the frictionless capital if that is more.
    """
    usual = max(firms @ model.k, model.economics.frictionless_capital)
    return float(firms[1:] @ np.gradient(model.k[1:]) / usual)


def _after_good_news(economy: Economy, defaults: Floats) -> dict[str, float]:
    """The share of `defaults`, by [point, z], that follow good news, and that also grow by it.

    A firm grows by defaulting if it has less capital than a new firm of its productivity buys.
    """
    model, points, moves = economy.model, economy.points, economy.moves
    good = model.micro.news[points.z_prev] > _NO_NEWS
    new = economy.restarting
    bought = model.k[points.k[moves.destination[:, :, new]]] * moves.share[:, :, new] / WHOLE
    smaller = model.k[points.k, None] < bought.sum(axis=-1).mean(axis=(0, 1, 2))
    total = max(defaults.sum(), np.finfo(float).tiny)
    return {
        "good_news_share": float(defaults[good].sum() / total),
        "to_grow_share": float(defaults[good & smaller].sum() / total),
    }


def _loss(economy: Economy, default_rate: float) -> float:
    """What firms use up beyond what they produce in a year: their surplus, if it is negative.

    Surplus takes a quarter as long to find as the solution. So it is not found if firms seldom
    default, and would have a good margin if they all produced and merely kept their capital.
    """
    model, year, points = economy.model, economy.usual_year, economy.points
    output = np.einsum("ab,abzk,yz->ayk", year.macro, model.output, model.micro.truth)
    y, k = (
        np.array((year.distribution * amount).sum())
        for amount in (output[:, points.z_prev, points.k], model.k[points.k])
    )
    margin = model.economics.surplus(y, k, k, np.zeros(()))
    if margin > _SAFE_MARGIN * y and default_rate < _FEW_DEFAULTS:
        return 0.0
    return max(-economy.aggregate("surplus", year), 0.0)
