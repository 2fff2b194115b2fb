"""Figures from the online appendix to Barrero (2022), for comparison only. All are in percent."""

from typing import NamedTuple


class Column(NamedTuple):
    """A column of Table C.3. The gains are in the order of `gains.REMOVED`."""

    label: str
    changes: dict[str, float]
    value: tuple[float, ...]
    welfare: tuple[float, ...]


TABLE_C3 = {
    "baseline": Column("Baseline", {}, (1.40, 0.81, 1.96, 2.13), (0.28, 0.22, 0.39, 0.50)),
    "high_cost": Column(
        "High cost", {"adjustment": 30.3 * 3}, (1.68, 0.73, 1.55, 2.34), (0.58, 0.32, 0.55, 0.66)
    ),
    "low_cost": Column(
        "Low cost", {"adjustment": 30.3 / 3}, (0.78, 0.62, 1.66, 1.87), (0.19, 0.18, 0.29, 0.35)
    ),
    "few_quits": Column(
        "Few quits", {"quits": 0.026}, (1.63, 0.97, 2.26, 2.46), (0.21, 0.20, 0.32, 0.39)
    ),
    "low_returns": Column(
        "Low returns to scale", {"alpha": 0.65}, (0.44, 0.36, 0.63, 0.68), (0.22, 0.14, 0.27, 0.35)
    ),
}

TABLE_C5 = {"output": 19.66, "labour": 24.99, "productivity": -4.26, "welfare": -6.04}
"""All biases removed at a fixed wage."""

WELFARE_BY_STAKE = {0.25: -6.81, 0.5: -7.89}
"""Table C.5's other two rows."""
