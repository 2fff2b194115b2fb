"""The moments to be matched, and their weights W = Ω⁻¹ (equation 33)."""

from collections.abc import Mapping
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from engine.analysis.firms.moments import PAIRS, YEARS_2021, YEARS_2026
from engine.analysis.firms.published import targets_2026
from engine.base.arrays import Floats
from engine.estimation.record import Record

MomentSet = Literal["aer2026", "nber2021"]

YEARS = {"aer2026": YEARS_2026, "nber2021": YEARS_2021}
SAMPLE_SIZES = {"aer2026": 4697, "nber2021": 2921}
"""Firm-years in the data: 2025 appendix B.4.1, and the notes to the 2021 paper's Table 4."""

# Bordalo et al. (2021), Table 4: the scaled value (an sd, a correlation or a mean), and the
# standard error of the raw one.
TABLE_4 = {
    "var_error": (0.3687, 0.0174),
    "cov_error_profit": (-0.0512, 0.0050),
    "cov_error_investment": (-0.0974, 0.0010),
    "cov_error_debt": (-0.1343, 0.0162),
    "cov_error_spread": (-0.0088, 0.0001),
    "var_profit": (0.3036, 0.0132),
    "cov_profit_investment": (0.2395, 0.0009),
    "cov_profit_debt": (0.0939, 0.0120),
    "cov_profit_spread": (-0.1626, 0.0001),
    "var_investment": (0.0731, 0.0006),
    "cov_investment_debt": (0.1764, 0.0023),
    "cov_investment_spread": (-0.0729, 0.0000),
    "var_debt": (0.8581, 0.0842),
    "cov_debt_spread": (-0.0317, 0.0002),
    "var_spread": (0.0116, 0.0000),
    "mean_spread": (0.0287, 0.0048),
    "mean_default": (0.0035, 0.0008),
    "var_output_growth": (0.0141, 0.0001),
}
ROUNDS_TO_ZERO = 0.00005
"""Stands for a standard error printed as 0.0000: the largest it can be, so the least weight."""


class Targets(Record):
    """The data's moments by name, their weights W, and the number of firm-years behind them."""

    measured_as: MomentSet
    """Whose definitions, and length of panel, the model's moments follow."""
    data: dict[str, float] = Field(min_length=1)
    weights: list[list[float]]
    sample_size: int = Field(ge=1)

    @model_validator(mode="after")
    def _is_usable(self) -> Self:
        if not self.data.keys() <= set(moment_names(self.measured_as)):
            raise ValueError("it names an unknown moment")
        if np.shape(self.weights) != (len(self.data),) * 2:
            raise ValueError("the weights need a row and a column for each moment")
        np.linalg.cholesky(self.weights)  # raises a ValueError unless positive definite
        return self

    @property
    def values(self) -> Floats:
        """The data's moments, by [moment]."""
        return np.array(list(self.data.values()))

    @property
    def standard_errors(self) -> Floats:
        """The standard errors of the data's moments that the weights imply, by [moment]."""
        return np.sqrt(np.diag(np.linalg.inv(self.weights)) / self.sample_size)

    @property
    def is_diagonal(self) -> bool:
        """Whether the weights treat the moments as uncorrelated."""
        return np.count_nonzero(self.weights) == len(self.data)

    def objective(self, moments: Floats) -> float:
        """(model − data)′ W (model − data), or infinity if a moment is undefined."""
        gap = moments - self.values
        return float(gap @ np.array(self.weights) @ gap) if np.isfinite(gap).all() else np.inf


def moment_names(measured_as: MomentSet) -> list[str]:
    """The names of the moments in the 2026 or the 2021 set, in their published order."""
    return list(targets_2026().data if measured_as == "aer2026" else TABLE_4)


def published(name: MomentSet) -> Targets:
    """The published moments and weights. The 2021 weights come from standard errors alone."""
    if name == "aer2026":
        data, weights = targets_2026()
        return Targets(
            measured_as=name, data=data, weights=weights.tolist(), sample_size=SAMPLE_SIZES[name]
        )
    errors = [error or ROUNDS_TO_ZERO for _, error in TABLE_4.values()]
    return _independent(name, {n: _unscaled(n) for n in TABLE_4}, errors, SAMPLE_SIZES[name])


def _unscaled(name: str) -> float:
    """The table's raw column rounds some values to one digit or none; the scaled one does not."""
    value = TABLE_4[name][0]
    if name.startswith("cov"):
        a, b = PAIRS[name]
        return value * TABLE_4[f"var_{a}"][0] * TABLE_4[f"var_{b}"][0]
    return value**2 if name.startswith("var") else value


def _independent(
    measured_as: MomentSet, data: dict[str, float], errors: list[float], size: int
) -> Targets:
    weights = np.diag(1 / (size * np.square(errors))).tolist()
    return Targets(measured_as=measured_as, data=data, weights=weights, sample_size=size)


def own(
    measured_as: MomentSet,
    moments: Mapping[str, tuple[float, float | None]],
    sample_size: int | None = None,
) -> Targets:
    """Targets from a user's values and standard errors, by the name of each moment.

    If there are no standard errors, the published covariance Ω of these moments gives the weights.
    """
    size = sample_size or SAMPLE_SIZES[measured_as]
    data = {name: moments[name][0] for name in moment_names(measured_as) if name in moments}
    if errors := [error for name in data if (error := moments[name][1])]:
        return _independent(measured_as, data, errors, size)
    whole = published(measured_as)
    rows = [list(whole.data).index(name) for name in data]
    weights = np.array(whole.weights)
    if len(rows) < len(weights):
        weights = np.linalg.inv(np.linalg.inv(weights)[np.ix_(rows, rows)])
        # Rounded, so that a checkpoint's weights are recognised under another LAPACK.
        weights = np.vectorize(lambda x: float(f"{x:.10g}"))((weights + weights.T) / 2)
    return Targets(measured_as=measured_as, data=data, weights=weights.tolist(), sample_size=size)
