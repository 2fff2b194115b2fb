"""Section 7.2: Figures 6, 7 and A1."""

from components.charts.evidence import in_the_benchmark
from components.charts.market_wages import (
    Case,
    accuracy_chart,
    method_note,
    residual_table,
    response_chart,
    response_table,
    wage_growth_chart,
    why,
)
from components.charts.origins import with_origin
from components.drawing.wording import current_label, rational_label
from components.page import Blocks, Page
from engine.experiments.girf import READING
from engine.experiments.market_wages import (
    EquilibriumOptions,
    current_equilibrium,
    curves_of,
    rational_equilibrium,
)
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.study import Study


def _so_far(study: Study, *cases: Case) -> Blocks:
    chosen = study.options(NonlinearityOptions).reading
    yield with_origin(study, response_chart(cases, chosen, chosen=True))
    yield why(cases, chosen)
    if cases[0].found:
        yield wage_growth_chart(cases, in_the_benchmark(study))
        yield method_note(study.options(EquilibriumOptions).frisch, study.parameters.wage)
        for other in (reading for reading in READING.options if reading != chosen):
            yield response_chart(cases, other, chosen=False)
        yield from (accuracy_chart(cases), residual_table(cases))


def blocks(study: Study) -> Blocks:
    fixed_wage = curves_of(study, study.current(), READING.options)
    current = Case(current_label(study), "current", fixed_wage)
    yield from _so_far(study, current)
    fixed_wage = curves_of(study, study.benchmark(), READING.options)
    rational = Case(rational_label(study), "rational", fixed_wage)
    yield from _so_far(study, current, rational)
    found = current_equilibrium(study)
    current = current._replace(found=found)
    yield from _so_far(study, current, rational)
    rational = rational._replace(found=rational_equilibrium(study, found))
    yield from _so_far(study, current, rational)
    yield response_table((current, rational))


PAGE = Page(
    path="/equilibrium",
    name="Market wages",
    summary="Are booms still fragile in general equilibrium, when wages clear the labour market?",
    blocks=blocks,
    experiment="equilibrium",
    options=(EquilibriumOptions,),
    hidden=(NonlinearityOptions,),
    slow=True,
)
