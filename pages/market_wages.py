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
from components.drawing.theme import Role
from components.drawing.wording import current_label, rational_label
from components.page import Blocks, Page
from engine.experiments.girf import READING
from engine.experiments.market_wages import (
    Equilibria,
    EquilibriumOptions,
    stages,
)
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.study import Setup


def draw(setup: Setup, found: Equilibria) -> Blocks:
    labels: dict[Role, str] = {"current": current_label(setup), "rational": rational_label(setup)}
    cases = [
        Case(label, name, found.fixed_wage[name], found.market_wages.get(name))
        for name, label in labels.items()
        if name in found.fixed_wage
    ]
    chosen = setup.options(NonlinearityOptions).reading
    yield with_origin(setup, response_chart(cases, chosen, chosen=True))
    yield why(cases, chosen)
    if found.market_wages:
        yield wage_growth_chart(cases, in_the_benchmark(setup))
        yield method_note(setup.options(EquilibriumOptions).frisch, setup.parameters.wage)
        for other in (reading for reading in READING.options if reading != chosen):
            yield response_chart(cases, other, chosen=False)
        yield from (accuracy_chart(cases), residual_table(cases), response_table(cases))


PAGE = Page(
    path="/equilibrium",
    name="Market wages",
    summary="Are booms still fragile in general equilibrium, when wages clear the labour market?",
    experiment=stages,
    draw=draw,
    options=(EquilibriumOptions,),
    hidden=(NonlinearityOptions,),
    slow=True,
)
