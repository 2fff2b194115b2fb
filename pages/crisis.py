"""Figure 4: the TFP path behind the spreads of 2007-09, or of any other episode."""

from components.charts import crisis as charts
from components.charts import crisis_outcomes as outcomes
from components.charts.crisis_lead import spread_chart, why
from components.charts.finer import on_the_finer_grid
from components.controls.series_choice import SERIES
from components.page import Blocks, Page, provisional
from engine.experiments.crisis import PAPER_LEVELS, CrisisOptions, MatchedCrisis, Targets, stages
from engine.experiments.finer import CheckOptions
from engine.experiments.study import Setup

_CHECKED = {
    "spread": "Change in the spread, fitted, points",
    "tfp": "Growth of productivity, fitted, %",
    "investment": "Growth of investment, %",
}


def draw(setup: Setup, found: MatchedCrisis) -> Blocks:
    episode, observed = found.episode, found.observed_tfp
    lead = spread_chart(setup, episode, observed.get("current", []), found.likely_theta)
    yield from provisional(lead, until=episode.rational)
    yield why(setup, episode, found.tfp_forecasts, found.split)
    if observed:
        yield from provisional(charts.forward_chart(setup, observed), until=episode.rational)
    yield charts.curve_chart(setup, episode, found.change_by_tfp)
    if not episode.rational:
        return
    if len(episode.matches) <= 2:
        yield outcomes.outcomes_chart(setup, episode).model_copy(
            update={"width": "full" if observed else "half"}
        )
    else:
        yield from (outcomes.growth_chart(setup, episode, name) for name in outcomes.LABELS)
    if not found.split:
        return
    split = {name: parts for name, parts in found.split.items() if name != "forecast"}
    yield from outcomes.split_charts(episode, split)
    yield outcomes.method_note(episode)
    yield from on_the_finer_grid(setup, found.finer, _CHECKED)
    yield outcomes.targets_table(setup, episode)
    yield outcomes.growth_table(setup, episode)
    yield outcomes.split_table(episode, split)


def _lacks(setup: Setup) -> list[str]:
    options = setup.options(CrisisOptions)
    undrawn = ["outcomes"] if len(options.period_names) > 3 else [*outcomes.LABELS]
    return ["forward"] * (not options.is_2007_09) + undrawn


PAGE = Page(
    path="/crisis",
    name="2007-09",
    summary="Which path of productivity gives the spreads of a crisis, and what else does it do?",
    experiment=stages,
    draw=draw,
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
