"""The model on its nodes: beliefs as probabilities, and the rules of `Economics` as tables.

`Model.build` turns `Parameters` into everything that a solver reads. A firm's state is
(A₋₁, A, z₋₁, z, k, b). Last year's productivity, the *lag*, matters only through the news. Where
nothing depends on a lag it is *idle*, and its axis has length one and broadcasts. So on the paper's
grid the rational model has 25 times fewer states than the diagnostic one.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Flags, Floats, Integers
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


def _drop_idle_lag(*arrays: Floats, keep: bool = False) -> list[Floats]:
    """Cut the first axis of all `arrays` to length one, if none varies along it."""
    idle = not keep and all((array == array[:1]).all() for array in arrays)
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
    smallest_start: float
    largest_start: float
    """The least and the most capital with which a firm may restart."""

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
        forms.require_solvable(p.economics(p), k, b)
        if not isinstance(grid, FineGrid):
            return cls._on_nodes(p, grid, macro, micro, k, b, wage)
        model = cls._on_nodes(p, grid := _with_ends(p, grid), macro, micro, k, b, wage)
        return replace(model, grid=grid.under_a_levy(float(np.ptp(model.share_raised))))

    def under(self, p: Parameters, *, lags_of: "Model") -> "Model":
        """The model at other parameters `p`, on the nodes of this one.

        It keeps any lag that `lags_of` has, even if nothing depends on it. The limits on restarts
        stay where they are too, unless `p` sets another.
        """
        forms.require_solvable(p.economics(p), self.k, self.b)
        macro = self.macro.with_law(p.rho_a, p.sigma_a)
        micro = self.micro.with_law(p.rho_z, p.sigma_z)
        lags = lags_of.shape[0] > 1, lags_of.shape[2] > 1
        model = self._on_nodes(p, self.grid, macro, micro, self.k, self.b, None, lags)
        most = (self if p.largest_start == self.parameters.largest_start else model).largest_start
        return replace(model, smallest_start=min(self.smallest_start, most), largest_start=most)

    @classmethod
    def _on_nodes(
        cls,
        p: Parameters,
        grid: Grid,
        macro: Process,
        micro: Process,
        k: Floats,
        b: Floats,
        wage: Floats | None,
        keep_lags: tuple[bool, bool] = (False, False),
    ) -> "Model":
        rules = p.economics(p)
        firm_macro, lender_macro, wage, share_raised = _drop_idle_lag(
            *(held(p, f"theta_{side}_macro").probabilities(macro) for side in ("firm", "lender")),
            np.full(macro.news.shape, p.wage) if wage is None else wage,
            forms.share_raised(rules, b, macro.news),
            keep=keep_lags[0],
        )
        firm_micro, lender_micro = _drop_idle_lag(
            *(held(p, f"theta_{side}_micro").probabilities(micro) for side in ("firm", "lender")),
            keep=keep_lags[1],
        )
        firm, lender = Belief(firm_macro, firm_micro), Belief(lender_macro, lender_micro)
        starts = rules.smallest_start, rules.largest_start
        return cls(p, grid, macro, micro, k, b, firm, lender, wage, share_raised, *starts)

    def after(self, a_prev: int) -> "Model":
        """The part of the model in which last year's A was at the node `a_prev`."""
        lag = slice(a_prev, a_prev + 1)
        firm, lender = (Belief(macro[lag], micro) for macro, micro in (self.firm, self.lender))
        wage, share_raised = self.wage[lag], self.share_raised[lag]
        return replace(self, firm=firm, lender=lender, wage=wage, share_raised=share_raised)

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

    def node_of_debt(self, amounts: Floats) -> Integers:
        """The number of the node at each of these `amounts` of debt, which must be nodes."""
        return np.searchsorted(self.b, amounts - 1e-12)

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
        outlay[0, self.k > self.largest_start] = _UNAFFORDABLE
        return outlay

    @cached_property
    def repayment(self) -> Floats:
        """What it costs a firm to repay its debt, after the tax rebate on interest, by [b]."""
        return forms.repayment(self.economics, self.b)

    def by_productivity(
        self, rule: Callable[[Economics, Floats, Floats], Any], *amounts: Floats
    ) -> NDArray[Any]:
        """`rule(rules, k, b)` at every productivity, by [A, z, k, b].

        k and b are the nodes, or else the two `amounts`. A productivity on which the table does not
        depend has an axis of length one.
        """
        k, b = amounts or (self.k[:, None], self.b)
        a, z = (
            np.exp(self.macro.nodes)[:, None, None, None],
            np.exp(self.micro.nodes)[:, None, None],
        )
        table = rule(self.economics.at(a, z), k, b)
        table = np.broadcast_to(table, np.broadcast(table, k, b, [[[[0]]]]).shape)
        for first in np.s_[:1], np.s_[:, :1]:
            table = table[first] if (table == table[first]).all() else table
        return table.copy()

    @cached_property
    def recovery(self) -> Floats:
        """The share of its debt that a defaulting firm's lenders recover, by [A, z, k, b]."""
        return self.by_productivity(lambda rules, k, b: rules.recovery(k, b))

    @cached_property
    def bond_price(self) -> forms.BondPrice:
        """The price of a safe loan, and how it changes with the chance of default."""

        def price_at(chance: float) -> Floats:
            return self.by_productivity(lambda rules, k, b: rules.bond_price(chance, k, b))

        return forms.bond_price(self.economics, price_at)

    @cached_property
    def equity_cost(self) -> forms.EquityCost:
        """The fixed cost and the cost per unit of raising money from shareholders."""
        return forms.equity_cost(self.economics)

    @cached_property
    def allowed(self) -> Flags:
        """Which choices are open to a firm that carries on, by [A, z, k′, b′].

        No choice with k′ = 0 is open, since only default leaves a firm without capital.
        """
        if (limit := self.largest_start) < self.k[1]:
            raise InvalidInput(
                f"“Largest restart” (largest_start) is {limit:g}, and the least capital on the "
                f"grid is {self.k[1]:g}. Raise it, or use a grid that goes lower.",
                "largest_start",
            )
        allowed = np.pad(self.allows(self.k[1:, None], self.b), [(0, 0), (0, 0), (1, 0), (0, 0)])
        if not allowed[:, :, self.k <= limit].any(axis=(2, 3)).all():
            raise InvalidInput(
                "The rules “allows” and “largest_start” leave a new firm no choice on the grid.",
                "economics",
            )
        return allowed

    def allows(self, k_next: Floats, b_next: Floats) -> Flags:
        """The rule `allows` by [A, z], and then by the two axes of its arguments."""
        return self.by_productivity(lambda rules, k, b: rules.allows(k, b), k_next, b_next) != 0

    @cached_property
    def ever_allowed(self) -> Flags:
        """Which choices are open at some productivity, by [k′, b′]."""
        return np.asarray(self.allowed.any(axis=(0, 1)))
