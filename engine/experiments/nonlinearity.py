"""Investment's response to one bad shock, against the previous year's shock (Figures 3 and 5)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from engine.economy import Economy
from engine.experiments.girf import READING, response, shocked_pair
from engine.settings import Settings, declare
from engine.steering import OutOfReach, steer
from engine.study import Study

PRIORS = (-1.5, -1.0, -0.5, 0.0, 0.5, 1.0, 1.5)
OFF_GRID = "Points are missing where the two shocks would take TFP off its grid."


@dataclass(frozen=True, kw_only=True)
class NonlinearityOptions(Settings):
    reading: str = declare("level", READING)


def investment_curve(
    economy: Economy, sigma: float, reading: str, priors: Sequence[float] = PRIORS
) -> list[float]:
    """The response on impact, in percent, to a shock of −σ a year after each `prior`·σ.

    NaN where the two shocks would take TFP off its grid.
    """
    curve = []
    for prior in priors:
        try:
            law = economy.push(economy.ergodic, steer(economy, economy.ergodic, prior * sigma))
            pair = shocked_pair(economy, law, -sigma, reading)
            curve.append(response(economy, pair)["investment"])
        except OutOfReach:
            curve.append(math.nan)
    return curve


def run(study: Study) -> dict[str, list[float]]:
    economy, sigma = study.current().economy, study.parameters.sigma_a
    curves = {reading: investment_curve(economy, sigma, reading) for reading in READING.options}
    if any(math.isnan(point) for curve in curves.values() for point in curve):
        study.caveats.append(OFF_GRID)
    return {"prior": list(PRIORS)} | curves
