"""A solved economy: the law of motion of its firms, and the sums of their outcomes.

An experiment builds a sequence of `Year`s with `Economy.push`, and reads each with
`Economy.aggregates`. Firms have a total mass of one, so a sum weighted by their distribution μ is
also a mean. `outcomes.py` defines the outcomes that can be summed.
"""

import copy
import math
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Floats, Reals
from engine.base.on_demand import OnDemand
from engine.model.primitives import Model
from engine.solver.kernels.threads import for_each, run_in_threads
from engine.solver.macro_states import in_macro_state
from engine.solver.motion import Inherited, Motion, Year
from engine.solver.outcomes import Outcomes, expected_profit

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
"""One year's `AGGREGATES` and its mean `log_a`, by name. Each is computed when first read."""


class Economy(Motion):
    """The law of motion of a solved model, with means of what its firms do, on either grid."""

    def under(self, model: Model) -> "Economy":
        """This economy, relabelled with a `model` that differs only in what changes no decision.

        The copy shares this economy's arrays and averages.
        """
        same = copy.copy(self)
        vars(same)["_averages"] = self._averages
        vars(same)["model"] = model
        return same

    @property
    def nbytes(self) -> int:
        """The memory that this economy takes, in bytes, with the averages that experiments add."""
        moves, averages = self.moves, 8 * len(AGGREGATES) * math.prod(self.shape[:3])
        arrays = (moves.default, moves.destination, moves.share, self.price)
        return averages + sum(array.nbytes for array in arrays)

    @property
    def outcomes(self) -> Outcomes:
        """A new `Outcomes`, which gives what firms do in each state, by [A₋₁, A, point, z]."""
        return Outcomes(self)

    @cached_property
    def _averages(self) -> dict[str, Floats]:
        return {}

    def average(self, name: str) -> Floats:
        """The outcome `name`, averaged over this year's z, by [A₋₁, A, point]. It is remembered."""
        return self.averages([name])[name]

    def averages(self, names: Sequence[str], next_year: Motion | None = None) -> dict[str, Floats]:
        """The `average` of several outcomes, which share the work that they have in common.

        Forecasts look to `next_year`, if that is another economy. Each firm's outcomes are worked
        out in the precision of the solution, and summed in double precision.
        """
        if wanted := [name for name in names if name not in self._averages]:
            precision, later = self.price.dtype, next_year or self
            profit = expected_profit(self, later, precision) if "forecast" in wanted else None
            found = {name: np.empty(self.moves.default.shape[:3]) for name in wanted}

            def fill(lag: int) -> None:
                expected = None if profit is None else profit[lag, None]
                outcomes = Outcomes(self.after(lag), expected, precision)
                for name in wanted:
                    found[name][lag] = outcomes.over_z(name)[0]

            for_each(fill, len(self.price), self.moves.default.size // 20)
            for name in wanted:
                self._averages[name] = np.broadcast_to(found[name], self.shape[:3])
        return {name: self._averages[name] for name in names}

    def over_z(self, outcome: NDArray[Any]) -> Floats:
        """The true mean over this year's z of an array that broadcasts to [A₋₁, A, point, z].

        The result is by [A₋₁, A, point].
        """
        averaged = np.einsum("...pz,pz->...p", outcome, self.moves.probability)
        return np.broadcast_to(averaged, self.shape[:3])

    def before_shocks(self, outcome: NDArray[Any]) -> Floats:
        """The true expectation of `outcome` before A and z are drawn, by [A₋₁, point].

        `outcome` broadcasts to [A₋₁, A, point, z].
        """
        return np.einsum("ab,abp->ap", self.truth, self.over_z(outcome))

    def aggregate(self, name: str, year: Year) -> float:
        """The mean over all firms of the outcome `name` in `year`."""
        by_pair = np.einsum("abp,ap->ab", self.average(name), year.distribution)
        return float(np.sum(year.macro * by_pair))

    def aggregates(self, distribution: Floats, macro: Floats) -> Aggregates:
        """The means over all firms of each of `AGGREGATES` in one year, and the mean of log A.

        The year starts with `distribution`, by [A₋₁, point], and A is drawn by the probabilities
        `macro`, by [A₋₁, A]. The default rate and the spreads are fractions.
        """

        def recipe(name: str) -> Callable[[object], float]:
            return lambda _: self.aggregate(name, Year(distribution, macro))

        log_a = float(distribution.sum(axis=1) @ macro @ self.model.macro.nodes)
        return OnDemand(**{name: recipe(name) for name in AGGREGATES}, log_a=lambda _: log_a)

    def mean(self, distribution: Floats, outcome: NDArray[Any]) -> float:
        """The sum of `outcome`, by [A₋₁, A, point, z], weighted by the firms in each state.

        Firms start the year as in `distribution`, by [A₋₁, point], and draw A and z by the truth.
        """
        return float(np.einsum("ap,ab,abp->", distribution, self.truth, self.over_z(outcome)))

    def long_run_mean(self, outcome: NDArray[Any]) -> float:
        """The mean of `outcome`, by [A₋₁, A, point, z], under the long-run distribution."""
        return self.mean(self.ergodic, outcome)

    def long_run_means(self, rule: Callable[..., list[Floats]], *arrays: Reals) -> list[float]:
        """The long-run mean of each outcome that `rule(*arrays)` returns, without storing them.

        The arrays broadcast to [A₋₁, A, point, z], and `rule` sees one (A₋₁, A) at a time.
        """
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


Choices = Callable[[Inherited], Economy]
"""What firms do in one year, as a function that makes the economy of those that it is given."""
