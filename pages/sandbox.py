"""Draw a path of TFP, and watch it play out."""

from dash import html

from components.charts.sandbox import firms_chart, outcome_charts, path_chart
from components.controls.toolbar import action
from components.page import Blocks, Page, Tool
from engine.experiments.sandbox import SandboxOptions, distributions, paths
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    options, model = study.options(SandboxOptions), study.current().model
    spread, *others = outcome_charts(study, paths(study))
    firms = firms_chart(model, distributions(study), options.year)
    return [path_chart(options, model), spread, firms, *others]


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
