"""Figure 4: the TFP path behind the spreads of 2007-09, or of any other episode."""

from components.charts import crisis as charts
from components.charts import crisis_outcomes as outcomes
from components.charts.crisis_lead import spread_chart, why
from components.controls.series_choice import SERIES
from components.page import Blocks, Page, provisional
from engine.experiments import crisis
from engine.experiments.crisis import PAPER_LEVELS, CrisisOptions, Targets
from engine.experiments.study import Study
from pages.measured import CheckOptions, finer_check


def _findings(study: Study) -> dict[str, float]:
    found = crisis.current_episode(study)
    step = crisis.steepest_step(found)
    return {
        "Change in the spread, fitted, points": crisis.changes(
            found.current, study.shared.spread_name
        )[step],
        "Growth of productivity, fitted, %": crisis.changes(found.current, "log_a")[step],
        "Growth of investment, %": crisis.changes(found.current, "investment")[step],
    }


def blocks(study: Study) -> Blocks:
    found, economy = crisis.current_episode(study), study.current().economy
    study.warn(*crisis.out_of_reach(found)[:2])  # the table of targets gives any others
    observed = crisis.observed_path(study, study.current()) if found.options.is_2007_09 else []
    forecasts = crisis.forecasts_along(study, found)
    yield from provisional(spread_chart(study, found, observed))
    yield why(study, found, forecasts, {})
    if observed:
        yield from provisional(charts.forward_chart(study, (observed, [])))
    step = crisis.steepest_step(found)
    curves = crisis.spread_curves(economy, found, study.shared.spread_name, step)
    yield charts.curve_chart(study, found, economy.model.macro.nodes, curves)

    found = crisis.with_benchmark(study, found)
    yield spread_chart(study, found, observed)
    if observed:
        rational = crisis.observed_path(study, study.benchmark())
        yield charts.forward_chart(study, (observed, rational))
    if len(found.matches) <= 2:
        yield outcomes.outcomes_chart(study, found).model_copy(
            update={"width": "full" if observed else "half"}
        )
    else:
        yield from (outcomes.growth_chart(study, found, name) for name in outcomes.LABELS)
    split = crisis.split_by_cause(study, found, ("new_debt", "output", "investment"))
    yield why(study, found, forecasts, split)
    yield from outcomes.split_charts(found, split)
    yield spread_chart(study, found, observed, crisis.spreads_over_theta(study, found))

    yield outcomes.method_note(found)
    yield from finer_check(study, _findings)
    yield outcomes.targets_table(study, found)
    yield outcomes.growth_table(study, found)
    yield outcomes.split_table(found, split)


def _lacks(study: Study) -> list[str]:
    options = study.options(CrisisOptions)
    undrawn = ["outcomes"] if len(options.period_names) > 3 else [*outcomes.LABELS]
    return ["forward"] * (not options.is_2007_09) + undrawn


PAGE = Page(
    path="/crisis",
    name="2007-09",
    summary="Which path of productivity gives the spreads of a crisis, and what else does it do?",
    blocks=blocks,
    charts=(
        "spread",
        "forward",
        "curve",
        "outcomes",
        "split",
        "split-investment",
        *outcomes.LABELS,
    ),
    lacks=_lacks,
    leads=True,
    experiment="crisis",
    options=(Targets,),
    hidden=(CrisisOptions, CheckOptions),
    tool=SERIES,
    shortcuts={
        "The data's changes": {"spreads": None, "periods": None, "match": None, "start": None},
        "The 2021 paper's levels": {
            "episode": None,
            "spreads": ", ".join(map(str, PAPER_LEVELS)),
            "periods": None,
            "match": "levels",
            "start": None,
        },
    },
)
