"""The appendix's equations (24) to (55), each as a residual, and their worst-case steady state.

Quantities are divided by their trend, steady inflation is zero, and `ahead` is expected under the
worst case. Where the printed equation has a slip, a docstring says what is changed.
"""

import math
from types import SimpleNamespace
from typing import Any

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from engine.companions.learning.parameters import (
    BETA,
    DELTA,
    ELASTICITY,
    GOVERNMENT,
    GROWTH,
    LEVERAGE,
    RHO_SPENDING,
    SURVIVAL,
    Estimates,
    LearningParameters,
)

Values = SimpleNamespace
"""The variables of one quarter, by the names that `steady_state` gives them."""

BEFORE_PRODUCTION = {
    26: "f", 31: "U", 33: "H", 40: "w", 41: "v1", 42: "v2", 43: "w_star", 44: "pi_w", 53: "Z"
}  # fmt: skip
"""The variables of stage 1, and the conditions that hold only as expected then."""

MARGIN = (ELASTICITY - 1) / ELASTICITY


def contract(p: LearningParameters, cutoff: Any) -> tuple[Any, Any, Any]:
    """The shares of the return that go to lenders, Γ and Γ − μG, and Γ′/(Γ′ − μG′)."""
    x = np.log(cutoff) / p.sigma_omega + p.sigma_omega / 2
    repay, failed = ndtr(-x), ndtr(x - p.sigma_omega)
    gross = failed + cutoff * repay
    failing = np.exp(-(x**2) / 2) / (p.sigma_omega * math.sqrt(2 * math.pi))
    return gross, gross - p.monitoring * failed, repay / (repay - p.monitoring * failing)


def firms(
    p: LearningParameters, usual: Values, last: Values, now: Values, ahead: Values
) -> dict[int, Any]:
    """The residuals of firms' equations, (25) to (33), by their numbers.

    Inputs earn their product, and also what they teach: ψ is the value of less variance. (30)
    scales z as printed, unlike (31) to (33): the figures' share of investment bears that out.
    """

    def gain(before: Values, then: Values) -> tuple[Any, Any]:
        prior = p.rho_z**2 * before.Sigma + p.sigma_z**2
        return prior, then.f * prior / (then.f * prior + usual.noise)

    prior, K = gain(last, now)
    earned = MARGIN * now.Pw * now.y + now.psi / now.lam * K * (1 - K) * prior
    unit_cost = usual.rk * (now.U - 1) * (1 + p.chi / 2 * (now.U - 1))  # a(U)
    revenue_ahead = MARGIN * ahead.lam * ahead.Pw * np.exp(ahead.A + MARGIN * ahead.z) * ahead.f
    confidence_gained = p.eta * p.rho_z / (2 * np.sqrt(now.Sigma))
    lasting = p.rho_z**2 * (1 - gain(now, ahead)[1]) ** 2
    return {
        25: now.y - np.exp(now.A + now.z) * now.f,
        26: now.f - (now.U * last.k) ** p.alpha * now.H ** (1 - p.alpha),
        27: now.worst - p.rho_z * (now.estimate - p.eta * np.sqrt(now.Sigma)),
        28: now.estimate - (1 - K) * p.rho_z * last.estimate - K * now.z,
        29: now.Sigma - (1 - K) * prior,
        30: now.psi - BETA * (revenue_ahead * confidence_gained + lasting * ahead.psi),
        31: p.alpha * earned / now.U - usual.rk * (1 + p.chi * (now.U - 1)) * last.k,
        32: now.rk - (p.alpha * earned / last.k - unit_cost),
        33: (1 - p.alpha) * earned / now.H - now.w,
    }


def prices_and_wages(
    p: LearningParameters, last: Values, now: Values, ahead: Values
) -> dict[int, Any]:
    """The residuals of Calvo's price and wage setting, (34) to (44), by their numbers.

    Against the printed equations, (39) gains its lag, (38) matches it, and (43) has wage inflation.
    """
    theta, xi_p, xi_w = ELASTICITY, 1 - 1 / p.price_spell, 1 - 1 / p.wage_spell
    drift, effort = ahead.pi_w * ahead.w_star / now.w_star, theta * (1 + p.phi)
    pay = now.w_star ** (1 - theta) * now.lam * now.H * now.w
    toil = now.w_star**-effort * now.H ** (1 + p.phi) / MARGIN
    reset = (1 - xi_p) * now.p_star**-theta
    return {
        34: now.Pn - now.lam * now.Pw * now.y - xi_p * BETA * ahead.pi**theta * ahead.Pn,
        35: now.Pd - now.lam * now.y - xi_p * BETA * ahead.pi ** (theta - 1) * ahead.Pd,
        36: now.p_star - now.Pn / now.Pd / MARGIN,
        37: 1 - (1 - xi_p) * now.p_star ** (1 - theta) - xi_p * now.pi ** (theta - 1),
        38: now.y_star - now.y / now.dispersion,
        39: now.dispersion - reset - xi_p * now.pi**theta * last.dispersion,
        40: now.v1 - now.v2,
        41: now.v1 - pay - xi_w * BETA * drift ** (theta - 1) * ahead.v1,
        42: now.v2 - toil - xi_w * BETA * drift**effort * ahead.v2,
        43: 1 - (1 - xi_w) * now.w_star ** (1 - theta) - xi_w * now.pi_w ** (theta - 1),
        44: now.pi_w - now.pi * now.w / last.w,
    }


def households(p: LearningParameters, last: Values, now: Values, ahead: Values) -> dict[int, Any]:
    """The residuals of households' equations, (24) and (45) to (47), by their numbers.

    Against the printed equation, (24) gains the γ of its first denominator.
    """
    rise, next_rise = GROWTH * now.i / last.i, GROWTH * ahead.i / now.i
    installed = 1 - p.kappa / 2 * (rise - GROWTH) ** 2
    at_margin = now.mu * now.zeta * (installed - p.kappa * (rise - GROWTH) * rise)
    saved = ahead.mu * ahead.zeta * p.kappa * (next_rise - GROWTH) * next_rise**2
    enjoyed = GROWTH / (GROWTH * now.c - p.habit * last.c)
    return {
        24: now.lam - enjoyed + BETA * p.habit / (GROWTH * ahead.c - p.habit * now.c),
        45: GROWTH * now.lam - BETA * ahead.lam * now.R / ahead.pi,
        46: GROWTH * now.lam - GROWTH * at_margin - BETA * saved,
        47: GROWTH * now.k - (1 - DELTA) * last.k - installed * now.zeta * now.i,
    }


def entrepreneurs(
    p: LearningParameters, usual: Values, last: Values, now: Values, ahead: Values
) -> dict[int, Any]:
    """The residuals of Bernanke, Gertler and Gilchrist's credit market, (48) to (53).

    (52) adds a nominal return to real net worth, as printed. The figures come from that form: once
    it is deflated, no rounding gives their response to a monetary shock.
    """
    gross, net, _ = contract(p, now.cutoff)
    next_gross, next_net, multiplier = contract(p, ahead.cutoff)
    premium, proceeds = ahead.Rk / now.R, now.Rk * last.q * last.k
    debt = last.q * last.k - last.n
    return {
        48: (1 - next_gross) * premium + multiplier * (premium * next_net - now.Delta - 1),
        49: net * proceeds - (1 + last.Delta) * last.R * debt,
        50: now.Rk - (now.rk + now.q * (1 - DELTA)) * now.pi / last.q,
        51: now.q - now.mu / now.lam,
        52: GROWTH * now.n - SURVIVAL * (1 - gross) * proceeds - usual.transfer,
        53: now.cutoff * proceeds - now.Z * debt,
    }


def residuals(
    e: Estimates, usual: Values, last: Values, now: Values, ahead: Values
) -> dict[int | str, Any]:
    """The 32 conditions by their numbers, and then shocks and lags by the variable they define."""
    p = e.p
    inflation = np.dot(e.on_inflation, np.log([now.pi, last.pi, last.pi_lag])) / sum(e.on_inflation)
    rule = (
        p.smoothing * np.log(last.R / usual.R)
        + p.inflation_response * inflation
        + np.dot(e.on_growth, [now.growth, last.growth, last.growth_lag])
        + e.on_spread * (now.spread - usual.spread)
    )
    numbered = (
        firms(p, usual, last, now, ahead)
        | prices_and_wages(p, last, now, ahead)
        | households(p, last, now, ahead)
        | entrepreneurs(p, usual, last, now, ahead)
        | {54: np.log(now.R / usual.R) - rule, 55: now.c + now.i - (1 - now.g) * now.y}
    )
    return dict[int | str, Any](sorted(numbered.items())) | {
        "z": now.z - last.worst,
        "Delta": np.log(now.Delta / p.wedge) - e.rho_financial * np.log(last.Delta / p.wedge),
        "A": now.A - e.rho_technology * last.A,
        "zeta": np.log(now.zeta) - e.rho_investment * np.log(last.zeta),
        "g": np.log(now.g / GOVERNMENT) - RHO_SPENDING * np.log(last.g / GOVERNMENT),
        "spread": now.spread - (ahead.Z - now.R),
        "growth": now.growth - np.log(now.y / last.y),
        "growth_lag": now.growth_lag - last.growth,
        "pi_lag": now.pi_lag - last.pi,
    }


def steady_state(p: LearningParameters) -> tuple[dict[str, float], dict[str, float]]:
    """The variables, if the worst case always came true; and the constants that this pins down."""
    K = 1 - p.variance / (p.rho_z**2 * p.variance + p.sigma_z**2)
    fear = p.eta * p.rho_z * math.sqrt(p.variance)
    estimate = -K * fear / (1 - p.rho_z)
    z, R = p.rho_z * estimate - fear, GROWTH / BETA

    def premium(cutoff: float) -> float:  # (49)
        return (1 + p.wedge) * (1 - 1 / LEVERAGE) / contract(p, cutoff)[1]

    def optimal(cutoff: float) -> float:  # (48), times 1/multiplier, which is finite
        gross, _, multiplier = contract(p, cutoff)
        return (1 - gross) * premium(cutoff) / multiplier - (1 + p.wedge) / LEVERAGE

    cutoff = brentq(optimal, 0.05, 1.5, xtol=1e-15)
    Rk = R * premium(cutoff)
    rk = Rk - (1 - DELTA)

    psi_share = BETA * fear / (2 * p.variance) * math.exp((MARGIN - 1) * z)  # of revenue
    psi_share /= 1 - BETA * (p.rho_z * (1 - K)) ** 2
    earned = MARGIN**2 * (1 + psi_share * K * p.variance)  # over y
    k_y = p.alpha * earned / rk
    i_y = (GROWTH - 1 + DELTA) * k_y
    lam_y = (GROWTH - BETA * p.habit) / (GROWTH - p.habit) / (1 - GOVERNMENT - i_y)
    H = (MARGIN * lam_y * (1 - p.alpha) * earned) ** (1 / (1 + p.phi))
    y = H * (math.exp(z) * k_y**p.alpha) ** (1 / (1 - p.alpha))
    k, lam, f, w = k_y * y, lam_y / y, y / math.exp(z), (1 - p.alpha) * earned * y / H
    Pd = lam_y / (1 - BETA * (1 - 1 / p.price_spell))
    v = lam * H * w / (1 - BETA * (1 - 1 / p.wage_spell))
    n, Z = k / LEVERAGE, cutoff * Rk / (1 - 1 / LEVERAGE)
    ones = ("U", "q", "p_star", "pi", "dispersion", "w_star", "pi_w", "zeta", "pi_lag")
    variables = {
        **{"y": y, "y_star": y, "k": k, "i": i_y * y, "c": (1 - GOVERNMENT - i_y) * y, "H": H},
        **{"f": f, "z": z, "worst": z, "estimate": estimate, "Sigma": p.variance},
        **{"lam": lam, "mu": lam, "psi": psi_share * MARGIN**2 * lam_y, "rk": rk, "R": R},
        **{"Pw": MARGIN, "Pn": MARGIN * Pd, "Pd": Pd, "v1": v, "v2": v, "w": w},
        **{"Rk": Rk, "cutoff": cutoff, "n": n, "Z": Z, "spread": Z - R},
        **{"Delta": p.wedge, "g": GOVERNMENT, "A": 0.0, "growth": 0.0, "growth_lag": 0.0},
        **dict.fromkeys(ones, 1.0),
    }
    transfer = GROWTH * n - SURVIVAL * (1 - contract(p, cutoff)[0]) * Rk * k
    return variables, {"noise": f * p.variance / K, "transfer": transfer}
