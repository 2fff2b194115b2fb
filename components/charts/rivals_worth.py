"""What each rule of belief costs a new firm."""

from components.charts.rivals import SOURCE, Rivals, in_a_sentence, name_of, role_of
from components.drawing.blocks import Chart, Series, Table
from components.drawing.claims import direction, leaders
from components.drawing.wording import amount, listed, number

_NO_COST = 0.05  # percent of value


def _costliest(costs: dict[str, float]) -> str:
    if not (first := leaders(costs, _NO_COST)):
        return "A new firm is worth nothing, so no bias has a cost in percent"
    most = max(costs[name] for name in first)
    if direction(most, _NO_COST) != "up":
        return "None of these biases makes a new firm worth less"
    return (
        f"A new firm loses most under {listed([*map(in_a_sentence, first)])}: "
        f"{number(most, 0 if most >= 10 else 1, '%')} of its value"
    )


def cost_chart(rivals: Rivals) -> Chart:
    costs = {name: rival.cost for name, rival in rivals.items() if name != "rational"}
    return Chart(
        id="cost",
        title=_costliest(costs),
        caption="A firm with mistaken beliefs makes the wrong choices. We add up what it will "
        "truly pay to its owners and its lenders, and compare that with a rational economy.",
        source=SOURCE,
        x_label="Belief",
        y_label="Loss from the bias, % of a new firm's value",
        series=[
            Series(name=name_of(name), role=role_of(name), x=[name_of(name)], y=[cost], form="bars")
            for name, cost in costs.items()
        ],
    )


def worth_table(rivals: Rivals) -> Table:
    return Table(
        id="worth",
        title="What a new firm is worth, in its own eyes and in truth",
        columns=[
            "Belief",
            "As the firm sees it",
            "Truly, to owners",
            "Truly, to lenders",
            "Truly, in all",
            "Loss, %",
        ],
        rows=[
            [name_of(name), *map(amount, (*vars(one.worth).values(), one.worth.total, one.cost))]
            for name, one in rivals.items()
        ],
        caption="The firm starts with no capital and no debt. Its true value follows the choices "
        "that it makes and the prices that lenders charge, but uses the true probabilities. "
        "Rational lenders break even, so a firm is worth nothing to them.",
        source=SOURCE,
        folded=True,
    )
