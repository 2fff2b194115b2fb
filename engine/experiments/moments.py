"""A panel of simulated firms: its moments, its regressions, and one firm's life."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from engine.analysis.firms import moments, regressions
from engine.analysis.firms.accounts import measure
from engine.analysis.firms.life import Life, life
from engine.analysis.firms.moments import YEARS_2021, YEARS_2026, YEARS_OF_TABLE_10, Moments
from engine.analysis.firms.panel import Panel, dated, draw, simulate
from engine.analysis.firms.sample import CONSTANT, Estimate
from engine.base import caveats
from engine.base.arrays import Floats
from engine.base.settings import Settings, count
from engine.base.tables import named_values, stacked
from engine.experiments.study import Study
from engine.solver.solution import Solution


@dataclass(frozen=True, kw_only=True)
class PanelOptions(Settings):
    """The number of simulated firms, and the seed of their luck."""

    panel_firms: int = count(
        1000,
        "Firms simulated",
        "More firms leave less to chance, and take longer. The paper simulates 1,000.",
        (100, 5000, 100),
    )
    panel_seed: int = count(
        0,
        "Draw of firms' luck",
        "Each number gives the firms another history of shocks. Both economies get the same one.",
        (0, 999, 1),
    )


class Evidence:
    """One economy's panel of firms, and its statistics, each computed when it is first read.

    `engine.analysis.firms` defines the statistics.
    """

    def __init__(
        self,
        study: Study,
        solution: Solution,
        sigma_pi: float,
        years: int = YEARS_2021,
        longer: Panel | None = None,
    ) -> None:
        """Simulate `years` of firms, or take the first `years` of the panel `longer`."""
        options = study.options(PanelOptions)
        self.firms, self.years, self.sigma_pi = options.panel_firms, years, sigma_pi
        self.panel = (
            longer.first(years)
            if longer
            else simulate(solution.economy, draw(self.firms, years, options.panel_seed))
        )
        self.accounts = measure(self.panel, sigma_pi)
        self._rollover = study.shared.spread == "rollover"

    @cached_property
    def spread(self) -> Floats:
        """The chosen spread, as a capped fraction, by [year, firm].

        The moments ignore this choice, and always use the issue spread.
        """
        return self.panel["rollover_spread"] if self._rollover else self.accounts.spread

    @cached_property
    def defaults(self) -> int:
        """The number of defaults in the sample."""
        return int(dated(self.panel.defaults).sum())

    @cached_property
    def life(self) -> Life:
        """One firm's history, in the years that lead to its default."""
        return life(self.panel, self.spread)

    @cached_property
    def _macro(self) -> Moments:
        return moments.macro_moments(self.panel)

    @cached_property
    def moments_2021(self) -> Moments:
        """The 18 moments of the 2021 paper, by the conventions of the 2026 replication package."""
        return moments.micro_2021(self.accounts) | self._macro

    @cached_property
    def moments_2021_text(self) -> Moments:
        """The 18 moments over every firm-year with capital, as the 2021 text describes them."""
        return moments.micro_2021_text(self.accounts) | self._macro

    @cached_property
    def moments_2021_inferred(self) -> Moments:
        """The moments of `moments_2021_text`, but with debt in levels and not over capital."""
        return moments.micro_2021_inferred(self.accounts, self.panel) | self._macro

    @cached_property
    def moments_2026(self) -> Moments:
        """The 16 moments of the 2026 article, from the panel's first six years."""
        short = self.panel.first(YEARS_2026)
        return moments.micro_2026(measure(short, self.sigma_pi)) | moments.macro_moments(short)

    @cached_property
    def error_regressions(self) -> dict[str, Estimate]:
        """Table 1: the slope of next year's forecast error on each predictor."""
        return regressions.error_regressions(self.accounts)

    @cached_property
    def errors_by_investment(self) -> tuple[Floats, Floats]:
        """Common rates of investment, and the mean forecast error after each, as fractions."""
        return regressions.errors_by_investment(self.accounts)

    @cached_property
    def difference_estimate(self) -> Estimate:
        """The slope of errors on investment, by the estimator that allows for noise (B.5.3)."""
        return regressions.difference_estimate(self.accounts)

    @cached_property
    def two_stage(self) -> regressions.TwoStage:
        """The regressions of Table 10, with each error over the capital of the year before."""
        return regressions.two_stage(self.accounts, self.panel, self.spread)

    @cached_property
    def two_stage_text(self) -> regressions.TwoStage:
        """The regressions as the note to Table 10 has them: an error is over its own year's k."""
        k = self.panel["capital"]
        growth = np.divide(np.roll(k, 1, axis=0), k, out=np.zeros(k.shape), where=k > 0)
        accounts = replace(self.accounts, error=self.accounts.error * growth)
        return regressions.two_stage(accounts, self.panel, self.spread)


def current(study: Study) -> Evidence:
    """The panel of the current economy."""
    # A solution may be shared by economies that differ in σπ, so its own cannot be used.
    return Evidence(study, study.current(), study.parameters.sigma_pi)


@dataclass(frozen=True, kw_only=True)
class Statistics:
    """What is measured on one economy's firms. `Evidence` describes the fields that it shares."""

    objective: float
    """The distance of `moments_2026` from the data, with the 2026 article's weights."""
    moments_2026: Moments
    moments_2021: Moments
    moments_2021_text: Moments
    moments_2021_inferred: Moments
    error_regressions: dict[str, Estimate]
    difference_estimate: Estimate
    two_stage: regressions.TwoStage
    two_stage_text: regressions.TwoStage
    table_10: regressions.TwoStage
    """The regressions of `two_stage_text`, on 500 years as the paper runs them."""
    defaults: int
    errors_by_investment: tuple[Floats, Floats]
    life: Life
    firms: int
    years: int


def _statistics(study: Study, solution: Solution, sigma_pi: float) -> Statistics:
    longer = Evidence(study, solution, sigma_pi, YEARS_OF_TABLE_10)
    table_10 = longer.two_stage_text
    usual = Evidence(study, solution, sigma_pi, longer=longer.panel)
    del longer  # its accounts are large
    names = (one.name for one in fields(Statistics) if one.name not in ("objective", "table_10"))
    shared = {name: getattr(usual, name) for name in names}
    return Statistics(objective=moments.objective(usual.moments_2026), table_10=table_10, **shared)


def _note_gaps(study: Study, found: Statistics) -> None:
    """Say why any statistic of the current economy is undefined."""
    if not found.defaults:
        study.warn(caveats.NO_DEFAULTS())
    if math.isnan(found.moments_2021["var_error"] + found.moments_2026["var_error"]):
        study.warn(caveats.FEW_SURVIVORS())
    if math.isnan(found.moments_2021["var_output_growth"]):
        study.warn(caveats.NO_OUTPUT())
    if constant := [x for x in moments.SERIES if found.moments_2021[f"var_{x}"] <= CONSTANT**2]:
        names = {"error": "forecast error", "spread": "issue spread"}
        series = ", ".join(names.get(name, name) for name in constant)
        study.warn(caveats.CONSTANT_AMONG_FIRMS(series=series))
    if found.two_stage.weak:
        study.warn(caveats.WEAK_FIRST_STAGE())


def stages(study: Study) -> Iterator[dict[str, Statistics]]:
    """The statistics of the "current" economy's firms, and then also of the "rational" one's."""
    ours = _statistics(study, study.current(), study.parameters.sigma_pi)
    _note_gaps(study, ours)
    yield {"current": ours}
    yield {
        "current": ours,
        "rational": _statistics(study, study.benchmark(), study.rational.sigma_pi),
    }


def printed(found: dict[str, Statistics]) -> dict[str, Any]:
    """The current economy's statistics, with the benchmark's under "rational"."""
    return vars(found["current"]) | {"rational": found["rational"]}


def rows(data: dict[str, Any]) -> list[dict[str, Any]]:
    """A row for each number, with its economy and the group of statistics that it belongs to."""

    def by_group(found: dict[str, Any]) -> list[dict[str, Any]]:
        groups = {
            name: named_values(part if isinstance(part, dict | list) else {name: part})
            for name, part in found.items()
            if name != "rational"
        }
        return stacked(groups, "group")

    return stacked({"current": by_group(data), "rational": by_group(data["rational"])}, "economy")
