"""Generalised impulse responses."""

from functools import partial

from components.charts.responses import method_note, response_charts
from components.page import Blocks, Page, provisional
from engine.experiments.girf import GirfOptions, response_of
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    options = study.options(GirfOptions)
    names = ("investment", study.shared.spread_name, "new_debt", "output", "default", "forecast")
    response = partial(response_of, study, lead_in=options.prior != 0, names=names)
    current = response(study.current())
    yield from provisional(*response_charts(study, current))
    rational = response(study.benchmark())
    yield from response_charts(study, current, rational)
    yield method_note(options.reading, options.origin, study.parameters.sigma_a)


PAGE = Page(
    path="/responses",
    name="Impulse responses",
    summary="What follows a shock to TFP of any size and sign, after any other?",
    blocks=blocks,
    experiment="girf",
    options=(GirfOptions,),
)
