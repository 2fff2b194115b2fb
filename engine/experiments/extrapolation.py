"""Hirshleifer, Li and Yu's economy, solved both ways, with and without the bias."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, field, replace
from typing import Any

import numpy as np

from engine.base import caveats
from engine.base.arrays import Floats
from engine.base.settings import Settings, choice
from engine.companions.extrapolation.bonds import global_curve, linear_curve
from engine.companions.extrapolation.chebyshev import Global, solve_global
from engine.companions.extrapolation.linear import Linear, solve_linear
from engine.companions.extrapolation.parameters import ExtrapolationParameters
from engine.companions.extrapolation.prices import Prices, global_prices, linear_prices, outlook
from engine.companions.extrapolation.responses import Response, global_response, linear_response
from engine.experiments.study import Study

METHODS = {"chebyshev": "Nonlinear", "linear": "Log-linear"}

SCALES = (0.02, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 1.0)
"""The multiples of σ at which the two methods are compared."""

_EULER_ERROR, _OUTSIDE = 1e-4, 0.01  # beyond which a solution is approximate


@dataclass(frozen=True, kw_only=True)
class ExtrapolationOptions(Settings):
    """Which of the two solutions gives the responses."""

    PREFIX = "extrapolation_"

    method: str = choice(
        "chebyshev",
        "Solution drawn",
        "The nonlinear solution uses Chebyshev polynomials, and allows for risk. The "
        "log-linear one, which the appendix draws, is exact only for small shocks.",
        METHODS,
    )


@dataclass(frozen=True)
class AssetMarket:
    """One economy, solved both ways. `nonlinear` is None if its iteration did not converge."""

    linear: Linear
    nonlinear: Global | None
    prices: dict[str, Prices]

    def response(self, method: str, *, perceived: bool) -> Response:
        """The response to a shock to growth: as investors expect it, or as it turns out."""
        if self.nonlinear and method == "chebyshev":
            return global_response(self.nonlinear, perceived=perceived)
        return linear_response(self.linear, perceived=perceived)

    def yield_curve(self, method: str) -> Floats:
        """Real yields less the one-quarter rate, in percent a year, by [term in quarters]."""
        if self.nonlinear and method == "chebyshev":
            return global_curve(self.nonlinear)
        return linear_curve(self.linear)


def _solve(study: Study, p: ExtrapolationParameters, label: str) -> AssetMarket:
    study.report(f"Solving: {label}", 0.5 * bool(study.checks))
    linear = solve_linear(p)
    found, prices = solve_global(linear), {"linear": linear_prices(linear)}
    checks: dict[str, object] = {"converged": False}
    if found:
        with np.errstate(all="ignore"):
            simulated, accuracy = global_prices(found)
        if np.isfinite([*accuracy, *np.hstack(astuple(simulated))]).all():
            prices["chebyshev"] = simulated
            checks = {"converged": True, "bellman_residual": found.residual, **accuracy._asdict()}
            if accuracy.euler_error > _EULER_ERROR or accuracy.outside > _OUTSIDE:
                error, outside = accuracy.euler_error, accuracy.outside
                study.warn(caveats.CHEBYSHEV_INACCURATE(error=error, outside=outside), about=label)
    if "chebyshev" not in prices:
        study.warn(caveats.CHEBYSHEV_FAILED(), about=label)
    study.checks[label] = checks
    return AssetMarket(linear, found, prices)


def shrinking_shocks(economy: AssetMarket, scales: Sequence[float]) -> dict[str, list[float]]:
    """The equity premium at rest by each method, as σ is multiplied by each of `scales`.

    The premium is in percent a year, divided by the square of the scale, so that the log-linear one
    is flat. A scale at which the nonlinear solver fails is left out.
    """
    linear, premiums = economy.linear, {}
    for scale in scales:
        scaled = replace(linear, p=linear.p.with_risk(scale))
        if found := economy.nonlinear if scale == 1 else solve_global(scaled):
            with np.errstate(all="ignore"):
                at_rest = outlook(found, np.array([found.rest]), np.zeros(1))
                premiums[scale] = 400 * at_rest.premium[0] / scale**2
    flat = [400 * linear.premium] * len(premiums)
    return {"scale": list(premiums), "chebyshev": list(premiums.values()), "linear": flat}


@dataclass(frozen=True, kw_only=True)
class Extrapolation:
    """Prices, responses and yield curves, with the appendix's coefficients."""

    prices: dict[str, Prices]
    """Asset prices, by the name of the method. "chebyshev" is missing if that method failed."""
    rational_prices: dict[str, Prices]
    method: str
    """The method behind the responses: the one that was asked for, unless it failed."""
    responses: dict[str, Response]
    """The biased economy's "perceived" and "true" responses, and the "rational" economy's."""
    coefficients: dict[str, float]
    term_spreads: dict[str, Floats]
    price_of_risk: dict[str, float]
    rational_price_of_risk: dict[str, float]
    volatility_ratio: float
    parameters: dict[str, Any]
    shrinking_shocks: dict[str, list[float]] = field(default_factory=dict)


def stages(study: Study) -> Iterator[Extrapolation]:
    """Both economies, and then the check of one method against the other."""
    p = study.options(ExtrapolationParameters)
    study.warn(caveats.UNVERIFIED(source=p.SOURCE))
    biased = _solve(study, p, "This economy")
    rational = _solve(study, replace(p, bias=0), "No bias") if p.bias else biased
    linear, method = biased.linear, study.options(ExtrapolationOptions).method
    if not (method in biased.prices and method in rational.prices):
        method = "linear"
    (b1, b2), (d1, d2) = linear.consumption, linear.transition(perceived=True)[0]
    a1, a2 = (1 - 1 / p.psi) * linear.utility
    found = Extrapolation(
        prices=biased.prices,
        rational_prices=rational.prices,
        method=method,
        responses={
            "perceived": biased.response(method, perceived=True),
            "true": biased.response(method, perceived=False),
            "rational": rational.response(method, perceived=False),
        },
        coefficients={"B1": b1, "B2": b2, "D1": d1, "D2": d2, "A1": a1, "A2": a2},
        term_spreads={
            "biased": biased.yield_curve(method),
            "rational": rational.yield_curve(method),
        },
        price_of_risk=linear.risk_split,
        rational_price_of_risk=rational.linear.risk_split,
        volatility_ratio=linear.volatility_ratio,
        parameters=p.described(),
    )
    yield found
    study.report("Solving with smaller shocks", 0.7)
    yield replace(found, shrinking_shocks=shrinking_shocks(biased, SCALES))


def printed(found: Extrapolation) -> dict[str, Any]:
    """The result, with the method among the responses that it gave."""
    result = vars(found).copy()
    result["responses"] = {"method": result.pop("method"), **found.responses}
    return result
