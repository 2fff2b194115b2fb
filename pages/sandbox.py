"""Draw a path of TFP, and watch it play out."""

from dash import html

from components.charts.sandbox import firms_chart, outcome_charts, path_chart
from components.controls.toolbar import action
from components.page import Blocks, Page, Tool, provisional
from engine.experiments.sandbox import SandboxOptions, distributions, path_of
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    options, model = study.options(SandboxOptions), study.current().model
    current = path_of(study, study.current())
    spread, *others = provisional(*outcome_charts(study, current))
    firms = firms_chart(model, distributions(study), options.year)
    yield from (path_chart(options, model), spread, firms, *others)
    yield from outcome_charts(study, current, path_of(study, study.benchmark()))


PAGE = Page(
    path="/sandbox",
    name="Sandbox",
    summary="What does your own history of TFP do?",
    blocks=blocks,
    experiment="sandbox",
    options=(SandboxOptions,),
    shortcuts={
        "Boom and bust": {"tfp_path": None},
        "Growth just stops": {"tfp_path": "1.4, 2.8, 2.8, 2.8, 2.8, 2.8, 2.8, 2.8"},
    },
    tool=Tool(lambda: html.Div(action("▶ Play year by year", "play"), className="beside-title")),
)
