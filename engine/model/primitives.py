"""The model on its nodes: beliefs as probabilities, and the rules of `Economics` as tables.

`Model.build` turns `Parameters` into everything that a solver reads. A firm's state is
(A₋₁, A, z₋₁, z, k, b). Last year's productivity, the *lag*, matters only through the news. Where
nothing depends on a lag it is *idle*, and its axis has length one and broadcasts. So on the paper's
grid the rational model has 25 times fewer states than the diagnostic one.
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
from engine.model.grids import GRIDS, PAPERS_CAPITAL, FineGrid, Grid
from engine.model.holders import held
from engine.model.parameters import Parameters

_UNAFFORDABLE = 1e30
_CAPITAL_SCALES = (1e-3, 1e9)  # beyond which single precision loses either firms or their costs


class Belief(NamedTuple):
    """The probabilities that firms, or lenders, put on next year's productivity.

    `macro` is by [A₋₁, A, A′] and `micro` by [z₋₁, z, z′]. An idle lag has an axis of length one.
    """

    macro: Floats
    micro: Floats


def processes(p: Parameters) -> tuple[Process, Process]:
    """The true processes of log A and of log z, in that order, on the grid that `p` names."""
    grid = GRIDS[p.grid]
    macro = Process(p.rho_a, p.sigma_a, p.macro_nodes, p.width_a)
    micro = Process(p.rho_z, p.sigma_z, p.n_z, grid.micro_width)
    return macro, _resolving_beliefs(p, micro, grid) if isinstance(grid, FineGrid) else micro


def _resolving_beliefs(p: Parameters, micro: Process, grid: FineGrid) -> Process:
    """The process `micro`, on enough nodes for the truth and for anybody's narrowest forecast."""
    fewest = replace(micro, size=grid.micro_nodes, keeps_variance=True)
    beliefs = [held(p, f"theta_{side}_micro") for side in ("firm", "lender")]
    steps = 2 * fewest.nodes[-1] / narrowest_sd(p, fewest) / grid.micro_step
    lags = len(_drop_idle_lag(*(belief.probabilities(fewest) for belief in beliefs))[0])
    most = grid.most_micro_nodes if lags > 1 else grid.most_micro_nodes_without_lag
    return replace(fewest, size=max(fewest.size, min(2 * math.ceil(steps / 2) + 1, most)))


def narrowest_sd(p: Parameters, micro: Process) -> float:
    """The least standard deviation of next year's log z: the true one, firms' or lenders'."""
    x, news = np.broadcast_arrays(micro.nodes, micro.news)
    forecasts = (
        held(p, f"theta_{side}_micro").forecast(micro, x, news) for side in ("firm", "lender")
    )
    return min(micro.sigma, *(math.sqrt(variance(f, micro.sigma).min()) for f in forecasts))


def _with_ends(p: Parameters, grid: FineGrid) -> FineGrid:
    """`grid` at the scale of this economy's firms. A scale at which it cannot work is refused."""
    if p.has_authors_ends:
        return replace(grid, holds_smallest=True)
    capital, (least, most) = p.economics(p).frictionless_capital, _CAPITAL_SCALES
    if not least <= capital <= most:
        raise InvalidInput(
            f"At these settings an average firm would want capital of {capital:.2g}, and the model "
            f"can be solved only from {least:g} to {most:g}. That size is extreme because “Capital "
            f"elasticity” (alpha) and “Labour elasticity” (nu) add up to {p.alpha + p.nu:.2f}, so "
            "that a firm earns almost as much on its last unit as on its first. Lower one of them.",
            "alpha",
            "nu",
        )
    return grid.scaled(round(capital / PAPERS_CAPITAL, 12))


def _drop_idle_lag(*arrays: Floats) -> list[Floats]:
    """Cut the first axis of all `arrays` to length one, if none varies along it."""
    idle = all((array == array[:1]).all() for array in arrays)
    return [np.array(array[:1] if idle else array, order="C") for array in arrays]


@dataclass(frozen=True, eq=False)
class Model:
    """The model on a grid: its nodes, beliefs and tables, as the solvers take them."""

    parameters: Parameters
    grid: Grid
    macro: Process
    micro: Process
    k: Floats
    """The nodes of capital, from zero up."""
    b: Floats
    """The nodes of debt, from zero up."""
    firm: Belief
    lender: Belief
    wage: Floats
    """The wage, by [A₋₁, A]."""
    share_raised: Floats
    """The share of what lenders pay for a loan that reaches the firm, by [A₋₁, A]."""

    @classmethod
    def build(cls, p: Parameters, wage: Floats | None = None) -> "Model":
        """The model at the parameters `p`, on the paper's nodes of capital and debt.

        The fine solver replaces those nodes with its own. `wage`, by [A₋₁, A], replaces the
        constant wage of `p` with one that moves with the economy.
        """
        grid, (macro, micro) = GRIDS[p.grid], processes(p)
        k = np.append(0, np.geomspace(grid.smallest, grid.largest, p.n_k - 1))
        least = p.in_force("smallest_loan") or grid.smallest
        b = np.append(0, np.geomspace(least, grid.largest, p.n_b - 1))
        if isinstance(grid, FineGrid):
            grid = _with_ends(p, grid)
        firm_macro, lender_macro, wage, share_raised = _drop_idle_lag(
            *(held(p, f"theta_{side}_macro").probabilities(macro) for side in ("firm", "lender")),
            np.full(macro.news.shape, p.wage) if wage is None else wage,
            forms.share_raised(p.economics(p), b, macro.news),
        )
        if isinstance(grid, FineGrid) and np.ptp(share_raised):
            grid = grid.under_a_levy(float(np.ptp(share_raised)))
        firm_micro, lender_micro = _drop_idle_lag(
            *(held(p, f"theta_{side}_micro").probabilities(micro) for side in ("firm", "lender"))
        )
        firm, lender = Belief(firm_macro, firm_micro), Belief(lender_macro, lender_micro)
        model = cls(p, grid, macro, micro, k, b, firm, lender, wage, share_raised)
        forms.require_additive_dividend(model.economics, model.output[0, 0, 0], k, b)
        return model

    def without_macro_risk(self) -> "Model":
        """The same firms, in an economy where A is always 1 and the wage is the constant one."""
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
        """The lengths of the axes [A₋₁, A, z₋₁, z, k, b], with length one for an idle lag."""
        return (*self.firm.macro.shape[:2], *self.firm.micro.shape[:2], self.k.size, self.b.size)

    @property
    def full_shape(self) -> tuple[int, ...]:
        """The lengths of the axes [A₋₁, A, z₋₁, z, k, b], with both lags at their full length."""
        n_a, n_z = self.macro.size, self.micro.size
        return (n_a, n_a, n_z, n_z, self.k.size, self.b.size)

    @property
    def has_levy(self) -> bool:
        """Whether the share of a loan that reaches the firm depends on the economy's news."""
        return bool(np.ptp(self.share_raised))

    def by_row(self, table: Floats) -> Floats:
        """A copy of a table by [A₋₁, A, z, ...], rearranged by [row, ...].

        A *row* is one exogenous state, numbered by its flat index in [A₋₁, A, z₋₁, z].
        """
        trailing = table.shape[3:]
        full = np.broadcast_to(table[:, :, None], (*self.shape[:4], *trailing))
        return full.reshape(-1, *trailing).copy()

    @cached_property
    def economics(self) -> Economics:
        """The rules of the firm's problem, at this model's parameters."""
        return self.parameters.economics(self.parameters)

    @property
    def discount(self) -> float:
        """The yearly discount factor, 1/(1 + r)."""
        return self.economics.discount

    @cached_property
    def output(self) -> Floats:
        """The output of a firm that carries on, by [A₋₁, A, z, k]."""
        tfp = np.exp(self.macro.nodes[:, None] + self.micro.nodes)[..., None]
        return self.economics.output(tfp, self.k, self.wage[..., None, None])

    @cached_property
    def earnings(self) -> Floats:
        """Operating profit after tax, by [A₋₁, A, z, k]."""
        return self.economics.earnings(self.output, self.k)

    @cached_property
    def outlay(self) -> Floats:
        """The cash that it takes to go from one capital to another, by [k, k′].

        For a firm with no capital, more than `largest_start` costs more than any firm could pay.
        """
        outlay = self.economics.outlay(self.k[:, None], self.k).copy()
        outlay[0, self.k > self.economics.largest_start] = _UNAFFORDABLE
        return outlay

    @cached_property
    def repayment(self) -> Floats:
        """What it costs a firm to repay its debt, after the tax rebate on interest, by [b]."""
        return forms.repayment(self.economics, self.b)

    @cached_property
    def recovery(self) -> Floats:
        """The share of its debt that a defaulting firm's lenders recover, by [k, b]."""
        return np.broadcast_to(self.economics.recovery(self.k[:, None], self.b), self.shape[4:])

    @cached_property
    def bond_price(self) -> forms.BondPrice:
        """The price of a safe loan, and how it changes with the chance of default, by [k′, b′]."""
        return forms.bond_price(self.economics, self.k, self.b)

    @cached_property
    def equity_cost(self) -> forms.EquityCost:
        """The fixed cost and the cost per unit of raising money from shareholders."""
        return forms.equity_cost(self.economics)

    @cached_property
    def allowed(self) -> Flags:
        """Which choices are open to a firm that carries on, by [k′, b′].

        No choice with k′ = 0 is open, since only default leaves a firm without capital.
        """
        if (limit := self.economics.largest_start) < self.k[1]:
            raise InvalidInput(
                f"“Largest restart” (largest_start) is {limit:g}, and the least capital on the "
                f"paper's grid is {self.k[1]:g}. Raise it, or choose the fine grid.",
                "largest_start",
            )
        allowed = np.zeros(self.shape[4:], bool)
        allowed[1:] = self.economics.allows(self.k[1:, None], self.b)
        if not allowed[self.k <= limit].any():
            raise InvalidInput(
                "The rules “allows” and “largest_start” leave a new firm no choice on the grid.",
                "economics",
            )
        return allowed
