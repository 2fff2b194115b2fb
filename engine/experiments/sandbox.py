"""Both economies along any path of productivity that the user draws, from normal times."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.analysis.forecast_range import cut_off_along
from engine.analysis.paths import aggregates_along, follow
from engine.base import caveats
from engine.base.arrays import Floats
from engine.base.settings import Count, Numbers, Settings, declare
from engine.experiments.study import Study
from engine.model.primitives import Model
from engine.solver.economy import Aggregates
from engine.solver.solution import Solution

LONGEST_PATH = 40


@dataclass(frozen=True, kw_only=True)
class SandboxOptions(Settings):
    """The user's path of productivity, in log percent from its mean, and the year to look at."""

    tfp_path: tuple[float, ...] = declare(
        (0, 1.4, 1.4, 1.4, 0, 0, 0, 0, 0, 0),
        Numbers(
            label="Productivity by year, % from its mean",
            meaning="The whole economy's productivity in years 1, 2 and so on, such as 0.5, 1.4, "
            "0. It is at its mean in year 0.",
            low=-20,
            high=20,
            longest=LONGEST_PATH,
        ),
    )
    shown_year: int = declare(
        0,
        Count(
            label="Year shown",
            meaning="The year that the titles describe, and in which the firms are drawn. At 0, "
            "each title picks the year of the largest change.",
            low=0,
            high=LONGEST_PATH,
        ),
    )

    @property
    def log_a(self) -> list[float]:
        """The path as log A, in years 1, 2 and so on."""
        return [percent / 100 for percent in self.tfp_path]

    @property
    def year(self) -> int:
        """The year that was asked for, or the path's last if it ends sooner."""
        return min(self.shown_year, len(self.tfp_path))


def path_used(options: SandboxOptions, model: Model) -> list[float]:
    """The path in percent, cut off where it leaves the range of `model`."""
    edge = 100 * float(model.macro.nodes[-1])
    return [min(edge, max(-edge, percent)) for percent in options.tfp_path]


def path_of(study: Study, solution: Solution) -> list[Aggregates]:
    """The aggregates of `solution` in year 0, and then in each year of the user's path."""
    log_a, edge = study.options(SandboxOptions).log_a, solution.model.macro.nodes[-1]
    if max(map(abs, log_a)) > edge + 1e-12:
        study.warn(caveats.PATH_CUT_OFF(edge=edge))
    study.warn(*cut_off_along(solution.model, log_a))
    return aggregates_along(solution.economy, "normal", log_a)


def distributions(study: Study) -> Floats:
    """The current economy's share of firms by [year, k′, b′], as they choose from year 0 on."""
    economy = study.current().economy
    years = follow(economy, "normal", study.options(SandboxOptions).log_a)
    return np.array([economy.by_balance_sheet(economy.push(*year)) for year in years])


def run(study: Study) -> list[dict[str, Any]]:
    """One row for each year, with the current economy's aggregates and the benchmark's."""
    current, rational = (path_of(study, s) for s in (study.current(), study.benchmark()))
    return [
        {"year": year, **aggregates, "rational": dict(rational[year])}
        for year, aggregates in enumerate(current)
    ]
