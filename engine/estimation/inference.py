"""Standard errors by equation (35), and the moments that each estimate rests on."""

from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Floats
from engine.estimation.bounds import ESTIMABLE, usual_bounds
from engine.estimation.ledger import Ledger
from engine.estimation.problem import NOISE, Point
from engine.estimation.targets import Targets

_OF_VALUE, _OF_RANGE = 0.05, 0.025
_SINGULAR = 1e-7  # a singular value, of columns of length one
_FLAT = 1e-9  # the length of a column that is only rounding


def step(name: str, value: float) -> float:
    """The step in a parameter over which the moments' slopes are measured.

    The step is wide because choices lie on a grid, where a small one moves no firm at all, or a few
    by a whole node.
    """
    low, high = usual_bounds(name)
    return max(_OF_VALUE * abs(value), _OF_RANGE * (high - low))


def neighbours(ledger: Ledger, point: Point, stretch: float) -> list[Point]:
    """The points a step down and a step up from `point` in each searched parameter, in turn.

    Each step is `stretch` times the usual one, and stops at the end of the parameter's valid range.
    """
    found = []
    for at, name in enumerate(ledger.problem.searched):
        size, valid = stretch * step(name, point[at]), ESTIMABLE[name]
        for moved in (max(point[at] - size, valid.low), min(point[at] + size, valid.high)):
            found.append((*point[:at], float(moved), *point[at + 1 :]))
    return found


def jacobian(ledger: Ledger, point: Point, sigma_pi: float, stretch: float = 1) -> Floats:
    """The slope J of each moment in each estimated parameter, by [moment, parameter].

    The slopes are central differences, except that in σπ, which is exact.
    """
    centre, *around = ledger.evaluations([point, *neighbours(ledger, point, stretch)])
    columns = {NOISE: centre.slope(sigma_pi)}
    for at, name in enumerate(ledger.problem.searched):
        down, up = around[2 * at : 2 * at + 2]
        columns[name] = (up.at(sigma_pi) - down.at(sigma_pi)) / (up.point[at] - down.point[at])
    return np.column_stack([columns[name] for name in ledger.problem.bounds])


@dataclass(frozen=True)
class Precision:
    """How precise each estimate is, or NaN for a parameter that the moments do not identify."""

    standard_errors: Floats
    sensitivity: Floats
    """By [parameter, moment]: the estimate's move, in its standard errors, when the data's moment
    rises by one of its own. This is (J′WJ)⁻¹J′W of Andrews, Gentzkow and Shapiro (2017), scaled."""


def precision(slopes: Floats, targets: Targets, simulated_size: int) -> Precision:
    """The standard errors and sensitivities that follow from the Jacobian J, `slopes`.

    With T firm-years in the data and Tsim in the simulation, Σ = (1 + T/Tsim)(J′WJ)⁻¹, and the
    standard errors are √(diag Σ / T).
    """
    root = np.linalg.cholesky(targets.weights).T
    whitened = root @ np.where(np.isfinite(slopes).all(axis=0), slopes, 0)
    lengths = np.linalg.norm(whitened, axis=0)
    lengths[lengths < _FLAT] = np.inf
    unit = whitened / lengths
    inverse = np.linalg.pinv(unit, rtol=_SINGULAR)
    identified = np.diag(inverse @ unit) > 1 - 1e-6
    inverse = np.where(identified[:, None], inverse / lengths[:, None], np.nan)

    size = targets.sample_size
    errors = np.sqrt((1 + size / simulated_size) * np.square(inverse).sum(axis=1) / size)
    return Precision(errors, inverse @ root * targets.standard_errors / errors[:, None])
