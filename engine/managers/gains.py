"""Table C.3's counterfactuals: take away some of the biases, from one manager or from all."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from engine.kernels.runtime import spread
from engine.managers.equilibrium import (
    Aggregates,
    beliefs_of,
    clear_market,
    value_gain,
    welfare_gain,
)
from engine.managers.firms import Firms, hire

REMOVED = {  # each counterfactual's label, and the parts of the belief that become true
    "overprecision": ("Risk", ("sigma",)),
    "extrapolation": ("Persistence", ("rho",)),
    "both": ("Both", ("sigma", "rho")),
    "all": ("All three", ("sigma", "rho", "mu")),
}

EDGE_MASS = 1e-5
"""The appendix's own limit."""


@dataclass(frozen=True)
class Gain:
    value: float
    """Percent, for one firm, at the biased economy's wage."""
    welfare: float
    """Percent of consumption, once the wage has adjusted."""
    aggregates: Aggregates
    at_old_wage: Firms
    at_new_wage: Firms


def gain(biased: Firms, name: str) -> Gain:
    p, before = biased.grids.p, Aggregates.of(biased)
    truth = {"mu": 0.0, "rho": p.rho, "sigma": p.sigma}
    belief = beliefs_of(p)._replace(**{part: truth[part] for part in REMOVED[name][1]})
    if belief == beliefs_of(p):
        return Gain(0.0, 0.0, before, biased, biased)
    replaced = hire(biased.grids, belief, biased.wage, biased)
    after, firms = clear_market(belief, replaced, before.log_chi(p))
    return Gain(
        value_gain(biased, replaced), welfare_gain(p, before, after), after, replaced, firms
    )


def gains(biased: Firms, names: Sequence[str] = tuple(REMOVED)) -> dict[str, Gain]:
    """On all cores. Each starts from `biased` alone, so the number of threads does not matter."""
    found: dict[str, Gain] = {}

    def work(start: int, stop: int) -> None:
        found.update({name: gain(biased, name) for name in names[start:stop]})

    spread(work, len(names), 1000 * biased.policy.size)
    return {name: found[name] for name in names}


def shortcomings(biased: Firms, found: dict[str, Gain]) -> list[str]:
    solved = [biased, *(f for one in found.values() for f in (one.at_old_wage, one.at_new_wage))]
    edge = max(firms.edge_mass for firms in solved)
    checks = {
        "approximate: hiring or the distribution of firms had not converged": not all(
            firms.converged for firms in solved
        ),
        f"limited by the grid: up to {100 * edge:.2g}% of firms sit at an end of it": edge
        > EDGE_MASS,
        "the long-run distribution is not unique, since firms cannot afford one step of the grid; "
        "add labour nodes": not all(firms.is_unique for firms in solved),
        "some firms are truly worth nothing, so a percentage gain in value is undefined": any(
            math.isnan(one.value) for one in found.values()
        ),
    }
    return [problem for problem, applies in checks.items() if applies]
