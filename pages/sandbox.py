"""Draw a path of productivity, and watch it play out."""

from dash import html

from components.charts.sandbox import firms_chart, method, outcome_charts, path_chart, reasons
from components.controls.toolbar import action
from components.drawing.blocks import Block
from components.page import Blocks, Page, Tool, provisional
from engine.experiments.sandbox import Played, SandboxOptions, stages
from engine.experiments.study import Setup


def draw(setup: Setup, found: Played) -> Blocks:
    options, paths = setup.options(SandboxOptions), filter(None, (found.current, found.rational))
    investment, spread, *others = provisional(*outcome_charts(setup, *paths), until=found.rational)
    top: list[Block] = [investment, path_chart(options, found), reasons(setup, found)]
    return [*top, spread, firms_chart(found, options.year), *others, method(found)]


PAGE = Page(
    path="/sandbox",
    name="Sandbox",
    summary="What happens along a history of productivity that you draw?",
    experiment=stages,
    draw=draw,
    options=(SandboxOptions,),
    shortcuts={
        "Boom and bust": {"tfp_path": None},
        "Growth just stops": {"tfp_path": "1.4, 2.8, 2.8, 2.8, 2.8, 2.8, 2.8, 2.8"},
    },
    tool=Tool(lambda: html.Div(action("▶ Play year by year", "play"), className="beside-title")),
)
