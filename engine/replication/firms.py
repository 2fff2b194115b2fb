"""The published numbers on simulated firms: Tables 7 and 10, and the 2026 objective.

Ours always follow the documented conventions. Where another reading explains a gap, the cause
gives the number under that reading.
"""

import math

from engine.analysis.firms import published
from engine.analysis.firms.moments import PAIRS, describe, macro_moments, objective, scaled
from engine.analysis.firms.panel import dated, draw, simulate
from engine.analysis.firms.regressions import OUTCOMES
from engine.analysis.firms.sample import Sample
from engine.experiments import moments
from engine.experiments.moments import Evidence
from engine.replication.row import Row, Studies

_YEARS_OF_TABLE_10, _HISTORIES = 500, 40


def rows(studies: Studies) -> list[Row]:
    presets = published.TABLE_10
    return [
        *(row for preset in presets for row in _table_7(studies, preset)),
        *(row for preset in presets for row in _table_10(studies, preset)),
        _objective(studies),
    ]


def _shown(value: float) -> str:
    return format(round(value, 3) + 0.0, ".3f").replace("-", "−")


def _table_7(studies: Studies, preset: str) -> list[Row]:
    found = moments.current(studies(preset=preset))
    ours, inferred = scaled(found.moments_2021), scaled(found.moments_2021_inferred)
    return [
        Row(
            source="2021, Table 7",
            quantity=describe(name, scaled=True),
            preset=preset,
            paper=paper,
            ours=ours[name],
            digits=4 if name in ("var_error", "cov_error_profit") else 3,
            cause=_cause_in_table_7(name, paper, ours[name], inferred[name], found),
        )
        for name, fit in published.TABLE_7.items()
        for paper in [fit.rational if preset.endswith("rational") else fit.diagnostic]
    ]


def _cause_in_table_7(
    name: str, paper: float, ours: float, inferred: float, found: Evidence
) -> str:
    if name == "mean_spread":
        return "It rests on the rule for ties among firms that borrow into certain default."
    if name == "var_output_growth":
        panels = (simulate(found.panel.economy, draw(1, found.years, s)) for s in range(_HISTORIES))
        sds = [math.sqrt(macro_moments(panel)[name]) for panel in panels]
        return (
            f"Over {_HISTORIES} histories of this length, ours runs from {min(sds):.4f} to "
            f"{max(sds):.4f}; and σA is published to one significant digit."
        )
    if name not in PAIRS:
        return ""
    noise = 1 / math.sqrt(found.firms * found.years)
    if name.startswith("cov") and abs(ours - paper) < 3 * math.sqrt(2) * noise:
        return f"Sampling error, which is at least {_shown(noise)} in each panel."
    reading = "With defaults kept in the sample"
    if "debt" in PAIRS[name]:
        reading = "With debt in levels, not over capital, and defaults kept in the sample"
    finding = f"{reading}, ours is {_shown(inferred)}"
    left = Row(source="", quantity="", preset="", paper=paper, ours=inferred)
    if left.verdict != "differs":
        return f"{finding}."
    if "spread" in PAIRS[name]:
        return f"{finding}; it rests on the few firms that borrow into certain default."
    return f"{finding}; the remaining gap is unexplained."


def _uncapped_spread(found: Evidence) -> float:
    """The slope of the change in the uncapped issue spread on last year's investment."""
    spread, accounts = found.panel["issue_spread"], found.accounts
    series = {"y": dated(spread) - dated(spread, -1), "x": dated(accounts.investment, -1)}
    sample = Sample.of(series, accounts.with_capital(-1, 0), firm_effects=False)
    return sample.regress("y", "x").coefficient


def _table_10(studies: Studies, preset: str) -> list[Row]:
    study = studies(preset=preset, spread="issue")
    found = Evidence(study, study.current(), study.parameters.sigma_pi, _YEARS_OF_TABLE_10)
    ours, paper = found.two_stage, published.TABLE_10[preset]
    second = {name: outcome.two_step.coefficient for name, outcome in ours.outcomes.items()}
    first, causes = "", dict.fromkeys(OUTCOMES, "")
    uncapped = _uncapped_spread(found)
    reading = "With no cap on the issue spread and no control for its lag, ours is"
    ties = "; its size then rests on the rule for ties."
    if ours.weak:
        first = "Sampling error: the true first stage is zero."
        for name, estimate in paper.second.items():
            product = estimate.coefficient * paper.first_stage.coefficient
            causes[name] = (
                "A ratio to a first stage that is zero but for sampling error. Times that first "
                f"stage, the paper's is {_shown(product)} and ours "
                f"{_shown(ours.outcomes[name].reduced_form.coefficient)}."
            )
        causes["spread"] += f" {reading} {_shown(uncapped)}{ties}"
    else:
        causes["spread"] = f"{reading} {_shown(uncapped / ours.first_stage.coefficient)}{ties}"
    numbers = [
        ("First stage", paper.first_stage.coefficient, ours.first_stage.coefficient, first),
        ("First-stage F", paper.f_statistic, ours.f_statistic, first),
        *(
            (f"{label}, on the fitted error", paper.second[n].coefficient, second[n], causes[n])
            for n, label in OUTCOMES.items()
        ),
    ]
    return [
        Row(
            source="2021, Table 10",
            quantity=quantity,
            preset=preset,
            paper=theirs,
            ours=mine,
            digits=0 if theirs == round(theirs) else 3,
            cause=cause,
        )
        for quantity, theirs, mine, cause in numbers
    ]


def _objective(studies: Studies) -> Row:
    return Row(
        source="2026, replication package",
        quantity="Distance from the 16 data moments",
        preset="aer2026",
        paper=published.OBJECTIVE_2026,
        ours=objective(moments.current(studies(preset="aer2026")).moments_2026),
        digits=4,
        cause="A panel of six years moves with the draws, and ours are not the authors'.",
    )
