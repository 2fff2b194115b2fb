"""The model and a menu of loans, packed into the arrays that the fine grid's kernels take."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from engine.base.arrays import Floats, Integers, Singles
from engine.model import forms
from engine.model.grids import FineGrid
from engine.model.primitives import Model
from engine.solver.fine.menu import Menu
from engine.solver.kernels import fine_step
from engine.solver.kernels.choices import Capital
from engine.solver.kernels.fine_step import Chain, Terms
from engine.solver.kernels.shadow import BalanceSheets, CashPrices, DefaultBand

_NEVER = 1e-7  # a belief this small is lost in single precision


def fine_grid(model: Model) -> FineGrid:
    """The model's grid, which must be a fine one."""
    assert isinstance(model.grid, FineGrid)
    return model.grid


def shadow_prices(model: Model) -> Floats:
    """The shadow prices of cash λ at which plans are found, by [multiplier], rising from 1.

    The cheap multipliers run up to 1 + η_d, the marginal cost of equity. The dear multipliers
    beyond it are for firms that cut investment to avoid the fixed cost of raising equity.

    Cutting investment until λ is Δ higher loses value in proportion to Δ²/stiffness, where
    stiffness is the curvature of the outlay. So the Δ at which a firm would rather pay the fixed
    cost goes with the root of that cost times stiffness. Debt can be stretched too, which counts as
    a little stiffness where capital has none.
    """
    grid, (fixed, per_unit) = fine_grid(model), model.equity_cost
    stiffness = 2 * forms.outlay(model.economics, np.array([0.0, 1.0])).curve[1]
    unit = (1 + per_unit) * math.sqrt(fixed / grid.scale * (0.5 + stiffness))
    cheap, dear = np.array(grid.cheap_multipliers), np.array(grid.dear_multipliers)
    return 1 + np.append(per_unit * cheap, per_unit + unit * dear)


def _singles(array: Any) -> Singles:
    return np.array(array, np.float32, order="C")


def _chain(firm: Floats, lender: Floats) -> Chain:
    """The `Chain` of beliefs by [previous, current, next]. With no lag, there is one group."""
    lags, size, _ = firm.shape
    states = np.arange(lags * size).reshape(lags, size)

    def grouped(array: Any) -> Any:
        return array.swapaxes(0, 1).copy() if lags > 1 else array

    kept = (np.where(belief > _NEVER, belief, 0) for belief in (firm, lender))
    beliefs = (_singles(grouped(belief / belief.sum(-1, keepdims=True))) for belief in kept)
    return Chain(grouped(states), states, *beliefs)


@dataclass(frozen=True, eq=False)
class Problem:
    """The firm's problem on a fine grid: a model on its nodes, and the loans on offer."""

    model: Model
    menu: Menu

    @property
    def grid(self) -> FineGrid:
        """The settings of the model's fine grid."""
        return fine_grid(self.model)

    @cached_property
    def terms(self) -> Terms:
        """Every table that the kernels read, in single precision."""
        model, grid = self.model, self.grid
        open_nodes = np.flatnonzero(model.allowed.any(axis=1))
        joined = _singles(np.append(np.diff(open_nodes) == 1, False))
        k, level, slope, curve = map(_singles, (model.k, *forms.outlay(model.economics, model.k)))
        by_debt = (table[self.menu.debt] for table in (model.b, model.repayment))
        safe, loss = (table[np.arange(model.k.size), self.menu.debt] for table in model.bond_price)
        rules = model.economics
        start = _singles([rules.smallest_start, min(rules.largest_start, 2 * model.k[-1])])
        fixed_cost = np.float32(model.equity_cost.fixed)
        return Terms(
            macro=_chain(model.firm.macro, model.lender.macro),
            micro=_chain(model.firm.micro, model.lender.micro),
            capital=Capital(k, level, slope, curve, open_nodes, joined, start),
            balance_sheets=BalanceSheets(*map(_singles, (*by_debt, safe + loss, -loss))),
            cash_prices=CashPrices(
                _singles(shadow_prices(model)), len(grid.cheap_multipliers) - 1, fixed_cost
            ),
            band=DefaultBand(*_singles([grid.toward_neighbour, grid.default_band, model.k[1]])),
            earnings=_singles(model.by_row(model.earnings)),
            share_raised=_singles(model.by_row(model.share_raised[..., None])),
            discount=np.float32(model.discount),
        )

    @property
    def rows(self) -> Integers:
        """The row number of each exogenous state, by [A₋₁, A, z₋₁, z]."""
        return np.arange(len(self.terms.earnings)).reshape(self.model.shape[:4])

    def values(self, capacities: Singles, rows: Integers) -> Singles:
        """A firm's value above that of defaulting, V − V_D, from its `capacities`.

        The result has the shape of `rows`, and one more axis for the menu's balance sheets.
        """
        return fine_step.values_in(self.terms, capacities, rows.ravel()).reshape(*rows.shape, -1)

    def defaults(self, limit: Singles, rows: Integers) -> Singles:
        """The share of firms that default, from their debt limits `limit` by [row, k].

        The result has the shape of `rows`, and one more axis for the menu's balance sheets.
        """
        return fine_step.defaults_in(self.terms, limit, rows.ravel()).reshape(*rows.shape, -1)
