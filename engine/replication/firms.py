"""The published numbers on simulated firms: Tables 7 and 10, and the 2026 objective.

The tables of 2021 follow that paper's text, which drops no defaults, has debt over capital, and
divides a forecast error by the capital of its own year.
"""

import math

from engine.analysis.firms import published
from engine.analysis.firms.moments import (
    YEARS_OF_TABLE_10,
    describe,
    macro_moments,
    objective,
    scaled,
)
from engine.analysis.firms.panel import dated, draw, simulate
from engine.analysis.firms.regressions import OUTCOMES
from engine.analysis.firms.sample import Sample
from engine.experiments import moments
from engine.experiments.moments import Evidence, Statistics
from engine.replication import claims
from engine.replication.rounding import band, rounded_spreads
from engine.replication.row import Asked, Row, Studies
from engine.solver.economy import Economy

_HISTORIES = 40


def rows(studies: Studies) -> list[Row]:
    presets = published.TABLE_10
    return [
        *(row for preset in presets for row in _table_7(studies, preset)),
        *(row for preset in presets for row in _table_10(studies, preset)),
        _objective(studies),
    ]


def _shown(value: float) -> str:
    return format(round(value, 3) + 0.0, ".3f").replace("-", "−")


def _claim(name: str) -> str:
    if name == "mean_spread":
        return claims.SPREADS
    if name.startswith("cov_error") and "spread" not in name:
        return claims.ERRORS
    return claims.DEBT if "debt" in name or "spread" in name else claims.FIRMS


def _table_7(studies: Studies, preset: str) -> list[Row]:
    study = studies(preset=preset)
    found, solution = moments.current(study), study.current()
    ours = scaled(found.moments_2021_text)
    of_a_correlation = math.sqrt(2 / (found.firms * found.years))
    mean_spreads = [*map(solution.economy.long_run_mean, rounded_spreads(solution))]
    return [
        Row(
            claim=_claim(name),
            source="2021, Table 7",
            quantity=describe(name, scaled=True),
            experiment="moments",
            settings={"preset": preset},
            paper=paper,
            ours=ours[name],
            band=band(mean_spreads) if name == "mean_spread" else None,
            digits=4 if name in ("var_error", "cov_error_profit") else 3,
            standard_error=of_a_correlation if name.startswith("cov") else 0.0,
            cause=_cause_in_table_7(name, found, solution.economy),
        )
        for name, fit in published.TABLE_7.items()
        for paper in [fit.rational if preset.endswith("rational") else fit.diagnostic]
    ]


def _cause_in_table_7(name: str, found: Statistics, economy: Economy) -> str:
    if name == "var_output_growth":
        panels = (simulate(economy, draw(1, found.years, s)) for s in range(_HISTORIES))
        sds = [math.sqrt(macro_moments(panel)[name]) for panel in panels]
        return (
            f"Over {_HISTORIES} histories of this length, ours runs from {min(sds):.4f} to "
            f"{max(sds):.4f}. The paper also prints the size of macro shocks to one digit only."
        )
    if name == "var_debt":
        levels = _shown(scaled(found.moments_2021_inferred)[name])
        return (
            f"We have not found the cause. Debt in levels, and not over capital, would give "
            f"{levels}, but that contradicts the note to the paper's table."
        )
    return ""


def _uncapped_spread(found: Evidence) -> float:
    """The slope of the change in the uncapped issue spread on last year's investment."""
    spread, accounts = found.panel["issue_spread"], found.accounts
    series = {"y": dated(spread) - dated(spread, -1), "x": dated(accounts.investment, -1)}
    sample = Sample.of(series, accounts.with_capital(-1, 0), firm_effects=False)
    return sample.regress("y", "x").coefficient


def _table_10(studies: Studies, preset: str) -> list[Row]:
    settings: Asked = {"preset": preset, "spread": "issue"}
    study = studies(**settings)
    panel = moments.panel_of(study, study.current(), YEARS_OF_TABLE_10)
    found = Evidence.of(study, panel, study.parameters.sigma_pi)
    ours, paper = found.two_stage_text(), published.TABLE_10[preset]
    second = {name: outcome.two_step.coefficient for name, outcome in ours.outcomes.items()}
    first, causes = "", dict.fromkeys(OUTCOMES, "")
    uncapped = _uncapped_spread(found)
    reading = "With no cap on the spread and no control for last year's, ours would be"
    ties = ", if ties go to the smallest debt."
    if ours.weak:
        first = "This is sampling error, since the true first stage of a rational firm is zero."
        for name, estimate in paper.second.items():
            product = estimate.coefficient * paper.first_stage.coefficient
            causes[name] = (
                "This divides by a first stage that is zero but for sampling error. Before that "
                f"division, the paper's is {_shown(product)} and ours "
                f"{_shown(ours.outcomes[name].reduced_form.coefficient)}."
            )
        causes["spread"] += f" {reading} {_shown(uncapped)}{ties}"
    else:
        causes["spread"] = f"{reading} {_shown(uncapped / ours.first_stage.coefficient)}{ties}"
    numbers = [
        ("First stage", paper.first_stage.coefficient, ours.first_stage.coefficient, first),
        ("First-stage F", paper.f_statistic, ours.f_statistic, first),
        *(
            (f"{label}, on the predicted error", paper.second[n].coefficient, second[n], causes[n])
            for n, label in OUTCOMES.items()
        ),
    ]
    return [
        Row(
            claim=claims.ERRORS if quantity.startswith("First") else claims.RETURNS,
            source="2021, Table 10",
            quantity=quantity,
            experiment="moments",
            settings=settings,
            paper=theirs,
            ours=mine,
            digits=0 if theirs == round(theirs) else 3,
            cause=cause,
        )
        for quantity, theirs, mine, cause in numbers
    ]


def _objective(studies: Studies) -> Row:
    return Row(
        claim=claims.PUBLISHED,
        source="2026, replication package",
        quantity="Distance from the 16 data moments",
        experiment="moments",
        settings={"preset": "aer2026"},
        paper=published.OBJECTIVE_2026,
        ours=objective(moments.current(studies(preset="aer2026")).moments_2026),
        digits=4,
        cause="Over six years the distance depends on firms' luck, and our draws are not theirs.",
    )
