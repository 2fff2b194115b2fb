"""How the headline results move on finer grids."""

from dataclasses import dataclass

from engine.experiments.crisis import CrisisOptions, match_spreads
from engine.experiments.nonlinearity import investment_curve
from engine.experiments.steady import steady_state
from engine.experiments.study import Study

GRIDS: dict[str, dict[str, int]] = {
    "The authors' grids": {},
    "60 nodes for capital and debt": {"n_k": 60, "n_b": 60},
    "9 nodes for firm TFP": {"n_z": 9},
    "9 nodes for macro TFP": {"n_a": 9},
}


@dataclass(frozen=True)
class Headlines:
    """All in percent. Responses are investment's, in the level reading."""

    label: str
    default: float
    rollover_spread: float
    issue_spread: float
    after_slump: float
    after_boom: float
    rational_after_boom: float
    crisis_tfp: float
    """TFP growth in 2008-09, on the path that comes closest to the data's changes in spreads."""
    crisis_matched: bool
    warnings: list[str]


def headlines(study: Study, label: str) -> Headlines:
    economy, sigma = study.current().economy, study.parameters.sigma_a
    means = steady_state(economy)
    slump, boom = investment_curve(economy, sigma, "level", (-1.5, 1.5))
    (rational,) = investment_curve(study.benchmark().economy, sigma, "level", (1.5,))
    before, during = match_spreads(economy, CrisisOptions(), "rollover_spread")
    return Headlines(
        label=label,
        default=100 * means["default"],
        rollover_spread=100 * means["rollover_spread"],
        issue_spread=100 * means["issue_spread"],
        after_slump=slump,
        after_boom=boom,
        rational_after_boom=rational,
        crisis_tfp=100 * (during.log_a - before.log_a),
        crisis_matched=before.matched and during.matched,
        warnings=study.warnings,
    )
