"""The economy's long-run averages, over both firms' own shocks and those of the economy."""

from engine.experiments.study import Study
from engine.solver.economy import AGGREGATES, Economy


def steady_state(economy: Economy) -> dict[str, float]:
    """The long-run mean of each of `AGGREGATES`. Rates are fractions."""
    sums = economy.aggregates(economy.ergodic, economy.truth)
    return {name: sums[name] for name in AGGREGATES}


def surplus(economy: Economy) -> float:
    """The long-run mean, under the truth, of what firms produce less all that they use up."""
    return economy.aggregate("surplus", economy.usual_year)


def run(study: Study) -> dict[str, float]:
    """The current economy's long-run means, and its surplus."""
    economy = study.current().economy
    return steady_state(economy) | {"surplus": surplus(economy)}
