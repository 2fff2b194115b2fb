"""The model on its nodes: beliefs as probabilities, and the rules of `Economics` as tables.

A state is (A₋₁, A, z₋₁, z, k, b). A lag matters only through news, so where nothing depends on
it, its axis has length one and broadcasts: the rational model has 25 times fewer states.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Flags, Floats
from engine.base.errors import InvalidInput
from engine.model import forms
from engine.model.discretisation import Process
from engine.model.distributions import variance
from engine.model.economics import Economics
from engine.model.grids import GRIDS, FineGrid, Grid
from engine.model.holders import held
from engine.model.parameters import Parameters

_UNAFFORDABLE = 1e30


class Belief(NamedTuple):
    """One agent's probabilities for next year, each by [previous, current, next]."""

    macro: Floats
    micro: Floats


def processes(p: Parameters) -> tuple[Process, Process]:
    """Macro TFP, and a firm's own."""
    grid = GRIDS[p.grid]
    macro = Process(p.rho_a, p.sigma_a, p.n_a, grid.macro_width)
    micro = Process(p.rho_z, p.sigma_z, p.n_z, grid.micro_width)
    return macro, _resolving_beliefs(p, micro, grid) if isinstance(grid, FineGrid) else micro


def _resolving_beliefs(p: Parameters, micro: Process, grid: FineGrid) -> Process:
    """`micro`, on enough nodes for the truth and for the narrowest forecast that anybody makes."""
    fewest = replace(micro, size=grid.micro_nodes, keeps_variance=True)
    beliefs = [held(p, f"theta_{side}_micro") for side in ("firm", "lender")]
    steps = 2 * fewest.nodes[-1] / narrowest_sd(p, fewest) / grid.micro_step
    lags = len(_drop_idle_lag(*(belief.probabilities(fewest) for belief in beliefs))[0])
    most = grid.most_micro_nodes if lags > 1 else grid.most_micro_nodes_without_lag
    return replace(fewest, size=max(fewest.size, min(2 * math.ceil(steps / 2) + 1, most)))


def narrowest_sd(p: Parameters, micro: Process) -> float:
    """Of next year's log z: in truth, as firms see it, or as lenders do."""
    x, news = np.broadcast_arrays(micro.nodes, micro.news)
    forecasts = (
        held(p, f"theta_{side}_micro").forecast(micro, x, news) for side in ("firm", "lender")
    )
    return min(micro.sigma, *(math.sqrt(variance(f, micro.sigma).min()) for f in forecasts))


def _drop_idle_lag(*arrays: Floats) -> list[Floats]:
    """Cut the first axis of all `arrays` to length one, if none varies along it."""
    idle = all((array == array[:1]).all() for array in arrays)
    return [np.array(array[:1] if idle else array, order="C") for array in arrays]


@dataclass(frozen=True, eq=False)
class Model:
    """Nodes, beliefs and tables, as the solvers take them."""

    parameters: Parameters
    grid: Grid
    macro: Process
    micro: Process
    k: Floats
    """The nodes of capital, from zero up. `b` has those of debt."""
    b: Floats
    firm: Belief
    lender: Belief
    wage: Floats
    """By [A₋₁, A]. So is `share_raised`, the part of what lenders pay that reaches the firm."""
    share_raised: Floats

    @classmethod
    def build(cls, p: Parameters, wage: Floats | None = None) -> "Model":
        """On the paper's nodes of capital and debt, which the fine solver replaces with its own."""
        grid, (macro, micro) = GRIDS[p.grid], processes(p)
        k, b = (
            np.append(0, np.geomspace(grid.smallest, grid.largest, n - 1)) for n in (p.n_k, p.n_b)
        )
        firm_macro, lender_macro, wage, share_raised = _drop_idle_lag(
            *(held(p, f"theta_{side}_macro").probabilities(macro) for side in ("firm", "lender")),
            np.full((p.n_a, p.n_a), p.wage) if wage is None else wage,
            forms.share_raised(p.economics(p), b, macro.news),
        )
        if isinstance(grid, FineGrid) and np.ptp(share_raised):
            grid = grid.under_a_levy()
        firm_micro, lender_micro = _drop_idle_lag(
            *(held(p, f"theta_{side}_micro").probabilities(micro) for side in ("firm", "lender"))
        )
        firm, lender = Belief(firm_macro, firm_micro), Belief(lender_macro, lender_micro)
        model = cls(p, grid, macro, micro, k, b, firm, lender, wage, share_raised)
        forms.require_additive_dividend(model.economics, model.output[0, 0, 0], k, b)
        return model

    def without_macro_risk(self) -> "Model":
        """The same firms, in an economy whose TFP and wage stay at their means."""
        certain = np.ones((1, 1, 1))
        return replace(
            self,
            macro=Process(rho=0, sigma=1, size=1, width=0),
            firm=Belief(certain, self.firm.micro),
            lender=Belief(certain, self.lender.micro),
            wage=np.full((1, 1), self.parameters.wage),
            share_raised=forms.share_raised(self.economics, self.b, np.zeros((1, 1))).copy(),
        )

    @property
    def shape(self) -> tuple[int, ...]:
        """The states that can differ."""
        return (*self.firm.macro.shape[:2], *self.firm.micro.shape[:2], self.k.size, self.b.size)

    @property
    def full_shape(self) -> tuple[int, ...]:
        n_a, n_z = self.macro.size, self.micro.size
        return (n_a, n_a, n_z, n_z, self.k.size, self.b.size)

    def by_row(self, table: Floats) -> Floats:
        """A table by [A₋₁, A, z, ...] as one by *row*, the flat index of [A₋₁, A, z₋₁, z]."""
        trailing = table.shape[3:]
        full = np.broadcast_to(table[:, :, None], (*self.shape[:4], *trailing))
        return full.reshape(-1, *trailing).copy()

    @cached_property
    def economics(self) -> Economics:
        return self.parameters.economics(self.parameters)

    @property
    def discount(self) -> float:
        return self.economics.discount

    @cached_property
    def output(self) -> Floats:
        """By [A₋₁, A, z, k]. So is `earnings`."""
        tfp = np.exp(self.macro.nodes[:, None] + self.micro.nodes)[..., None]
        return self.economics.output(tfp, self.k, self.wage[..., None, None])

    @cached_property
    def earnings(self) -> Floats:
        return self.economics.earnings(self.output, self.k)

    @cached_property
    def outlay(self) -> Floats:
        """By [k, k′]. A start that is too large costs more than any firm could pay."""
        outlay = self.economics.outlay(self.k[:, None], self.k).copy()
        outlay[0, self.k > self.economics.largest_start] = _UNAFFORDABLE
        return outlay

    @cached_property
    def repayment(self) -> Floats:
        """By b."""
        return forms.repayment(self.economics, self.b)

    @cached_property
    def recovery(self) -> Floats:
        """By [k, b]."""
        return np.broadcast_to(self.economics.recovery(self.k[:, None], self.b), self.shape[4:])

    @cached_property
    def bond_price(self) -> forms.BondPrice:
        return forms.bond_price(self.economics, self.k, self.b)

    @cached_property
    def equity_cost(self) -> forms.EquityCost:
        return forms.equity_cost(self.economics)

    @cached_property
    def allowed(self) -> Flags:
        """By [k′, b′]: the choices of a firm that carries on. Only default leads to k′ = 0."""
        allowed = np.zeros(self.shape[4:], bool)
        allowed[1:] = self.economics.allows(self.k[1:, None], self.b)
        if not allowed[self.k <= self.economics.largest_start].any():
            raise InvalidInput(
                "The rules “allows” and “largest_start” leave a new firm no choice on the grid.",
                "economics",
            )
        return allowed
