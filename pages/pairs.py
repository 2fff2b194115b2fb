"""Appendix A.9: the nonlinearity at other parameters."""

from components.charts.nonlinearity import main_curves
from components.charts.origins import with_origin
from components.charts.pairs import METHOD, pair_chart, summary_chart, why
from components.page import Blocks, Page, provisional
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.pairs import Pairs, stages
from engine.experiments.study import Setup


def draw(setup: Setup, found: Pairs) -> Blocks:
    main, variants = main_curves(setup, found.baseline, found.rational), found.variants
    if found.is_complete:
        yield with_origin(setup, summary_chart(setup, main, variants))
        yield why(setup, main, variants)
    else:
        yield from provisional(with_origin(setup, summary_chart(setup, main)))
        yield why(setup)
    for low, high in zip(variants[::2], variants[1::2], strict=False):
        yield pair_chart(setup, main, low, high)
    yield METHOD


PAGE = Page(
    path="/pairs",
    name="Parameter pairs",
    summary="Are booms still fragile at a low and a high value of each parameter?",
    experiment=stages,
    draw=draw,
    options=(NonlinearityOptions,),
    slow=True,
    departs_from_preset=False,
)
