"""How far a solution can be trusted."""

from dataclasses import dataclass

HARMLESS_MASS = 1e-4
"""The authors' own test accepts a default set that is wrong on less mass than this."""

EDGE_MASS = 0.05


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
    top_capital_mass: float
    top_debt_mass: float
    bottom_capital_mass: float
    """On the smallest positive capital node."""

    @property
    def status(self) -> str:
        if not self.converged or self.cycling_mass >= HARMLESS_MASS:
            return "approximate"
        return "harmless cycle" if self.cycling else "exact"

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
        for mass, edge in (
            (self.top_capital_mass, "largest capital"),
            (self.top_debt_mass, "largest debt"),
            (self.bottom_capital_mass, "smallest capital"),
        ):
            if mass > EDGE_MASS:
                found.append(f"limited by the grid: {mass:.0%} of firms sit at its {edge}")
        return found
