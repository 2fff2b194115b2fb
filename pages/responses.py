"""Generalised impulse responses."""

from components.charts.responses import method_note, response_charts
from components.page import Blocks, Page
from engine.experiments.girf import GirfOptions, impulse_response
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    options, sigma = study.options(GirfOptions), study.parameters.sigma_a
    current, rational = (
        impulse_response(solution.economy, options, sigma, lead_in=options.prior != 0)
        for solution in (study.current(), study.benchmark())
    )
    yield from response_charts(study, current, rational)
    yield method_note(options.reading, sigma)


PAGE = Page(
    path="/responses",
    name="Impulse responses",
    summary="What follows a shock to TFP of any size and sign, after any other?",
    blocks=blocks,
    experiment="girf",
    options=(GirfOptions,),
)
