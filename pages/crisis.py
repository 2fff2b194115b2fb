"""Figure 4: the TFP path behind the spreads of 2007-09, or of any other episode."""

from components.charts import crisis as charts
from components.charts import crisis_outcomes as outcomes
from components.controls.series_upload import UPLOAD
from components.page import Blocks, Page, provisional
from engine.experiments import crisis
from engine.experiments.crisis import PAPER_LEVELS, QUANTITIES, CrisisOptions, Targets
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    found, economy = crisis.current_episode(study), study.current().economy
    study.warn(*crisis.out_of_reach(found)[:2])  # the table of targets gives any others
    yield from provisional(charts.spread_chart(study, found))
    step = charts.steepest_step(found)
    curves = crisis.spread_curves(economy, found, study.shared.spread_name, step)
    yield charts.curve_chart(study, found, economy.model.macro.nodes, curves)
    observed = crisis.observed_path(study, study.current()) if found.options.is_2007_09 else []
    if observed:
        yield from provisional(charts.forward_chart(study, (observed, [])))
    found = crisis.with_benchmark(study, found)
    yield charts.spread_chart(study, found)
    if observed:
        yield charts.forward_chart(
            study, (observed, crisis.observed_path(study, study.benchmark()))
        )
    if len(found.matches) <= 2:
        yield outcomes.outcomes_chart(study, found)
    else:
        yield from (outcomes.growth_chart(study, found, name) for name in outcomes.LABELS)
    split = crisis.split_by_cause(study, found, ("new_debt", "output", "investment"))
    yield outcomes.split_chart(found, split)
    yield outcomes.targets_table(study, found)
    yield outcomes.growth_table(study, found)
    yield outcomes.split_table(found, split)


PAGE = Page(
    path="/crisis",
    name="2007-09",
    summary="Which path of TFP gives the spreads of a crisis, and what else does it do?",
    blocks=blocks,
    experiment="crisis",
    options=(Targets,),
    hidden=(CrisisOptions,),
    tool=UPLOAD,
    merged=dict.fromkeys(outcomes.LABELS, "outcomes")
    | {f"split-{name}": "split" for name in ("rollover_spread", "issue_spread", *QUANTITIES)},
    shortcuts={
        "The data's changes": {"spreads": None, "periods": None, "match": None},
        "The 2021 paper's levels": {
            "spreads": ", ".join(map(str, PAPER_LEVELS)),
            "periods": None,
            "match": "levels",
        },
    },
)
