"""How far a solution can be trusted: whether its iteration converged, and how good its grid is."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from engine.base import caveats
from engine.base.caveats import Caveat
from engine.model.primitives import narrowest_sd
from engine.solver.economy import Economy

OnRound = Callable[[int, float], None]
"""A function that is called after each round, with the rounds so far and the Bellman residual."""

HARMLESS_MASS = 1e-4
"""The authors' own test accepts a default set that is wrong on less mass than this."""

EDGE_MASS = 0.05
"""The share of firms on an edge of the grid above which a result carries a warning."""

WIDEST_TFP_STEP = 1.5
"""The widest step in log z that passes without a warning, in standard deviations of a forecast.

On wider bins, the fine grid cannot keep a forecast's mean and variance.
"""


@dataclass(frozen=True, kw_only=True)
class Diagnostics:
    """How a solve ended, and how well its grid fits the firms.

    Each *mass* is a fraction of all firms, in the long run.
    """

    sweeps: int
    """The number of rounds that the solver took. Users' programs read it by this older name."""
    bellman_residual: float
    """The most by which the last round changed a value."""
    converged: bool
    """Whether firms' choices are optimal at the reported prices, and the distribution settled."""
    cycling: bool
    """Whether some states kept flipping in and out of default, so that lenders misprice them."""
    cycling_states: int
    cycling_mass: float
    """The mass of firms in the states that flip, which number `cycling_states`."""
    mispriced_mass: float = 0.0
    """The mass of firms whose default lenders get wrong, in the solution as it is reported."""

    grid: str = "paper"
    top_capital_mass: float
    top_debt_mass: float
    bottom_capital_mass: float
    """The mass of firms on the smallest positive node of capital."""
    tfp_step: float = 0.0
    """The distance between nodes of log z, in standard deviations of the narrowest forecast."""
    coarse_debt_mass: float = 0.0
    """On a fine grid, the mass of firms that borrow where the loans on offer are far apart."""

    @property
    def status(self) -> str:
        """How the iteration ended: "exact", "harmless cycle" or "approximate".

        A cycle is harmless if less than `HARMLESS_MASS` of the firms are in it. The status says
        nothing of the grid: an "exact" solution on a coarse grid is not an accurate one.
        """
        if not self.converged or self.cycling_mass >= HARMLESS_MASS:
            return "approximate"
        return "harmless cycle" if self.cycling else "exact"

    @property
    def convergence(self) -> str:
        """The `status` as users see it: "converged", "harmless cycle" or "not converged".

        These words cannot be mistaken for a claim of accuracy.
        """
        return {"exact": "converged", "approximate": "not converged"}.get(self.status, self.status)

    @property
    def accuracy(self) -> str:
        """How good the grid is: "fine", "limited" if it has a warning, or the paper's "coarse"."""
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
        """The `caveats`, as sentences."""
        return list(map(str, self.caveats))


def grid_quality(economy: Economy) -> dict[str, Any]:
    """The fields of `Diagnostics` that describe any grid, such as the masses on its edges."""
    model, firms = economy.model, economy.by_balance_sheet(economy.ergodic)
    return {
        "grid": model.parameters.grid,
        "top_capital_mass": float(firms[-1].sum()),
        "top_debt_mass": float(firms[:, -1].sum()),
        "bottom_capital_mass": float(firms[1].sum()),
        "tfp_step": model.micro.step / narrowest_sd(model.parameters, model.micro),
    }
