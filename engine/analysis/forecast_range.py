"""Whether the range of the economy's productivity has cut off the beliefs behind a result.

Nobody can forecast a productivity beyond the last node. After large news the biased forecast lies
out there, so it ends up next to the rational one. Firms that overreact can then respond less than
rational firms do, which is a property of the range and not of overreaction.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from engine.analysis.paths import states_along
from engine.base import caveats
from engine.base.arrays import Floats
from engine.base.caveats import Caveat
from engine.model.discretisation import Process
from engine.model.holders import Held, held
from engine.model.primitives import Model
from engine.solver.motion import Year

LEAST_KEPT = 0.75
"""How much of its bias a year must keep on the nodes, relative to what an ordinary year keeps."""


def bias(belief: Held, macro: Process) -> tuple[Floats, Floats]:
    """How far the mean forecast of log A is from the rational one, as meant and as binned.

    Both arrays are by [A₋₁, A]. The first is the size of the bias that the rule intends. The second
    is what is left of it on the nodes, and is positive in the intended direction.
    """
    x, news = np.broadcast_arrays(macro.nodes, macro.news)
    meant = belief.forecast(macro, x, news).mean() - macro.rho * x
    on_nodes = (belief.probabilities(macro) - macro.truth) @ macro.nodes
    return np.abs(meant), np.sign(meant) * on_nodes


def _cuts_off(belief: Held, macro: Process, shares: Floats) -> bool:
    """Whether any year keeps too little of its bias, and loses more than an ordinary year has.

    The second test spares years with little bias to lose. Neither depends on the bias's scale.
    """
    both = np.array(bias(belief, macro))
    usual_meant, usual_kept = np.einsum("vab,a,ab->v", both, macro.stationary, macro.truth)
    meant, kept = np.einsum("vab,tab->vt", both, shares)
    keeps_little = kept * usual_meant < LEAST_KEPT * usual_kept * meant
    return bool(np.any(keeps_little & (meant - kept > usual_meant)))


def cut_off_in_states(model: Model, shares: Floats) -> list[Caveat]:
    """A caveat if the range cuts off firms' or lenders' forecasts, and otherwise an empty list.

    `shares` is the share of economies in each macro state, by [year, A₋₁, A].
    """
    beliefs = {held(model.parameters, f"theta_{side}_macro") for side in ("firm", "lender")}
    applies = any(_cuts_off(belief, model.macro, shares) for belief in beliefs - {Held()})
    return [caveats.FORECAST_CUT_OFF(edge=float(model.macro.nodes[-1]))] if applies else []


def cut_off(model: Model, years: Iterable[Year]) -> list[Caveat]:
    """A caveat if the range cuts off firms' or lenders' forecasts in any of `years`."""
    shares = [year.distribution.sum(axis=1)[:, None] * year.macro for year in years]
    return cut_off_in_states(model, np.array(shares)) if shares else []


def cut_off_along(model: Model, path: Sequence[float]) -> list[Caveat]:
    """A caveat if the range cuts off forecasts as log A goes from its mean along `path`."""
    return cut_off_in_states(model, states_along(model.macro, path))
