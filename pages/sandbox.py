"""Draw a path of productivity, and watch it play out."""

from dash import html

from components.charts.sandbox import firms_chart, method, outcome_charts, path_chart, reasons
from components.controls.toolbar import action
from components.page import Blocks, Page, Tool, provisional
from engine.experiments.sandbox import SandboxOptions, distributions, path_of
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    options, model = study.options(SandboxOptions), study.current().model
    current = path_of(study, study.current())
    investment, spread, *others = provisional(*outcome_charts(study, current))
    firms = firms_chart(model, distributions(study), options.year)
    yield from (investment, path_chart(options, model))
    yield reasons(study, current)
    yield from (spread, firms, *others)
    yield method(model)
    rational = path_of(study, study.benchmark())
    yield from outcome_charts(study, current, rational)
    yield reasons(study, current, rational)


PAGE = Page(
    path="/sandbox",
    name="Sandbox",
    summary="What happens along a history of productivity that you draw?",
    blocks=blocks,
    experiment="sandbox",
    options=(SandboxOptions,),
    shortcuts={
        "Boom and bust": {"tfp_path": None},
        "Growth just stops": {"tfp_path": "1.4, 2.8, 2.8, 2.8, 2.8, 2.8, 2.8, 2.8"},
    },
    tool=Tool(lambda: html.Div(action("▶ Play year by year", "play"), className="beside-title")),
)
