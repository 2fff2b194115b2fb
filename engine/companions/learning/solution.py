"""Linearise at the worst-case steady state, solve by QZ, and splice the stages (appendix B).

Agents expect no surprise, so one rule, x = P x₋₁, gives every plan and every expectation. Within a
quarter, plans are made first. Then profitability turns out to be zero on average, not the worst
case, and all that was not fixed before production adjusts. The policy shock comes last of all.
"""

from dataclasses import dataclass
from functools import cached_property
from types import SimpleNamespace
from typing import Self

import numpy as np
from scipy.linalg import block_diag, ordqz

from engine.base.arrays import Floats
from engine.base.errors import InvalidInput
from engine.companions.learning.equations import BEFORE_PRODUCTION, residuals, steady_state
from engine.companions.learning.parameters import Estimates

_IN_LEVELS = {"z", "worst", "estimate", "psi", "spread", "A", "growth", "growth_lag"}
"""The other variables are log deviations."""

_REALISED = {"z": "z", 28: "estimate"}
"""Across firms these are zero in truth, whatever their equations led agents to expect."""

_CONFIDENCE = {27: "worst", 30: "psi"}
"""The worst case, and the value of improving it."""

_STEP = 1e-9  # imaginary, so that nothing cancels


@dataclass(frozen=True, eq=False)
class System:
    """The linearised model: ahead · E*x′ + now · x + last · x₋₁ = innovation.

    E* is the expectation under the worst case. The three matrices are by [equation, variable].
    """

    equations: list[int | str]
    variables: list[str]
    steady: dict[str, float]
    """The worst-case steady state."""
    last: Floats
    now: Floats
    ahead: Floats

    @classmethod
    def of(cls, e: Estimates) -> Self:
        """The model at the estimates `e`, linearised by differentiating with complex steps."""
        steady, constants = steady_state(e.p)
        steps = 1j * _STEP * np.eye(3 * len(steady)).reshape(3, len(steady), -1)
        quarters = (
            SimpleNamespace(**{
                name: value + step if name in _IN_LEVELS else value * (1 + step)
                for (name, value), step in zip(steady.items(), quarter, strict=True)
            })
            for quarter in steps
        )  # fmt: skip
        found = residuals(e, SimpleNamespace(**steady, **constants), *quarters)
        slopes = np.array([residual.imag / _STEP for residual in found.values()])
        numbered = np.array([isinstance(name, int) and name != 54 for name in found])
        slopes[numbered] /= np.abs(slopes[numbered]).max(axis=1, keepdims=True)
        return cls(list(found), list(steady), steady, *np.split(slopes, 3, axis=1))

    def with_confidence_of(self, other: Self) -> Self:
        """Both economies side by side, but this one, the first, takes the other's confidence."""
        last, now, ahead = (
            block_diag(getattr(self, part), getattr(other, part))
            for part in ("last", "now", "ahead")
        )
        for equation, variable in _CONFIDENCE.items():
            row, column = self.equations.index(equation), self.variables.index(variable)
            last[row] = now[row] = ahead[row] = 0
            now[row, [column, column + len(self.variables)]] = 1, -1
        return type(self)(2 * self.equations, 2 * self.variables, self.steady, last, now, ahead)

    @cached_property
    def _stable(self) -> Floats:
        """A basis of the pairs (x₋₁, x) from which plans do not explode."""
        n = len(self.variables)
        one, zero = np.eye(n), np.zeros((n, n))
        pencil = np.block([[zero, one], [-self.last, -self.now]]), block_diag(one, self.ahead)
        *_, alpha, beta, _, z = ordqz(*pencil, sort="iuc")
        return z[:, : (np.abs(alpha) < np.abs(beta)).sum()]

    @property
    def is_determinate(self) -> bool:
        """Whether the model has exactly one stable solution."""
        return self._stable.shape[1] == len(self.variables)

    @cached_property
    def plan(self) -> Floats:
        """P, which solves ahead·P² + now·P + last = 0 with all its roots inside the unit circle."""
        z, stable, n = self._stable, self._stable.shape[1], len(self.variables)
        if not self.is_determinate:
            kind, paths = ("unique ", "Many paths are") if stable > n else ("", "No path is")
            raise InvalidInput(
                f"There is no {kind}stable solution: the model has {stable} stable roots, and "
                f"needs {n}. {paths} stable. Try less ambiguity or uncertainty, or a stronger "
                "response to inflation.",
                *(f"learning_{name}" for name in ("eta", "variance", "inflation_response")),
            )
        return np.linalg.solve(z[:n, :n].T, z[n:, :n].T).T.astype(float)

    @cached_property
    def impact(self) -> Floats:
        """How each equation moves with x, once expectations follow it."""
        return self.ahead @ self.plan + self.now

    @cached_property
    def realise(self) -> Floats:
        """The matrix from the plans of stage 1 to the outcomes of stage 2."""
        settled = BEFORE_PRODUCTION | _REALISED
        rows = [name not in settled for name in self.equations]
        free = [name not in settled.values() for name in self.variables]
        surprise = -np.diag([float(name in _REALISED.values()) for name in self.variables])
        within = self.impact[rows]
        surprise[free] = -np.linalg.solve(within[:, free], within @ surprise)
        return np.eye(len(free)) + surprise

    @cached_property
    def transition(self) -> Floats:
        """T, the law of motion that an econometrician sees."""
        return self.realise @ self.plan

    @property
    def root(self) -> float:
        """The largest root of the true law of motion, which may exceed 1 with stable plans."""
        return float(np.abs(np.linalg.eigvals(self.transition)).max())

    @property
    def zero_risk_variance(self) -> float:
        """Σ where the economy rests in truth: the appendix's (7)."""
        one = np.eye(len(self.variables))
        truth = np.array([-self.steady[n] * (n in _REALISED.values()) for n in self.variables])
        x = np.linalg.solve(one - self.transition, (one - self.realise) @ truth)
        return float(self.steady["Sigma"] * np.exp(x[self.variables.index("Sigma")]))

    def response(self, shocked: str, size: float, quarters: int) -> dict[str, Floats]:
        """Each variable's deviation from the zero-risk steady state after a shock, by [quarter].

        A shock to R comes last in the quarter, so at first it moves nothing else.
        """
        if shocked == "R":
            x = size * np.array([name == "R" for name in self.variables])
        else:
            innovation = size * np.array([name == shocked for name in self.equations])
            x = self.realise @ np.linalg.solve(self.impact, innovation)
        path = [x]
        while len(path) < quarters:
            path.append(self.transition @ path[-1])
        return dict(zip(self.steady, np.transpose(path), strict=False))  # the first economy's
