"""Add an experiment with its page: how much do firms of each size borrow?

Each part says where it would live. These modules are internal, and may change between releases.
"""

import numpy as np

from components.drawing.blocks import Chart, Series
from components.page import Blocks, Page
from engine.experiments.study import Setup, Study
from pages.server.views import compose


# engine/experiments/leverage.py, listed in engine/experiments/catalogue.py
def run(study: Study) -> dict[str, list[float]]:
    solution = study.current()  # which also collects the solution's warnings
    _, _, k, b = solution.grids
    firms = solution.distribution.sum(axis=(0, 1, 2, 3))
    common = (firms.sum(axis=1) > 0.001) & (k > 0)
    debt = firms[common] @ b / firms[common].sum(axis=1)
    return {"capital": k[common].tolist(), "leverage": (100 * debt / k[common]).tolist()}


# pages/leverage.py, listed in pages/server/site.py. The title takes its numbers from the result.
def leverage_chart(result: dict[str, list[float]]) -> Chart:
    x, y = result["capital"], result["leverage"]
    return Chart(
        id="leverage",
        title=f"Debt is {np.min(y):.0f}% to {np.max(y):.0f}% of capital",
        x_label="Capital",
        y_label="Mean debt, % of capital",
        series=[Series(name="Current economy", role="current", x=x, y=y)],
    )


# In the same file. It has the settings, and cannot solve.
def draw(setup: Setup, result: dict[str, list[float]]) -> Blocks:
    yield leverage_chart(result)


PAGE = Page(
    path="/leverage", name="Leverage", summary="Who borrows most?", experiment=run, draw=draw
)

print(compose(PAGE, Study({"preset": "aer2026"})).blocks[0].title)
