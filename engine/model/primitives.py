"""The primitives of section 4, as arrays on the grids.

A state is (A₋₁, A, z₋₁, z, k, b). A lag matters only through news, so where nothing depends on
it, its axis has length one and broadcasts: the rational model has 25 times fewer states.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats
from engine.model.beliefs import Process, variance
from engine.model.holders import held
from engine.model.parameters import Parameters

# The grids of the authors' replication package.
MACRO_WIDTH, MICRO_WIDTH = 1.25, 2.5
SMALLEST, LARGEST = 0.75, 7.5

FINE_CAPITAL_NODES, FINE_DEBT_NODES = 37, 110
FINE_MICRO_NODES = 11
"""At least. More are taken if they would be over `_WIDEST_STEP` sd of a forecast apart."""

_WIDEST_STEP = 0.85
_MOST_MICRO_NODES, _MOST_WITHOUT_LAG = 15, 25


class Belief(NamedTuple):
    """One agent's probabilities for next year, each by [previous, current, next]."""

    macro: Floats
    micro: Floats


def processes(p: Parameters) -> tuple[Process, Process]:
    """Macro TFP, and a firm's own."""
    macro = Process(p.rho_a, p.sigma_a, p.n_a, MACRO_WIDTH)
    micro = Process(p.rho_z, p.sigma_z, p.n_z, MICRO_WIDTH)
    return macro, _resolving_beliefs(p, micro) if p.grid == "fine" else micro


def _resolving_beliefs(p: Parameters, micro: Process) -> Process:
    """`micro`, on enough nodes for the truth and for the narrowest forecast that anybody makes."""
    fewest = replace(micro, size=FINE_MICRO_NODES, keeps_variance=True)
    beliefs = [held(p, f"theta_{side}_micro") for side in ("firm", "lender")]
    steps = 2 * fewest.nodes[-1] / narrowest_sd(p, fewest) / _WIDEST_STEP
    lags = len(_drop_idle_lag(*(belief.probabilities(fewest) for belief in beliefs))[0])
    most = _MOST_MICRO_NODES if lags > 1 else _MOST_WITHOUT_LAG
    return replace(fewest, size=max(fewest.size, min(2 * math.ceil(steps / 2) + 1, most)))


def narrowest_sd(p: Parameters, micro: Process) -> float:
    """Of next year's log z: in truth, as firms see it, or as lenders do."""
    x, news = np.broadcast_arrays(micro.nodes, micro.news)
    forecasts = (
        held(p, f"theta_{side}_micro").forecast(micro, x, news) for side in ("firm", "lender")
    )
    return min(micro.sigma, *(math.sqrt(variance(f, micro.sigma).min()) for f in forecasts))


def balance_sheet_grid(size: int) -> Floats:
    return np.concatenate([[0.0], np.geomspace(SMALLEST, LARGEST, size - 1)])


def _drop_idle_lag(*arrays: Floats) -> list[Floats]:
    """Cut the first axis of all `arrays` to length one, if none varies along it."""
    idle = all((array == array[:1]).all() for array in arrays)
    return [np.ascontiguousarray(array[:1] if idle else array) for array in arrays]


@dataclass(frozen=True, eq=False)
class Model:
    """Grids, beliefs and technology. `wage` is by [A₋₁, A]."""

    parameters: Parameters
    macro: Process
    micro: Process
    k: Floats
    b: Floats
    firm: Belief
    lender: Belief
    wage: Floats

    @classmethod
    def build(cls, p: Parameters, wage: Floats | None = None) -> "Model":
        macro, micro = processes(p)
        firm_macro, lender_macro, wage = _drop_idle_lag(
            *(held(p, f"theta_{side}_macro").probabilities(macro) for side in ("firm", "lender")),
            np.full((p.n_a, p.n_a), p.wage) if wage is None else wage,
        )
        firm_micro, lender_micro = _drop_idle_lag(
            *(held(p, f"theta_{side}_micro").probabilities(micro) for side in ("firm", "lender"))
        )
        sizes = (FINE_CAPITAL_NODES, FINE_DEBT_NODES) if p.grid == "fine" else (p.n_k, p.n_b)
        k, b = map(balance_sheet_grid, sizes)
        firm, lender = Belief(firm_macro, firm_micro), Belief(lender_macro, lender_micro)
        return cls(p, macro, micro, k, b, firm, lender, wage)

    def without_macro_risk(self) -> "Model":
        """The same firms, in an economy whose TFP and wage stay at their means."""
        certain = np.ones((1, 1, 1))
        return replace(
            self,
            macro=Process(rho=0, sigma=1, size=1, width=0),
            firm=Belief(certain, self.firm.micro),
            lender=Belief(certain, self.lender.micro),
            wage=np.full((1, 1), self.parameters.wage),
        )

    @property
    def shape(self) -> tuple[int, ...]:
        """The states that can differ."""
        return (*self.firm.macro.shape[:2], *self.firm.micro.shape[:2], self.k.size, self.b.size)

    @property
    def full_shape(self) -> tuple[int, ...]:
        n_a, n_z = self.macro.size, self.micro.size
        return (n_a, n_a, n_z, n_z, self.k.size, self.b.size)

    @property
    def discount(self) -> float:
        return 1 / (1 + self.parameters.r)

    @cached_property
    def output(self) -> Floats:
        """y at the best choice of labour, by [A₋₁, A, z, k]. The wage bill is νy."""
        alpha, nu = self.parameters.alpha, self.parameters.nu
        tfp = np.exp(self.macro.nodes[:, None] + self.micro.nodes)[..., None]
        labour_factor = (nu / self.wage[..., None, None]) ** nu
        return (labour_factor * tfp * self.k**alpha) ** (1 / (1 - nu))

    def investment(self, k: Floats, k_next: Floats) -> Floats:
        """i = k′ − (1 − δ)k."""
        return k_next - (1 - self.parameters.delta) * k

    def adjustment_cost(self, k: Floats, k_next: Floats) -> Floats:
        """AC = ηₖ/2 (i/k)² k. A firm with no capital pays none."""
        installed = np.where(k > 0, k, np.inf)
        return self.parameters.eta_k / 2 * self.investment(k, k_next) ** 2 / installed

    # The dividend is d = earnings − outlay + q·b′ − repayment.

    @cached_property
    def earnings(self) -> Floats:
        """(1 − τ)((1 − ν)y − φ) + τδk, by [A₋₁, A, z, k]."""
        p = self.parameters
        return (1 - p.tau) * ((1 - p.nu) * self.output - p.phi) + p.tau * p.delta * self.k

    @cached_property
    def outlay(self) -> Floats:
        """i + (1 − τ)AC, by [k, k′]."""
        move = self.k[:, None], self.k
        return self.investment(*move) + (1 - self.parameters.tau) * self.adjustment_cost(*move)

    @cached_property
    def repayment(self) -> Floats:
        """b − τrb: the debt, less the tax rebate on its interest."""
        return (1 - self.parameters.tau * self.parameters.r) * self.b

    @cached_property
    def recovery(self) -> Floats:
        """What a unit of debt pays in default, by [k′, b′]."""
        p = self.parameters
        recovery = np.ones((self.k.size, self.b.size))
        seized = p.gamma * (1 - p.tau) * (1 - p.delta) * self.k
        recovery[:, 1:] = np.minimum(1, seized[:, None] / self.b[1:])
        return recovery
