"""How far a solution can be trusted: whether its iteration converged, and how good its grid is."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from engine.base import caveats
from engine.base.caveats import Caveat
from engine.model.primitives import narrowest_sd
from engine.solver.economy import Economy

OnRound = Callable[[int, float], None]
"""Told the number of rounds so far, and the Bellman residual."""

HARMLESS_MASS = 1e-4
"""The authors' own test accepts a default set that is wrong on less mass than this."""

EDGE_MASS = 0.05

WIDEST_TFP_STEP = 1.5
"""In sd of a forecast. On wider bins, the fine grid cannot keep a forecast's mean and variance."""


@dataclass(frozen=True, kw_only=True)
class Diagnostics:
    """Masses are shares of all firms, in the long run."""

    sweeps: int
    """The number of rounds that the solver took. Users' programs read it by this older name."""
    bellman_residual: float
    converged: bool
    """Firms' choices are optimal at the reported prices, and the distribution is stationary."""
    cycling: bool
    """The default set never settled, so lenders misprice the states that flip."""
    cycling_states: int
    cycling_mass: float
    mispriced_mass: float = 0.0
    """In those of them that are mispriced in the solution as it is reported."""

    grid: str = "paper"
    top_capital_mass: float
    top_debt_mass: float
    bottom_capital_mass: float
    """On the smallest positive capital node."""
    tfp_step: float = 0.0
    """The distance between nodes of firm TFP, in sd of the narrowest forecast of it."""
    coarse_debt_mass: float = 0.0
    """On the fine grid: outside the band of debt in which its nodes are close."""

    @property
    def status(self) -> str:
        """Of the iteration alone. An "exact" solution of a coarse grid is not an accurate one."""
        if not self.converged or self.cycling_mass >= HARMLESS_MASS:
            return "approximate"
        return "harmless cycle" if self.cycling else "exact"

    @property
    def convergence(self) -> str:
        """`status`, in words that cannot be taken for accuracy."""
        return {"exact": "converged", "approximate": "not converged"}.get(self.status, self.status)

    @property
    def accuracy(self) -> str:
        """Of the grid alone: "fine", "limited" if it has a warning, or the paper's "coarse"."""
        if self.grid == "paper":
            return "coarse"
        return "limited" if self._grid_limits else "fine"

    @property
    def _grid_limits(self) -> list[Caveat]:
        edges = {
            caveats.AT_TOP_CAPITAL: self.top_capital_mass,
            caveats.AT_TOP_DEBT: self.top_debt_mass,
            caveats.AT_BOTTOM_CAPITAL: self.bottom_capital_mass,
            caveats.COARSE_DEBT: self.coarse_debt_mass,
        }
        found = [kind(mass=mass) for kind, mass in edges.items() if mass > EDGE_MASS]
        if self.grid != "paper" and self.tfp_step > WIDEST_TFP_STEP:
            found.append(caveats.COARSE_TFP(step=self.tfp_step))
        return found

    @property
    def caveats(self) -> list[Caveat]:
        """What must be said wherever a result that rests on this solution is shown."""
        found = []
        if not self.converged:
            found.append(caveats.NOT_CONVERGED(rounds=self.sweeps, residual=self.bellman_residual))
        elif self.status == "approximate":
            found.append(caveats.CYCLING(states=self.cycling_states, mass=self.cycling_mass))
        return found + self._grid_limits

    @property
    def warnings(self) -> list[str]:
        return list(map(str, self.caveats))


def grid_quality(economy: Economy) -> dict[str, Any]:
    """The fields of `Diagnostics` that describe any grid."""
    model, firms = economy.model, economy.by_balance_sheet(economy.ergodic)
    return {
        "grid": model.parameters.grid,
        "top_capital_mass": float(firms[-1].sum()),
        "top_debt_mass": float(firms[:, -1].sum()),
        "bottom_capital_mass": float(firms[1].sum()),
        "tfp_step": model.micro.step / narrowest_sd(model.parameters, model.micro),
    }
