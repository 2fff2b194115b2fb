"""How the model is put on nodes: ranges, counts and tolerances. There is no economics here.

docs/model/solving.md explains the methods that read these numbers.
"""

from dataclasses import dataclass, replace
from typing import Self


@dataclass(frozen=True, kw_only=True)
class Grid:
    """What every grid needs. The ranges are those of the authors' replication package."""

    macro_width: float = 1.25
    """log A stays within this many long-run sd of its mean. `micro_width` is the same for log z."""
    micro_width: float = 2.5
    smallest: float = 0.75
    """The least capital, and the least debt, other than none."""
    largest: float = 7.5
    """The most of each on the paper's grid. The fine grids go further if firms do."""

    tolerance: float
    """The largest Bellman residual of a converged solution."""
    stationary: float
    """The share of firms that may still move in a year, in a distribution that has settled."""
    negligible: float
    """A smaller share of firms is not moved on to the next year."""
    no_dividend: float
    """A dividend this close to zero is one that the firm chose to be exactly zero."""


@dataclass(frozen=True, kw_only=True)
class FineGrid(Grid):
    """A grid that places its own nodes, after a rough solve has shown where firms live."""

    mean_tolerance: float
    """The same, for the mean over exogenous states of each one's largest residual."""

    micro_nodes: int
    """The fewest for log z. More are taken if they would be over `micro_step` sd apart."""
    micro_step: float
    most_micro_nodes: int
    most_micro_nodes_without_lag: int
    """Where nobody's forecast depends on last year's z, there are far fewer states."""

    capital_nodes: int
    """Counting zero. It is a multiple of 16, the number that the kernels take at once."""
    crowding: float
    """Their closeness is the density of firms, over its peak, to this power, plus `background`."""
    background: float
    beyond_top: float
    """The largest capital rises above `largest` until only this share of firms would want more."""

    debt_step: float
    """The distance between nodes of log debt."""
    loans: int
    """How many of those nodes are on offer at each node of capital."""
    loan_crowding: float
    """As `crowding` and `background`, for the loans on offer."""
    loan_background: float

    reach: float
    """The firms at a node of z have debt limits that reach this far toward each neighbour's."""

    cheap_rungs: tuple[float, ...]
    """Shadow prices of cash, from 1 (at 0) to the marginal cost of equity (at 1)."""
    dear_rungs: tuple[float, ...]
    """Those beyond it, in the units of `shadow_prices`. In all there is a multiple of four."""

    anchors: int
    """The number of macro states from which the first guess is interpolated."""

    @property
    def blur(self) -> float:
        """The least range of debt over which default sets in, as a share of the debt limit.

        It shrinks with the nodes of debt, so that a finer grid checks it too.
        """
        return self.debt_step / 3

    def under_a_levy(self) -> Self:
        """A levy that follows the news moves a firm's debt by less than a step, so steps halve."""
        return replace(self, debt_step=self.debt_step / 2)

    def tightened(self) -> Self:
        """For a first guess, whose own errors should be small beside what it leaves out."""
        return replace(self, tolerance=self.tolerance / 2, mean_tolerance=self.mean_tolerance / 3)


def _rungs(count: int, top: float) -> tuple[float, ...]:
    """Rungs above zero. They are closest at first, where most firms are."""
    return tuple(top * (rung / count) ** 1.75 for rung in range(1, count + 1))


PAPER = Grid(tolerance=1e-9, stationary=1e-12, negligible=1e-100, no_dividend=0.0)
"""Its counts are the parameters `n_z`, `n_k` and `n_b`. Every grid takes `n_a` from there."""

FINE = FineGrid(
    tolerance=2e-2,
    mean_tolerance=1e-3,
    stationary=1e-6,
    negligible=4e-12,
    no_dividend=1e-4,
    micro_nodes=13,
    micro_step=0.85,
    most_micro_nodes=15,
    most_micro_nodes_without_lag=25,
    capital_nodes=32,
    crowding=0.4,
    background=0.1,
    beyond_top=0.01,
    debt_step=0.021,
    loans=32,
    loan_crowding=0.3,
    loan_background=0.02,
    reach=0.5,
    cheap_rungs=(0, *_rungs(3, 1)),
    dear_rungs=_rungs(8, 2.4),
    anchors=6,
)

FINER = replace(
    FINE,
    tolerance=5e-3,
    mean_tolerance=2e-4,
    negligible=1e-12,
    micro_nodes=17,
    micro_step=0.6,
    most_micro_nodes=19,
    most_micro_nodes_without_lag=35,
    capital_nodes=64,
    debt_step=FINE.debt_step / 2,
    loans=48,
    dear_rungs=_rungs(12, 3),
)

SCOUTING = replace(
    FINE,
    mean_tolerance=5e-3,
    stationary=1e-4,
    debt_step=0.06,
    cheap_rungs=(0, 1),
    dear_rungs=(0.3, 1.6),
)
"""For the first rough solve, whose capital is evenly spaced in logs."""

GRIDS: dict[str, Grid] = {"paper": PAPER, "fine": FINE, "finer": FINER}
