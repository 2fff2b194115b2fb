"""What the appendix's figures show, and the article's spending multiplier."""

import numpy as np

from engine.base.arrays import Floats
from engine.companions.learning.parameters import GOVERNMENT, Estimates
from engine.companions.learning.solution import System

QUARTERS = 16
SHOCKS = {  # what each moves, and the sign that raises output
    "financial": ("Delta", -1),
    "technology": ("A", 1),
    "investment": ("zeta", 1),
    "monetary": ("R", -1),
}

_MEASURED_PHI = 0.25  # with which the wedges are measured, in the model as in the data
_SPENDING_QUARTERS = 13  # later, so little of the shock is left that dG may pass through zero


def respond(system: System, e: Estimates, shock: str) -> dict[str, Floats]:
    """Each variable's response to a typical `shock` that raises output, in percent, by [quarter].

    Rates are annualised. The wedges are those of the article's footnote 29.
    """
    (shocked, sign), size = SHOCKS[shock], e.sizes[list(SHOCKS).index(shock)]
    path = system.response(shocked, sign * size, QUARTERS + 1)
    now, ahead = ({name: x[part] for name, x in path.items()} for part in np.s_[:-1, 1:])
    return {
        "output": now["y"],
        "hours": now["H"],
        "investment": now["i"],
        "consumption": now["c"],
        "wage": now["w"],
        "inflation": 4 * now["pi"],
        "interest_rate": 4 * now["R"],
        "labour_wedge": now["y"] - now["c"] - (1 + _MEASURED_PHI) * now["H"],
        "consumption_wedge": 4 * (ahead["c"] - now["c"] - now["R"] + ahead["pi"]),
        "excess_return": 4 * (ahead["Rk"] - now["R"]),
        "forecast_range": -2 * now["worst"],
    }


def outputs(e: Estimates) -> Floats:
    """Output's response in percent, by [shock, quarter], or NaN if the solution is not unique."""
    system = System.of(e)
    if not system.is_determinate:
        return np.full((len(SHOCKS), QUARTERS), np.nan)
    return np.array([respond(system, e, shock)["output"] for shock in SHOCKS])


def multiplier(system: System) -> Floats:
    """dY/dG in each quarter after one shock to g, where G = gY."""
    path = system.response("g", 1.0, _SPENDING_QUARTERS)
    return path["y"] / (GOVERNMENT * (path["g"] + path["y"]))
