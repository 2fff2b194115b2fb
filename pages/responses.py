"""Generalised impulse responses."""

from components.charts.responses import Responses, headline, method_note, other_charts, why
from components.page import Blocks, Page, provisional
from engine.experiments import impulse
from engine.experiments.girf import GirfOptions
from engine.experiments.mechanism import Effect, by_side
from engine.experiments.study import Study
from engine.solver.solution import Solution
from pages.measured import CheckOptions, finer_check

_SPREADS = ("rollover_spread_pp", "issue_spread_pp")


def _responses(study: Study, solution: Solution) -> Responses:
    return Responses(impulse.responses(study, solution), impulse.without_the_shock(study, solution))


def _findings(effect: Effect) -> dict[str, float]:
    return {"Effect on investment, %": effect.investment, "On the spread, points": effect.spread}


def blocks(study: Study) -> Blocks:
    current, effect = _responses(study, study.current()), impulse.own_effect(study, study.current())
    yield from provisional(headline(study, current))
    yield why(study, effect, {})
    yield from provisional(*other_charts(study, current))
    rational = _responses(study, study.benchmark())
    yield headline(study, current, rational)
    yield from other_charts(study, current, rational)
    yield why(study, effect, by_side(study, lambda solution: impulse.own_effect(study, solution)))
    yield headline(study, current, rational, over_theta=impulse.investment_over_theta(study))
    options = study.options(GirfOptions)
    yield method_note(options.reading, options.origin, study.parameters.sigma_a)
    yield from finer_check(
        study,
        lambda finer: _findings(impulse.own_effect(finer, finer.current())),
        _findings(effect),
    )


PAGE = Page(
    path="/responses",
    name="Impulse responses",
    summary="What follows a shock to productivity of any size and sign, after any other?",
    blocks=blocks,
    charts=(
        "investment",
        *_SPREADS,
        "new_debt",
        "output",
        "default_pp",
        "forecast",
        "tfp",
    ),
    lacks=lambda study: {*_SPREADS} - {f"{study.shared.spread_name}_pp"},
    leads=True,
    experiment="impulse",
    options=(GirfOptions,),
    hidden=(CheckOptions,),
)
