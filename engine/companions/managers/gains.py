"""Table C.3's counterfactuals: take away some of the biases, from one manager or from all."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from engine.base import caveats
from engine.base.caveats import Caveat
from engine.companions.managers.firms import Firms, hire
from engine.companions.managers.labour_market import (
    Aggregates,
    beliefs_of,
    clear_market,
    value_gain,
    welfare_gain,
)
from engine.solver.kernels.threads import run_in_threads

REMOVED = {  # each counterfactual's label, and the parts of the belief that become true
    "overprecision": ("Risk", ("sigma",)),
    "extrapolation": ("Persistence", ("rho",)),
    "both": ("Both", ("sigma", "rho")),
    "all": ("All three", ("sigma", "rho", "mu")),
}

EDGE_MASS = 1e-5
"""The largest share of firms at the ends of the grid that the appendix accepts."""


@dataclass(frozen=True)
class Gain:
    """What is gained by removing some biases, with the economies before and after wages adjust."""

    value: float
    """The mean gain in a firm's true value, in percent, at the biased economy's wage."""
    welfare: float
    """The gain in welfare, in percent of consumption, once the wage has adjusted."""
    aggregates: Aggregates
    at_old_wage: Firms
    at_new_wage: Firms


def gain(biased: Firms, name: str) -> Gain:
    """The gain from removing the biases that `REMOVED[name]` lists."""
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
    """The `gain` of each counterfactual in `names`, computed on all cores.

    Each starts from `biased` alone, so the number of threads does not matter.
    """
    found: dict[str, Gain] = {}

    def work(start: int, stop: int) -> None:
        found.update({name: gain(biased, name) for name in names[start:stop]})

    run_in_threads(work, len(names), 1000 * biased.policy.size)
    return {name: found[name] for name in names}


def shortcomings(biased: Firms, found: dict[str, Gain]) -> list[Caveat]:
    """The caveats of the biased economy and of its counterfactuals `found`."""
    solved = [biased, *(f for one in found.values() for f in (one.at_old_wage, one.at_new_wage))]
    edge = max(firms.edge_mass for firms in solved)
    checks = {
        caveats.HIRING_NOT_CONVERGED(): not all(firms.converged for firms in solved),
        caveats.AT_END_OF_LABOUR(percent=100 * edge): edge > EDGE_MASS,
        caveats.NOT_UNIQUE(): not all(firms.is_unique for firms in solved),
        caveats.WORTHLESS_FIRMS(): any(math.isnan(one.value) for one in found.values()),
    }
    return [caveat for caveat, applies in checks.items() if applies]
