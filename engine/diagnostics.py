"""How far a solution can be trusted: whether its iteration converged, and how good its grid is."""

from dataclasses import dataclass
from typing import Any

from engine.economy import Economy
from engine.model import narrowest_sd

HARMLESS_MASS = 1e-4
"""The authors' own test accepts a default set that is wrong on less mass than this."""

EDGE_MASS = 0.05

WIDEST_TFP_STEP = 1.5
"""In sd of a forecast. On wider bins, the fine grid cannot keep a forecast's mean and variance."""


@dataclass(frozen=True, kw_only=True)
class Diagnostics:
    """Masses are shares of all firms, in the long run."""

    sweeps: int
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
    def _grid_limits(self) -> list[str]:
        found = [
            f"{mass:.0%} of firms sit {where}"
            for mass, where in (
                (self.top_capital_mass, "at its largest capital"),
                (self.top_debt_mass, "at its largest debt"),
                (self.bottom_capital_mass, "at its smallest capital"),
                (self.coarse_debt_mass, "where its nodes of debt are far apart"),
            )
            if mass > EDGE_MASS
        ]
        if self.grid == "fine" and self.tfp_step > WIDEST_TFP_STEP:
            found.append(f"its nodes of firm TFP are {self.tfp_step:.1f} sd of a forecast apart")
        return found

    @property
    def warnings(self) -> list[str]:
        """What must be said wherever a result that rests on this solution is shown."""
        found = []
        if not self.converged:
            found.append(
                "approximate: firms' choices or their long-run distribution had not converged "
                f"({self.sweeps} sweeps, Bellman residual {self.bellman_residual:.1e})"
            )
        elif self.status == "approximate":
            found.append(
                f"approximate: {self.cycling_states:,} states, holding {self.cycling_mass:.2%} "
                "of firms, keep flipping between default and repayment"
            )
        return found + [f"limited by the grid: {limit}" for limit in self._grid_limits]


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
