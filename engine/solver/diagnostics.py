"""How far a solution can be trusted: whether it converged, fits its grid, and makes sense."""

from collections.abc import Callable
from dataclasses import dataclass

from engine.base import caveats
from engine.base.caveats import Caveat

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

WIDEST_MACRO_STEP = 1.6
"""The same for log A, in standard deviations of a shock."""

WIDEST_CAPITAL_STEP = 0.13
"""The same for capital, as a share of firms' mean capital."""

MOST_AFTER_GOOD_NEWS = 0.1
"""The share of defaults that may follow good news for the firm without a warning."""


@dataclass(frozen=True, kw_only=True)
class Diagnostics:
    """How a solve ended, and how well its grid fits the firms.

    Each *mass* is a fraction of all firms, in the long run.
    """

    sweeps: int
    """The number of rounds that the solver took."""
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
    """The mass of firms that the smallest positive node of capital may be holding up."""
    tfp_step: float = 0.0
    """The distance between nodes of log z, in standard deviations of the narrowest forecast."""
    macro_step: float = 0.0
    """The distance between nodes of log A, in standard deviations of a shock."""
    capital_step: float = 0.0
    """The distance between nodes of capital where firms are, as a share of their capital."""
    coarse_debt_mass: float = 0.0
    """On a fine grid, the mass of firms that borrow where the loans on offer are far apart."""

    largest_start: float = 0.0
    """The most capital with which a firm may restart, whether or not it was set."""
    default_rate: float = 0.0
    good_news_share: float = 0.0
    """The share of all defaults that follow good news for the firm."""
    to_grow_share: float = 0.0
    """The share of all defaults that follow such news, and after which the firm would be larger."""
    loss: float = 0.0
    """What firms use up in a year beyond what they produce, if their surplus is negative."""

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
        steps = (
            (caveats.COARSE_TFP, self.tfp_step, WIDEST_TFP_STEP),
            (caveats.COARSE_MACRO, self.macro_step, WIDEST_MACRO_STEP),
            (caveats.COARSE_CAPITAL, self.capital_step, WIDEST_CAPITAL_STEP),
        )
        if self.grid != "paper":  # which is coarse by design, and is called so
            found += [kind(step=step) for kind, step, widest in steps if step > widest]
        return found

    @property
    def _oddities(self) -> list[Caveat]:
        """What the model's firms do here that real ones would not."""
        found = [caveats.NEGATIVE_SURPLUS(loss=self.loss)] if self.loss else []
        if self.default_rate >= HARMLESS_MASS and self.good_news_share > MOST_AFTER_GOOD_NEWS:
            to_grow = self.to_grow_share > self.good_news_share / 2
            kind = caveats.DEFAULT_TO_GROW if to_grow else caveats.DEFAULT_DESPITE_GOOD_NEWS
            found.append(kind(share=self.good_news_share, limit=self.largest_start))
        return found

    @property
    def caveats(self) -> list[Caveat]:
        """What must be said wherever a result that rests on this solution is shown."""
        found = []
        if not self.converged:
            found.append(caveats.NOT_CONVERGED(rounds=self.sweeps, residual=self.bellman_residual))
        elif self.status == "approximate":
            found.append(caveats.CYCLING(states=self.cycling_states, mass=self.cycling_mass))
        return found + self._grid_limits + self._oddities

    @property
    def warnings(self) -> list[str]:
        """The `caveats`, as sentences."""
        return list(map(str, self.caveats))
