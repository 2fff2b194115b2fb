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

_STEP = 1e-9  # imaginary, so that nothing cancels


@dataclass(frozen=True, eq=False)
class System:
    """ahead · E*x′ + now · x + last · x₋₁ = innovation. Rows are `equations`."""

    equations: list[int | str]
    variables: list[str]
    last: Floats
    now: Floats
    ahead: Floats

    @classmethod
    def of(cls, e: Estimates) -> Self:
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
        return cls(list(found), list(steady), *np.split(slopes, 3, axis=1))

    def with_uncertainty_of(self, other: Self) -> Self:
        """Both economies side by side, but this one, the first, takes its Σ from the other."""
        last, now, ahead = (
            block_diag(getattr(self, part), getattr(other, part))
            for part in ("last", "now", "ahead")
        )
        row, column = self.equations.index(29), self.variables.index("Sigma")
        last[row] = now[row] = 0
        now[row, [column, column + len(self.variables)]] = 1, -1
        return type(self)(2 * self.equations, 2 * self.variables, last, now, ahead)

    @cached_property
    def _stable(self) -> Floats:
        """A basis of the pairs (x₋₁, x) from which plans do not explode."""
        n = len(self.variables)
        one, zero = np.eye(n), np.zeros((n, n))
        pencil = np.block([[zero, one], [-self.last, -self.now]]), block_diag(one, self.ahead)
        *_, alpha, beta, _, z = ordqz(*pencil, sort="iuc", output="complex")
        return z[:, : (np.abs(alpha) < np.abs(beta)).sum()]

    @property
    def is_determinate(self) -> bool:
        return self._stable.shape[1] == len(self.variables)

    @cached_property
    def plan(self) -> Floats:
        """P, which solves ahead·P² + now·P + last = 0 with all its roots inside the unit circle."""
        z, stable, n = self._stable, self._stable.shape[1], len(self.variables)
        if not self.is_determinate:
            raise InvalidInput(
                f"There is no {'unique ' * (stable > n)}stable solution: the model has {stable} "
                f"stable roots, and needs {n}. "
                + (
                    "Many paths are stable. Lower the uncertainty, or raise the response to "
                    "inflation."
                    if stable > n
                    else "Every path explodes. Lower the ambiguity, or raise the frictions."
                ),
                "learning_inflation_response" if stable > n else "learning_eta",
            )
        return np.linalg.solve(z[:n, :n].T, z[n:, :n].T).T.real.astype(float)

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

    @property
    def root(self) -> float:
        """The largest, in truth. The plans can be stable while the economy is not."""
        return float(np.abs(np.linalg.eigvals(self.realise @ self.plan)).max())

    def zero_risk(self, steady: dict[str, float]) -> dict[str, float]:
        """Where the economy rests in truth, as deviations from the worst-case `steady` state."""
        one = np.eye(len(self.variables))
        truth = np.array([-steady[name] * (name in _REALISED.values()) for name in self.variables])
        x = np.linalg.solve(one - self.realise @ self.plan, (one - self.realise) @ truth)
        return dict(zip(self.variables, x.tolist(), strict=True))

    def response(self, shocked: str, size: float, quarters: int) -> dict[str, Floats]:
        """Deviations from the zero-risk steady state. Only R moves at once with its own shock."""
        if shocked == "R":
            x = size * np.array([name == "R" for name in self.variables])
        else:
            innovation = size * np.array([name == shocked for name in self.equations])
            x = self.realise @ np.linalg.solve(self.impact, innovation)
        path, transition = [x], self.realise @ self.plan
        while len(path) < quarters:
            path.append(transition @ path[-1])
        return {name: np.array(path)[:, self.variables.index(name)] for name in self.variables}
