"""A panel of simulated firms: its moments, its regressions, and one firm's life."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from engine.analysis.firms import moments, regressions
from engine.analysis.firms.accounts import Accounts, measure
from engine.analysis.firms.life import Life, life
from engine.analysis.firms.moments import YEARS_2021, YEARS_2026, YEARS_OF_TABLE_10, Moments
from engine.analysis.firms.panel import Panel, dated, draw, simulate
from engine.analysis.firms.sample import CONSTANT, Estimate
from engine.base import caveats
from engine.base.arrays import Floats
from engine.base.settings import Settings, count, unknown_setting
from engine.base.tables import named_values, stacked
from engine.experiments.study import Study
from engine.model.parameters import Parameters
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


def check_panel_settings(settings: Iterable[str]) -> None:
    """Refuse the name of any setting that has no bearing on a panel of firms."""
    known = ["preset", *Parameters.declared(), *PanelOptions.declared()]
    if unknown := [name for name in settings if name not in known]:
        raise unknown_setting(unknown[0], known)


@dataclass(frozen=True)
class Evidence:
    """Simulated firms, and what can be observed of them."""

    panel: Panel
    accounts: Accounts
    spread: Floats
    """The chosen spread, as a capped fraction, by [year, firm]. Moments use the issue spread."""

    @classmethod
    def of(cls, study: Study, panel: Panel, sigma_pi: float) -> Self:
        """The firms of `panel`, whose profits are measured with noise of `sigma_pi`."""
        accounts, rollover = measure(panel, sigma_pi), study.shared.spread == "rollover"
        return cls(panel, accounts, panel["rollover_spread"] if rollover else accounts.spread)

    def two_stage_text(self) -> regressions.TwoStage:
        """The regressions as the note to Table 10 has them: an error is over its own year's k."""
        k = self.panel["capital"]
        growth = np.divide(np.roll(k, 1, axis=0), k, out=np.zeros(k.shape), where=k > 0)
        accounts = replace(self.accounts, error=self.accounts.error * growth)
        return regressions.two_stage(accounts, self.panel, self.spread)


def panel_of(study: Study, solution: Solution, years: int) -> Panel:
    """So many `years` of firms in `solution`, with the study's number of firms and their luck."""
    options = study.options(PanelOptions)
    return simulate(solution.economy, draw(options.panel_firms, years, options.panel_seed))


@dataclass(frozen=True, kw_only=True)
class Statistics:
    """What is measured on one economy's firms. `engine.analysis.firms` defines each statistic."""

    objective: float
    """The distance of `moments_2026` from the data, with the 2026 article's weights."""
    moments_2026: Moments
    """The 16 moments of the 2026 article, from the panel's first six years."""
    moments_2021: Moments
    """The 18 moments of the 2021 paper, by the conventions of the 2026 replication package."""
    moments_2021_text: Moments
    """The same over every firm-year with capital, as the 2021 text describes them."""
    moments_2021_inferred: Moments
    """Those of the text, but with debt in levels and not over capital."""
    error_regressions: dict[str, Estimate]
    """Table 1: the slope of next year's forecast error on each predictor."""
    difference_estimate: Estimate
    """The slope of errors on investment, by the estimator that allows for noise (B.5.3)."""
    two_stage: regressions.TwoStage
    """The regressions of Table 10, with each error over the capital of the year before."""
    two_stage_text: regressions.TwoStage
    table_10: regressions.TwoStage
    """The regressions of `Evidence.two_stage_text`, on 500 years as the paper runs them."""
    defaults: int
    errors_by_investment: tuple[Floats, Floats]
    """Common rates of investment, and the mean forecast error after each, as fractions."""
    life: Life
    """One firm's history, in the years that lead to its default."""
    firms: int
    years: int


def _statistics(study: Study, solution: Solution, sigma_pi: float) -> Statistics:
    """A solution may be shared by economies that differ in σπ, so its own cannot be used."""
    longest = panel_of(study, solution, YEARS_OF_TABLE_10)
    table_10 = Evidence.of(study, longest, sigma_pi).two_stage_text()
    panel, short = longest.first(YEARS_2021), longest.first(YEARS_2026)
    found, macro = Evidence.of(study, panel, sigma_pi), moments.macro_moments(panel)
    of_2026 = moments.micro_2026(measure(short, sigma_pi)) | moments.macro_moments(short)
    return Statistics(
        objective=moments.objective(of_2026),
        moments_2026=of_2026,
        moments_2021=moments.micro_2021(found.accounts) | macro,
        moments_2021_text=moments.micro_2021_text(found.accounts) | macro,
        moments_2021_inferred=moments.micro_2021_inferred(found.accounts, panel) | macro,
        error_regressions=regressions.error_regressions(found.accounts),
        difference_estimate=regressions.difference_estimate(found.accounts),
        two_stage=regressions.two_stage(found.accounts, panel, found.spread),
        two_stage_text=found.two_stage_text(),
        table_10=table_10,
        defaults=int(dated(panel.defaults).sum()),
        errors_by_investment=regressions.errors_by_investment(found.accounts),
        life=life(panel, found.spread),
        firms=study.options(PanelOptions).panel_firms,
        years=YEARS_2021,
    )


def current(study: Study) -> Statistics:
    """The statistics of the current economy's firms."""
    return _statistics(study, study.current(), study.parameters.sigma_pi)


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
    _note_gaps(study, ours := current(study))
    yield {"current": ours}
    rational = _statistics(study, study.benchmark(), study.rational.sigma_pi)
    yield {"current": ours, "rational": rational}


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
