"""How the model is put on nodes: ranges, counts and tolerances. There is no economics here.

`PAPER` is the authors' coarse grid. `FINE` solves the same model accurately, and `FINER` checks
`FINE` on more nodes. docs/model/solving.md explains the methods that read these numbers.
"""

from dataclasses import dataclass, replace
from typing import Self

PAPERS_CAPITAL = 25 / 9
"""The frictionless capital k* at the paper's fixed parameters, which the amounts below suit."""


@dataclass(frozen=True, kw_only=True)
class Grid:
    """The ranges and tolerances of any grid. The ranges are those of the authors' package."""

    micro_width: float = 2.5
    """How far log z can go from its mean, in long-run standard deviations."""
    smallest: float = 0.75
    """The least capital on the paper's grid. The fine grids go lower if firms do."""
    largest: float = 7.5
    """The most capital and debt on the paper's grid. The fine grids go further if firms do."""

    tolerance: float
    """The largest Bellman residual, or change of a value in a round, that counts as converged."""
    stationary: float
    """The share of firms that may still move in a year, in a distribution that has settled."""
    negligible: float
    """A share of firms so small that, to save time, it is left in place when the others move."""
    no_dividend: float
    """A dividend this close to zero is one that the firm chose to be exactly zero."""


@dataclass(frozen=True, kw_only=True)
class FineGrid(Grid):
    """A grid that places its own nodes, after a rough solve has shown where firms live."""

    mean_tolerance: float
    """A second tolerance, for the mean over exogenous states of each one's largest residual."""

    most_macro_nodes: int
    """The most nodes of log A. Memory grows with the square of their number."""

    micro_nodes: int
    """The fewest nodes of log z."""
    micro_step: float
    """The widest step wanted between nodes of log z, in sd of the narrowest forecast.

    Nodes are added to keep within this step, up to `most_micro_nodes`.
    """
    most_micro_nodes: int
    most_micro_nodes_without_lag: int
    """The limit on nodes when no forecast depends on last year's z, so that states are few."""

    capital_nodes: int
    """The number of nodes of capital, counting zero. Kernels need a multiple of 16."""
    capital_step: float
    """Where nodes would be this share of capital apart, 16 are added, and at twice that, 32."""
    crowding: float
    """How strongly the nodes of capital gather where firms are.

    The density of nodes goes with (density of firms / its peak) ** `crowding` + `background`.
    """
    background: float
    beyond_ends: float
    """Each end of capital moves out until only this share of firms would want to go past it."""
    holds_smallest: bool = False
    """Whether `smallest` is the least capital even if firms want less, as it is for the authors."""

    debt_step: float
    """The distance between nodes of log debt."""
    loans: int
    """The most nodes of debt that are on offer at each node of capital."""
    loan_crowding: float
    """How strongly the loans on offer gather where firms borrow.

    With `loan_background`, this works as `crowding` and `background` do for capital.
    """
    loan_background: float

    toward_neighbour: float
    """The firms at a node of z have debt limits that reach this far toward each neighbour's."""

    cheap_multipliers: tuple[float, ...]
    """The shadow prices of cash up to the marginal cost of equity: λ = 1 + η_d × each of these."""
    dear_multipliers: tuple[float, ...]
    """The shadow prices above that cost, in a unit that the solver's `shadow_prices` sets.

    The cheap and the dear multipliers together must number a multiple of four.
    """

    anchors: int
    """The number of macro states from which the first guess is interpolated."""
    accelerated: bool = False
    """Whether the first guess gains momentum, and the first rounds take the nodes of A in turn."""

    @property
    def default_band(self) -> float:
        """The least range of debt over which default sets in, as a share of the debt limit.

        The range shrinks with the step between nodes of debt, so that a finer grid checks it too.
        """
        return self.debt_step / 3

    def macro_nodes(self, shocks: float) -> int:
        """The number of nodes of log A that are about one shock apart, as far as memory allows.

        `shocks` is how far log A can go from its mean, in standard deviations of a shock. Even the
        narrowest range gets five nodes.
        """
        return min(2 * max(round(shocks), 2) + 1, self.most_macro_nodes)

    def scaled(self, scale: float) -> Self:
        """This grid for firms that are `scale` times as large as the paper's."""
        amounts = ("smallest", "largest", "tolerance", "mean_tolerance", "no_dividend")
        return replace(self, **{name: scale * getattr(self, name) for name in amounts})

    @property
    def scale(self) -> float:
        """The size of this grid's firms, as a multiple of those in the paper."""
        return self.largest / PAPER.largest

    def under_a_levy(self, most: float) -> Self:
        """This grid as it suits a levy that takes at most the share `most` of a loan.

        A levy moves debt by less than one step, so the step is halved. It also puts a kink in
        values that the first guess misses, so the iteration is `accelerated`. If it takes over a
        tenth, firms cut their debt far below its usual level in good years, so more loans are then
        offered there.
        """
        if not most:
            return self
        grid = replace(self, debt_step=self.debt_step / 2, accelerated=True)
        return replace(grid, loans=self.loans + 8, loan_background=0.2) if most > 0.1 else grid

    def tightened(self) -> Self:
        """This grid with tighter tolerances, for the first guess and for prices that swing."""
        return replace(self, tolerance=self.tolerance / 2, mean_tolerance=self.mean_tolerance / 3)


def _multipliers(count: int, top: float) -> tuple[float, ...]:
    """`count` multipliers up to `top`, which are closest near zero, where most firms are."""
    return tuple(top * (multiplier / count) ** 1.75 for multiplier in range(1, count + 1))


PAPER = Grid(tolerance=1e-9, stationary=1e-12, negligible=1e-100, no_dividend=0.0)
"""The paper's grid, whose numbers of nodes are the parameters `n_z`, `n_k` and `n_b`.

Every grid takes its number of macro nodes from the parameter `n_a`, and their range from
`width_a`.
"""

FINE = FineGrid(
    tolerance=2e-2,
    mean_tolerance=1e-3,
    stationary=1e-6,
    negligible=4e-12,
    no_dividend=1e-4,
    most_macro_nodes=13,
    micro_nodes=13,
    micro_step=0.85,
    most_micro_nodes=15,
    most_micro_nodes_without_lag=25,
    capital_nodes=32,
    capital_step=0.08,
    crowding=0.4,
    background=0.1,
    beyond_ends=0.01,
    debt_step=0.021,
    loans=32,
    loan_crowding=0.3,
    loan_background=0.02,
    toward_neighbour=0.5,
    cheap_multipliers=(0, *_multipliers(3, 1)),
    dear_multipliers=_multipliers(8, 2.4),
    anchors=6,
)

FINER = replace(
    FINE,
    tolerance=5e-3,
    mean_tolerance=2e-4,
    negligible=1e-12,
    most_macro_nodes=11,
    micro_nodes=17,
    micro_step=0.6,
    most_micro_nodes=19,
    most_micro_nodes_without_lag=35,
    capital_nodes=64,
    capital_step=FINE.capital_step / 2,
    debt_step=FINE.debt_step / 2,
    loans=48,
    dear_multipliers=_multipliers(12, 3),
)

SCOUTING = replace(
    FINE,
    mean_tolerance=5e-3,
    stationary=1e-4,
    debt_step=0.06,
    cheap_multipliers=(0, 1),
    dear_multipliers=(0.3, 1.6),
)
"""The grid of the first rough solve, whose nodes of capital are evenly spaced in logs."""

GRIDS: dict[str, Grid] = {"paper": PAPER, "fine": FINE, "finer": FINER}
