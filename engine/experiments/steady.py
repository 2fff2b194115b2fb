"""Long-run averages."""

from engine.experiments.study import Study
from engine.solver.economy import AGGREGATES, Economy


def steady_state(economy: Economy) -> dict[str, float]:
    """The μ-weighted sum of each aggregate. Rates are fractions."""
    sums = economy.aggregates(economy.ergodic, economy.truth)
    return {name: sums[name] for name in AGGREGATES}


def surplus(economy: Economy) -> float:
    """The long-run mean, under the truth, of what firms produce less all that they use up."""
    return economy.aggregate("surplus", economy.usual_year)


def run(study: Study) -> dict[str, float]:
    economy = study.current().economy
    return steady_state(economy) | {"surplus": surplus(economy)}
