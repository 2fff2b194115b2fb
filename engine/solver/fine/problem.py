"""The model and a menu of loans, packed into the arrays that the fine grid's kernels take."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from engine.base.arrays import Flags, Floats, Integers, Singles
from engine.model import forms
from engine.model.grids import FineGrid
from engine.model.primitives import Model
from engine.solver.fine.menu import Menu
from engine.solver.kernels import fine_step
from engine.solver.kernels.choices import Capital, along_segments
from engine.solver.kernels.fine_step import Chain, Terms
from engine.solver.kernels.shadow import BalanceSheets, CashPrices, DefaultBand
from engine.solver.motion import Motion

_NEVER = 1e-7  # a belief this small is lost in single precision
_JUST_ABOVE = np.geomspace(2e-5, 1e-3, 4)  # kernels take four multipliers at a time
_BARRED = -1e20  # what is added to the worth of a loan that is not allowed


def fine_grid(model: Model) -> FineGrid:
    """The model's grid, which must be a fine one."""
    assert isinstance(model.grid, FineGrid)
    return model.grid


def _where_borrowing_starts(model: Model) -> Floats:
    """More shadow prices of cash, if a safe loan costs more than shareholders' own money does.

    Firms then borrow nothing until λ makes up for that cost, and nearly all that they can just
    above it. Without plans in between, a firm that wants to repay a tenth of its debt would be
    taken to repay all of it, one time in ten.
    """
    cost = model.discount * model.repayment[1] / (model.bond_price.safe[1, 1] * model.b[1])
    return cost * (1 + _JUST_ABOVE) if cost > 1 + 1e-9 else np.empty(0)


def shadow_prices(model: Model) -> CashPrices:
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
    usual = 1 + np.append(per_unit * cheap, per_unit + unit * dear)
    more = _where_borrowing_starts(model)
    issuing = cheap.size - 1 + int(np.sum(more < 1 + per_unit))
    return CashPrices(_singles(np.sort(np.append(usual, more))), issuing, np.float32(fixed))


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
        model, grid, menu = self.model, self.grid, self.menu
        open_nodes = np.flatnonzero(model.ever_allowed.any(axis=1))
        joined = _singles(np.append(np.diff(open_nodes) == 1, False))
        k = _singles(model.k)
        outlay = along_segments(model.k, open_nodes, forms.outlay(model.economics, model.k))
        debt, repayment = (_singles(table[menu.debt]) for table in (model.b, model.repayment))
        safe, loss = (table[..., np.arange(k.size), menu.debt] for table in model.bond_price)
        worst = loss.min(axis=(0, 1))
        severity = np.divide(loss, worst, where=worst != 0, out=np.ones(loss.shape))
        most = min(model.largest_start, 2 * model.k[-1])
        start = _singles([model.smallest_start, most])
        cash_prices = shadow_prices(model)
        return Terms(
            macro=_chain(model.firm.macro, model.lender.macro),
            micro=_chain(model.firm.micro, model.lender.micro),
            capital=Capital(k, outlay, open_nodes, joined, start),
            balance_sheets=BalanceSheets(debt, repayment, _singles(safe + worst), _singles(-worst)),
            cash_prices=cash_prices,
            next_cash_prices=cash_prices,
            next_repayment=repayment,
            band=DefaultBand(*_singles([grid.toward_neighbour, grid.default_band, model.k[1]])),
            earnings=_singles(model.by_row(model.earnings)),
            share_raised=_singles(model.by_row(model.share_raised[..., None])),
            severity=self._unless_all(1, severity),
            barred=self._unless_all(0, np.where(self._offers(open_nodes), 0, _BARRED)),
            discount=np.float32(model.discount),
        )

    def _offers(self, open_nodes: Integers) -> Flags:
        """Whether the model allows each loan on the menu, by [A, z, balance sheet].

        Nodes of capital other than `open_nodes` are never chosen, so all their loans may pass.
        """
        model, menu = self.model, self.menu
        allowed = model.allowed[:, :, menu.k, menu.b] | ~np.isin(menu.k, open_nodes)
        forms.require(
            model.economics,
            allowed.reshape(*allowed.shape[:2], *menu.debt.shape).sum(axis=2) > 0,
            "allows",
            "open to the same capital at every productivity, on the fine grids. If a limit on "
            "debt can be negative, let the firm borrow nothing there",
        )
        return allowed

    def _unless_all(self, usual: float, table: Floats) -> Singles:
        """A table by [A, z, ...] as one by [(A₋₁, A), z, balance sheet], or none if all `usual`."""
        if (table == usual).all():
            return np.empty((0, 0, 0), np.float32)
        lags, n_a, _, n_z = self.model.shape[:4]
        table = np.broadcast_to(
            table.reshape(*table.shape[:2], -1), (lags, n_a, n_z, self.menu.k.size)
        )
        return _singles(table).reshape(lags * n_a, n_z, -1)

    def far_apart(self, economy: Motion) -> Flags:
        """Whether the loan of each of the economy's points is far from the others on the menu."""
        k = np.maximum(self.model.k, self.grid.smallest)
        return self.menu.sparse(k, self.model.b)[economy.balance_sheet]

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
