"""Section 7.2: Figures 6, 7 and A1."""

from components.charts.equilibrium import (
    Case,
    accuracy_chart,
    method_note,
    residual_table,
    response_chart,
    response_table,
    wage_growth_chart,
)
from components.wording import current_label
from engine.experiments.equilibrium import (
    EquilibriumOptions,
    current_equilibrium,
    curves_of,
    rational_equilibrium,
)
from engine.experiments.girf import READING
from engine.study import Study
from pages.page import Blocks, Page


def _so_far(*cases: Case) -> Blocks:
    for reading in READING.options:
        yield response_chart(cases, reading)
    if cases[0].found:
        yield from (wage_growth_chart(cases), accuracy_chart(cases), residual_table(cases))


def blocks(study: Study) -> Blocks:
    current = Case(current_label(study), "current", curves_of(study, study.current()))
    rational = Case(study.frame.benchmark_label, "rational", curves_of(study, study.benchmark()))
    yield from _so_far(current, rational)
    found = current_equilibrium(study)
    current = current._replace(found=found)
    yield from _so_far(current, rational)
    rational = rational._replace(found=rational_equilibrium(study, found))
    yield from _so_far(current, rational)
    yield method_note(study.options(EquilibriumOptions).frisch, study.parameters.wage)
    yield response_table((current, rational))


PAGE = Page(
    path="/equilibrium",
    name="General equilibrium",
    summary="Are booms still fragile when wages clear the labour market?",
    blocks=blocks,
    experiment="equilibrium",
    options=(EquilibriumOptions,),
    slow=True,
)
