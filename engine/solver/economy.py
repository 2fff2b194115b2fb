"""A solved economy: the law of motion of its firms, and the sums of their outcomes."""

import copy
import math
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Floats, Reals
from engine.base.on_demand import OnDemand
from engine.model.primitives import Model
from engine.solver.kernels.threads import run_in_threads
from engine.solver.macro_states import in_macro_state
from engine.solver.motion import Motion, Year
from engine.solver.outcomes import Outcomes

AGGREGATES = (
    "output",
    "investment",
    "capital",
    "debt",
    "new_debt",
    "default",
    "profit",
    "forecast",
    "rollover_spread",
    "issue_spread",
)

Aggregates = Mapping[str, float]
"""One year's `AGGREGATES` and `log_a`. Each is worked out when it is first read."""


class Economy(Motion):
    """All that experiments need of a solution, on either kind of grid."""

    def under(self, model: Model) -> "Economy":
        """This economy, for a `model` that differs only in parameters that decide nothing."""
        same = copy.copy(self)
        vars(same)["_averages"] = self._averages
        vars(same)["model"] = model
        return same

    @property
    def nbytes(self) -> int:
        """With the averages that experiments will add."""
        moves, averages = self.moves, 8 * len(AGGREGATES) * math.prod(self.shape[:3])
        arrays = (moves.default, moves.destination, moves.share, self.price)
        return averages + sum(array.nbytes for array in arrays)

    @property
    def outcomes(self) -> Outcomes:
        """Firm-level outcomes, each by [A₋₁, A, point, z]."""
        return Outcomes(self)

    @cached_property
    def _averages(self) -> dict[str, Floats]:
        return {}

    def average(self, name: str) -> Floats:
        """One of the outcomes, averaged over z: by [A₋₁, A, point]."""
        if name not in self._averages:
            self._averages[name] = self.outcomes.over_z(name)
        return self._averages[name]

    def over_z(self, outcome: NDArray[Any]) -> Floats:
        """The mean over z of anything that broadcasts to [A₋₁, A, point, z]."""
        averaged = np.einsum("...pz,pz->...p", outcome, self.moves.probability)
        return np.broadcast_to(averaged, self.shape[:3])

    def before_shocks(self, outcome: NDArray[Any]) -> Floats:
        """The true expectation of `outcome` before A and z are drawn, by [A₋₁, point]."""
        return np.einsum("ab,abp->ap", self.truth, self.over_z(outcome))

    def aggregate(self, name: str, year: Year) -> float:
        """The μ-weighted sum of one outcome in `year`."""
        by_pair = np.einsum("abp,ap->ab", self.average(name), year.distribution)
        return float(np.sum(year.macro * by_pair))

    def aggregates(self, distribution: Floats, macro: Floats) -> Aggregates:
        """This year's μ-weighted sums, and mean log A, when A is drawn by `macro[A₋₁, A]`."""

        def recipe(name: str) -> Callable[[object], float]:
            return lambda _: self.aggregate(name, Year(distribution, macro))

        log_a = float(distribution.sum(axis=1) @ macro @ self.model.macro.nodes)
        return OnDemand(**{name: recipe(name) for name in AGGREGATES}, log_a=lambda _: log_a)

    def mean(self, distribution: Floats, outcome: NDArray[Any]) -> float:
        """The mean of an array by [A₋₁, A, point, z]."""
        return float(np.einsum("ap,ab,abp->", distribution, self.truth, self.over_z(outcome)))

    def long_run_mean(self, outcome: NDArray[Any]) -> float:
        return self.mean(self.ergodic, outcome)

    def long_run_means(self, rule: Callable[..., list[Floats]], *arrays: Reals) -> list[float]:
        """The long-run mean of each outcome that `rule(*arrays)` returns, without storing them."""
        n_a, probability = self.shape[0], self.moves.probability
        by_pair: dict[int, list[float]] = {}

        def fill(start: int, stop: int) -> None:
            for pair in range(start, stop):
                a_prev, a = divmod(pair, n_a)
                mu = self.truth[a_prev, a] * self.ergodic[a_prev, :, None] * probability
                outcomes = rule(*in_macro_state(arrays, a_prev, a))
                by_pair[pair] = [np.einsum("pz,pz->", mu, x) for x in outcomes]

        run_in_threads(fill, n_a**2, math.prod(self.shape) // 20)
        return [math.fsum(parts) for parts in zip(*by_pair.values(), strict=True)]
