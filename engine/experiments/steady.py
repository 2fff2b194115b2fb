"""Long-run averages."""

from engine.experiments.study import Study
from engine.solver.economy import AGGREGATES, Economy


def steady_state(economy: Economy) -> dict[str, float]:
    """The μ-weighted sum of each aggregate. Rates are fractions."""
    sums = economy.aggregates(economy.ergodic, economy.truth)
    return {name: sums[name] for name in AGGREGATES}


def run(study: Study) -> dict[str, float]:
    return steady_state(study.current().economy)
