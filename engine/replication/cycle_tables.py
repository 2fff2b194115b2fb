"""Tables 8, 9 and A2 of Bordalo, Gennaioli, Shleifer and Terry (2021), as published.

Models are named as the benchmark option names them: `estimated` is the re-estimated rational
model, and `same` has the diagnostic estimates with θ = 0.
"""

from collections.abc import Mapping
from itertools import combinations

from engine.analysis.predictability import Slope

SERIES = ("output", "debt", "investment", "spread")

MOMENTS: list[tuple[str, ...]] = [*combinations(SERIES, 2), *((name,) for name in SERIES)]
"""A pair is a correlation, and a single name a standard deviation."""

PUBLISHED_MOMENTS = {
    source: dict(zip(MOMENTS, numbers, strict=True))
    for source, numbers in {
        "data": (0.891, 0.803, -0.105, 0.755, -0.169, -0.107, 0.017, 0.048, 0.053, 0.01),
        "diagnostic": (0.897, 0.484, -0.084, 0.690, -0.131, -0.037, 0.014, 0.012, 0.041, 0.012),
        "estimated": (0.837, 0.821, 0.368, 0.535, 0.322, 0.300, 0.014, 0.006, 0.032, 0.007),
        "same": (0.728, 0.701, 0.390, 0.512, 0.196, 0.319, 0.012, 0.007, 0.032, 0.000),
    }.items()
}

PUBLISHED_SLOPES = {
    "data": {  # López-Salido, Stein and Zakrajšek (2017), as the paper quotes them
        "spread": Slope(-0.248, 0.042),
        "output": Slope(-4.800, 1.134),
        "investment": Slope(-9.202, 1.346),
    },
    "diagnostic": {
        "spread": Slope(-0.304, 0.012),
        "output": Slope(-0.512, 0.042),
        "investment": Slope(-3.64, 0.198),
        "bond_return": Slope(-0.010, 0.001),
    },
    "estimated": {
        "spread": Slope(-0.218, 0.007),
        "output": Slope(0.623, 0.107),
        "investment": Slope(4.975, 0.239),
        "bond_return": Slope(0.000, 0.000007),
    },
}

MOMENT_YEARS, SLOPE_YEARS = 250, 7500
"""The lengths of the simulations behind Tables 8 and 9."""

REGRESSIONS = {
    "spread": "Change in the spread, on last year's spread",
    "output": "Output growth, on the predicted change",
    "investment": "Investment growth, on the predicted change",
    "bond_return": "Bond return, on the predicted change",
    "forecast_error": "Forecast error, on the predicted change",
}


def moment_label(moment: tuple[str, ...]) -> str:
    return f"{'Correlation' if moment[1:] else 'Standard deviation'} of {' and '.join(moment)}"


def in_table_order(
    correlation: Mapping[str, Mapping[str, float]], sd: Mapping[str, float]
) -> dict[tuple[str, ...], float]:
    """The correlations and standard deviations, by each of `MOMENTS`."""
    return {m: correlation[m[0]][m[1]] if m[1:] else sd[m[0]] for m in MOMENTS}
