"""Taxes on payrolls and on labour income, paid back in a lump sum (appendix C.7).

Here the wage is what a firm pays, tax included. With χ set anew for N = 1/3, firms are then as they
were with no tax, and the two rates matter only through (1 − τn)/(1 + τp).
"""

import math
from dataclasses import replace

from engine.companions.managers.labour_market import (
    Aggregates,
    baseline,
    beliefs_of,
    clear_market,
    welfare_gain,
)
from engine.companions.managers.parameters import ManagersParameters

RATES = (0.0, 0.15, 0.3)


def cost_of_biases(
    p: ManagersParameters, biased: Aggregates, unbiased: Aggregates
) -> dict[float, dict[float, float]]:
    """Figure C.4: the percentage gain in welfare without biases, by payroll and income tax."""
    return {
        payroll: {n: welfare_gain(p, biased, unbiased, (1 - n) / (1 + payroll)) for n in RATES}
        for payroll in RATES
    }


def cost_of_income_tax(p: ManagersParameters) -> dict[str, dict[float, float]]:
    """Figure C.5: the percentage gain in welfare without income tax, by beliefs and tax rate."""

    def costs(p: ManagersParameters) -> dict[float, float]:
        firms, found = baseline(p), {0.0: 0.0}
        before = Aggregates.of(firms)
        for rate in RATES[1:]:
            after, _ = clear_market(beliefs_of(p), firms, before.log_chi(p) + math.log(1 - rate))
            found[rate] = welfare_gain(p, before, after, 1 - rate)
        return found

    rational = replace(p, mu_belief=0, rho_belief=p.rho, sigma_belief=p.sigma)
    return {"biased": costs(p), "rational": costs(rational)}
