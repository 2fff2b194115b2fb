"""The model and a menu of balance sheets, as the fine grid's kernels take them."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from engine.base.arrays import Floats, Singles
from engine.model.parameters import Parameters
from engine.model.primitives import Model
from engine.solver.fine.menu import Menu
from engine.solver.kernels import fine_step
from engine.solver.kernels.expectation import block_rows
from engine.solver.kernels.fine_step import Environment
from engine.solver.kernels.plans import Plans, make_plans
from engine.solver.kernels.runtime import run_in_threads
from engine.solver.kernels.shadow import RUNGS, Firm

_BLUR = 0.3  # the least range of debt over which default sets in, in steps between its nodes
_VECTOR = 8  # lags are padded to a multiple of this, so that no loop ends with a slow remainder
_NEVER = 1e-12  # smaller probabilities would become subnormal numbers, which are slow


def shadow_prices(p: Parameters) -> Floats:
    """The ladder of λ: four rungs up to 1 + η_d, and four beyond.

    Cutting investment until λ is Δ higher loses about Δ²k/(1 − τ)η_k of value, so the top rung is
    well past the Δ at which a firm would rather pay η_f. Rungs are closest where debt reacts most.
    """
    reach = (1 + p.eta_d) * math.sqrt(2.5 * p.eta_f * (0.5 + (1 - p.tau) * p.eta_k))
    return 1 + np.append(
        p.eta_d * np.array([0, 0.15, 0.5, 1]), p.eta_d + reach * np.array([0.08, 0.25, 0.52, 1])
    )


def _singles(array: Any) -> Singles:
    return np.array(array, np.float32, order="C")


@dataclass(frozen=True, eq=False)
class Problem:
    model: Model
    menu: Menu

    @cached_property
    def firm(self) -> Firm:
        model, p = self.model, self.model.parameters
        return Firm(
            k=_singles(model.k),
            undepreciated=_singles((1 - p.delta) * model.k),
            convexity=_singles((1 - p.tau) * p.eta_k / 2 / np.where(model.k > 0, model.k, np.inf)),
            edges=self.menu.edges,
            repayment=_singles(model.repayment[self.menu.b]),
            shadow_prices=_singles(shadow_prices(p)),
            eta_f=np.float32(p.eta_f),
        )

    @cached_property
    def environment(self) -> Environment:
        model, menu = self.model, self.menu
        members, successors = block_rows(model.shape)
        lags = members[0].size
        width = lags if lags < _VECTOR // 2 else _VECTOR * math.ceil(lags / _VECTOR)
        earnings = np.broadcast_to(model.earnings[:, :, None], model.shape[:5])
        padded = members.reshape(-1, lags)[:, np.minimum(np.arange(width), lags - 1)]
        firm_macro, firm_micro, lender_macro, lender_micro = (
            _singles(belief * (belief > _NEVER)) for belief in (*model.firm, *model.lender)
        )
        return Environment(
            members,
            successors,
            firm_macro,
            firm_micro,
            lender_macro,
            lender_micro,
            earnings=_singles(earnings.reshape(-1, model.k.size)[padded].swapaxes(1, 2)),
            debt=_singles(model.b[menu.b]),
            loss=_singles(model.discount * (model.recovery - 1))[menu.offered],
            discount=np.float32(model.discount),
            blur=np.float32(_BLUR * math.log(model.b[2] / model.b[1])),
        )

    def lines_like(self, calm: Singles | None = None) -> Singles:
        """Lines that start from those of the economy without macro risk, or from zero."""
        (blocks, n_k, width), (lags_a, n_a, lags_z, _) = (
            self.environment.earnings.shape,
            self.model.shape[:4],
        )
        if calm is None:
            return np.zeros((blocks, RUNGS, n_k, width), np.float32)
        z_prev = np.minimum(np.arange(width), lags_a * lags_z - 1) % lags_z
        return np.tile(calm.take(z_prev, axis=-1), (n_a, 1, 1, 1))

    def _run(self, kernel: Any, *arrays: Any) -> None:
        members = self.environment.members
        run_in_threads(
            kernel,
            len(members),
            members.size * self.menu.k.size,
            self.environment,
            self.firm,
            *arrays,
        )

    def _by_row(self, *shape: int, dtype: Any = np.float32) -> Any:
        return np.empty((self.environment.members.size, *shape), dtype)

    def tabulate(self, lines: Singles, value: Singles | None = None) -> tuple[Singles, Singles]:
        """V − V_D by [row, balance sheet], in `value` if given, and debt limits by [row, k]."""
        value = self._by_row(self.menu.k.size) if value is None else value
        limit = self._by_row(self.model.k.size)
        self._run(fine_step.tabulate, lines, value, limit)
        return value, limit

    def improve(self, value: Singles, limit: Singles) -> Singles:
        """The lines of firms that face next year's `value`, from lenders who price `limit`."""
        blocks, n_k, width = self.environment.earnings.shape
        lines = np.empty((blocks, RUNGS, n_k, width), np.float32)
        self._run(fine_step.step, value, limit, lines)
        return lines

    def plan(
        self, value: Singles, limit: Singles, block: int | None = None
    ) -> tuple[Plans, Singles]:
        """The plans behind those lines, and q by [row, balance sheet]; in one `block`, or all."""
        types = (np.float32, np.float32, np.uint16, np.uint16, np.float32)
        plans = Plans(*(self._by_row(self.model.k.size, RUNGS, dtype=dtype) for dtype in types))
        price = self._by_row(self.menu.k.size)
        if block is None:
            self._run(make_plans, value, limit, plans, price)
        else:
            make_plans(block, block + 1, self.environment, self.firm, value, limit, plans, price)
        return plans, price
