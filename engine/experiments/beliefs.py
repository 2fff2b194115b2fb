"""Beliefs in closed form (section 3; appendices A.7 and B.6). Nothing is solved.

The results follow x, the log of one firm's productivity (TFP), except the wedge, which is about the
whole economy. Most are given for three forecasters: "firms", "lenders" and "rational".
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtri

from engine.base.arrays import Floats
from engine.base.settings import Settings, count, number
from engine.experiments.study import Study
from engine.model.discretisation import Process
from engine.model.distributions import Distribution
from engine.model.holders import Held, belief_caveats, held
from engine.model.parameters import Parameters
from engine.model.primitives import processes

PATH_YEARS, BOND_YEARS = 20, 8

_WORTHLESS = 1e-12  # a chance of repayment that keeps the spread finite


@dataclass(frozen=True, kw_only=True)
class BeliefOptions(Settings):
    """The news, the bond and the random history with which beliefs are illustrated."""

    surprise: float = number(
        1.0,
        "",
        "News, in standard deviations",
        "This year's surprise in one firm's productivity. Below 0, the news is bad.",
        (-2, 2, 0.25),
    )
    bond_risk: float = number(
        5.0,
        "",
        "Bond's default risk, %",
        "The chance that the simple bond is not repaid, in a year when the firm's "
        "productivity is at its mean and there is no news.",
        (0.5, 20, 0.5),
    )
    path_seed: int = count(
        1, "Random history", "Each number gives the firm another history of luck.", (1, 100, 1)
    )


def level(rho: float, news: Floats) -> Floats:
    """Log productivity by [year], xₜ = ρxₜ₋₁ + εₜ, when `news` arrives at a firm at its mean."""
    x = np.array(news, float)
    for year in range(1, x.size):
        x[year] += rho * x[year - 1]
    return x


def error_moments(true: Process, belief: Held) -> tuple[float, float]:
    """The covariance of the forecast error x′ − Êx′ with x, and the error's slope on the news.

    Ê is the expectation under `belief`. Under diagnostic beliefs the two are −θρσ² and −θρ. The
    quadrature is exact for linear rules.
    """
    points, weights = np.polynomial.hermite_e.hermegauss(9)
    before, news = np.meshgrid(true.sigma * points / np.sqrt(1 - true.rho**2), true.sigma * points)
    x, weights = true.rho * before + news, np.outer(weights, weights) / weights.sum() ** 2
    error = true.rho * x - belief.forecast(true, x, news).mean()
    return float((weights * error * x).sum()), float((weights * error * news).sum() / true.sigma**2)


def equivalent_persistence(rho: float, theta: Any) -> Any:
    """The persistence ρ(1 + θ(1 − ρ²)) that an extrapolator must believe in to mimic θ.

    With that belief, forecast errors covary with x as diagnostic ones do (appendix B.6).
    """
    return rho * (1 + theta * (1 - rho**2))


def firms_persistence(p: Parameters) -> dict[str, float]:
    """The believed persistence that would mimic firms' errors, for "macro" and for "micro".

    This is `equivalent_persistence` for whatever rule of belief firms hold.
    """
    found = {}
    for level, true in zip(("macro", "micro"), processes(p), strict=True):
        covariance, _ = error_moments(true, held(p, f"theta_firm_{level}"))
        found[level] = true.rho - covariance * (1 - true.rho**2) / true.sigma**2
    return found


def log_wedge(p: Parameters, news: Any) -> Any:
    """The log investment wedge of a firm without frictions after `news`, less that with no news.

    The news is a shock to log A, which was at its mean. Under diagnostic beliefs the result is
    −ρθε/(1 − ν), which is equation (26) of the 2025 appendix.
    """
    macro, _ = processes(p)

    def excess(x: Any) -> Any:
        return held(p, "theta_firm_macro").forecast(macro, x, x).mean() - macro.rho * x

    return (excess(0.0) - excess(news)) / (1 - p.nu)


@dataclass(frozen=True)
class Densities:
    """What each forecaster expects of next year's log productivity, after one piece of news.

    Each `density` is given at the levels `log_tfp`.
    """

    log_tfp: Floats
    mean: dict[str, float]
    density: dict[str, Floats]


@dataclass(frozen=True)
class Path:
    """One firm's log productivity by [year], with each forecaster's forecasts and errors.

    Each forecast was made a year before the `log_tfp` beside it, and an error is the outcome less
    the forecast. The last two fields are the exact `error_moments`, and not those of this sample.
    """

    year: Floats
    log_tfp: Floats
    forecast: dict[str, Floats]
    error: dict[str, Floats]
    error_covariance: dict[str, float]
    error_on_news: dict[str, float]


@dataclass(frozen=True)
class Bond:
    """The one-year bond of section 3.2, by [year], with one piece of news in year 0.

    Rates are fractions, and are given for the current "lenders" and for "rational" ones.
    """

    year: Floats
    spread: dict[str, Floats]
    excess_return: dict[str, Floats]
    """What lenders will earn on average, under the true probabilities."""


def _micro_beliefs(p: Parameters) -> dict[str, Held]:
    sides = {f"{side}s": held(p, f"theta_{side}_micro") for side in ("firm", "lender")}
    return sides | {"rational": Held()}


def _forecasts(p: Parameters, x: Any, news: Any) -> dict[str, Distribution]:
    _, micro = processes(p)
    return {who: belief.forecast(micro, x, news) for who, belief in _micro_beliefs(p).items()}


def densities(p: Parameters, surprise: float) -> Densities:
    """The forecasts for a firm that was at its mean, after news of `surprise` times σz."""
    news, x = surprise * p.sigma_z, p.sigma_z * np.linspace(-4, 4, 161) * (1 + abs(surprise) / 2)
    x += p.rho_z * news
    forecasts = _forecasts(p, news, news)
    mean = {who: float(forecast.mean()) for who, forecast in forecasts.items()}
    return Densities(x, mean, {who: forecast.pdf(x) for who, forecast in forecasts.items()})


def path(p: Parameters, seed: int, years: int = PATH_YEARS) -> Path:
    """A random history of one firm's log productivity, with the forecasts made along it."""
    news = p.sigma_z * np.random.default_rng(seed).standard_normal(years + 1)
    x, (_, micro) = level(p.rho_z, news), processes(p)
    forecasts = {who: forecast.mean()[:-1] for who, forecast in _forecasts(p, x, news).items()}
    moments = {who: error_moments(micro, belief) for who, belief in _micro_beliefs(p).items()}
    return Path(
        np.arange(1.0, years + 1),
        x[1:],
        forecasts,
        {who: x[1:] - made for who, made in forecasts.items()},
        {who: covariance for who, (covariance, _) in moments.items()},
        {who: slope for who, (_, slope) in moments.items()},
    )


def bond(p: Parameters, surprise: float, risk: float) -> Bond:
    """A simple bond's spread and mean return, around news of `surprise` standard deviations.

    The bond pays nothing if log productivity falls below a threshold. `risk` is the probability of
    that, as a fraction, for a firm at its mean with no news.
    """
    year = np.arange(-1.0, BOND_YEARS)
    news = surprise * p.sigma_z * (year == 0)
    forecasts, threshold = _forecasts(p, level(p.rho_z, news), news), p.sigma_z * ndtri(risk)
    repaid = {  # one less equation (5)
        who: np.maximum(1 - forecasts[who].cdf(threshold), _WORTHLESS)
        for who in ("lenders", "rational")
    }
    return Bond(
        year,
        {who: 1 / probability - 1 for who, probability in repaid.items()},
        {who: repaid["rational"] / probability - 1 for who, probability in repaid.items()},
    )


@dataclass(frozen=True)
class Illustrations:
    """Every closed-form illustration of the current beliefs."""

    densities: Densities
    path: Path
    bond: Bond
    wedge_elasticity: float
    equivalent_persistence: dict[str, float]


def run(study: Study) -> Illustrations:
    """The illustrations, for the news, the bond and the history that were chosen."""
    p, options = study.parameters, study.options(BeliefOptions)
    study.warn(*belief_caveats(p))
    return Illustrations(
        densities(p, options.surprise),
        path(p, options.path_seed),
        bond(p, options.surprise, options.bond_risk / 100),
        log_wedge(p, 1.0),
        firms_persistence(p),
    )
