"""Both economies along any path of productivity that the user draws, from normal times."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from engine.analysis.forecast_range import cut_off_along
from engine.analysis.paths import aggregates_along, follow
from engine.base import caveats
from engine.base.arrays import Floats
from engine.base.settings import Numbers, Settings, count, declare
from engine.experiments.crisis import Path, measured
from engine.experiments.study import Study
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
    shown_year: int = count(
        0,
        "Year shown",
        "The year that the titles describe, and in which the firms are drawn. At 0, "
        "each title picks the year of the largest change.",
        (0, LONGEST_PATH, 1),
    )

    @property
    def log_a(self) -> list[float]:
        """The path as log A, in years 1, 2 and so on."""
        return [percent / 100 for percent in self.tfp_path]

    @property
    def year(self) -> int:
        """The year that was asked for, or the path's last if it ends sooner."""
        return min(self.shown_year, len(self.tfp_path))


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


@dataclass(frozen=True)
class Played:
    """Both economies along the user's path, and the current one's firms."""

    current: Path
    firms: Floats
    """The `distributions`, along `capital` and `debt`."""
    capital: Floats
    debt: Floats
    log_a: Floats
    """The levels of productivity at which the model is solved."""
    rational: Path = field(default_factory=list)


def stages(study: Study) -> Iterator[Played]:
    """The current economy along the path, and then its benchmark.

    The first stage has only a few aggregates, because others are slow to find.
    """
    model, path = study.current().model, path_of(study, study.current())
    first = measured(path, ("investment", study.shared.spread_name, "new_debt", "default"))
    yield (found := Played(first, distributions(study), model.k, model.b, model.macro.nodes))
    rational = path_of(study, study.benchmark())
    yield replace(found, current=measured(path), rational=measured(rational))


def printed(found: Played) -> list[dict[str, Any]]:
    """One row for each year, with the current economy's aggregates and the benchmark's."""
    return [
        {"year": year, **aggregates, "rational": found.rational[year]}
        for year, aggregates in enumerate(found.current)
    ]
