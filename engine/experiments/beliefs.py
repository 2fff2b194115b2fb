"""Diagnostic expectations in closed form (section 3; appendices A.7 and B.6). Nothing is solved.

The pictures follow one firm's log TFP, except the wedge, which is about the aggregate.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from engine.arrays import Floats
from engine.parameters import Parameters
from engine.settings import Count, Number, Settings, declare
from engine.study import Study

PATH_YEARS, BOND_YEARS = 20, 8


@dataclass(frozen=True, kw_only=True)
class BeliefOptions(Settings):
    surprise: float = declare(
        1.0,
        Number(
            label="News, in sd",
            meaning="The surprise in a firm's TFP, for the densities and the bond.",
            low=-2,
            high=2,
            step=0.25,
        ),
    )
    bond_risk: float = declare(
        5.0,
        Number(
            label="Bond's default risk, %",
            meaning="The toy bond's chance of default with TFP at its mean and no news.",
            low=0.5,
            high=20,
            step=0.5,
        ),
    )
    path_seed: int = declare(
        1, Count(label="Path number", meaning="Which random path of TFP to draw.", low=1, high=100)
    )


def level(rho: float, news: Floats) -> Floats:
    """x_t = ρx_{t−1} + ε_t, starting from the mean."""
    x = np.array(news, float)
    for year in range(1, x.size):
        x[year] += rho * x[year - 1]
    return x


def forecast(rho: float, theta: float, x: Any, news: Any) -> Any:
    """E^θ x′ = ρ(x + θε). Equation (4)."""
    return rho * (x + theta * news)


def error_covariance(rho: float, sigma: float, theta: float) -> float:
    """cov(x′ − E^θ x′, x) = −θρσ²."""
    return -theta * rho * sigma**2


def equivalent_persistence(rho: float, theta: Any) -> Any:
    """The perceived ρ that would give the same `error_covariance`. Appendix B.6."""
    return rho * (1 + theta * (1 - rho**2))


def log_wedge(p: Parameters, news: Any) -> Any:
    """The frictionless firm's log investment wedge, less its constant. 2025, equation (26)."""
    return -p.rho_a / (1 - p.nu) * p.theta_firm_macro * news


@dataclass(frozen=True)
class Densities:
    """Next year's log TFP, after one piece of news."""

    log_tfp: Floats
    mean: dict[str, float]
    density: dict[str, Floats]


@dataclass(frozen=True)
class Path:
    """Each forecast was made a year before the `log_tfp` beside it. An error is TFP less it."""

    year: Floats
    log_tfp: Floats
    forecast: dict[str, Floats]
    error: dict[str, Floats]
    error_covariance: dict[str, float]


@dataclass(frozen=True)
class Bond:
    """Section 3.2, with one piece of news in year 0. Rates are fractions."""

    year: Floats
    spread: dict[str, Floats]
    excess_return: dict[str, Floats]
    """What lenders will earn on average, under the true probabilities."""


def _thetas(p: Parameters) -> dict[str, float]:
    return {"firms": p.theta_firm_micro, "lenders": p.theta_lender_micro, "rational": 0.0}


def densities(p: Parameters, surprise: float) -> Densities:
    news, x = surprise * p.sigma_z, p.sigma_z * np.linspace(-4, 4, 161) * (1 + abs(surprise) / 2)
    x += p.rho_z * news
    mean = {who: forecast(p.rho_z, theta, news, news) for who, theta in _thetas(p).items()}
    scale = p.sigma_z * np.sqrt(2 * np.pi)
    curves = {who: np.exp(-(((x - m) / p.sigma_z) ** 2) / 2) / scale for who, m in mean.items()}
    return Densities(x, mean, curves)


def path(p: Parameters, seed: int, years: int = PATH_YEARS) -> Path:
    news = p.sigma_z * np.random.default_rng(seed).standard_normal(years + 1)
    x, thetas = level(p.rho_z, news), _thetas(p)
    forecasts = {who: forecast(p.rho_z, theta, x, news)[:-1] for who, theta in thetas.items()}
    return Path(
        np.arange(1.0, years + 1),
        x[1:],
        forecasts,
        {who: x[1:] - made for who, made in forecasts.items()},
        {who: error_covariance(p.rho_z, p.sigma_z, theta) for who, theta in thetas.items()},
    )


def bond(p: Parameters, surprise: float, risk: float) -> Bond:
    """The firm defaults when log TFP falls below the threshold that `risk` implies."""
    year = np.arange(-1.0, BOND_YEARS)
    news = surprise * p.sigma_z * (year == 0)
    x, threshold = level(p.rho_z, news), p.sigma_z * ndtri(risk)
    repaid = {  # one less equation (5)
        who: ndtr((forecast(p.rho_z, _thetas(p)[who], x, news) - threshold) / p.sigma_z)
        for who in ("lenders", "rational")
    }
    return Bond(
        year,
        {who: 1 / chance - 1 for who, chance in repaid.items()},
        {who: repaid["rational"] / chance - 1 for who, chance in repaid.items()},
    )


def run(study: Study) -> dict[str, Any]:
    p, options = study.parameters, study.options(BeliefOptions)
    return {
        "densities": densities(p, options.surprise),
        "path": path(p, options.path_seed),
        "bond": bond(p, options.surprise, options.bond_risk / 100),
        "wedge_elasticity": log_wedge(p, 1.0),
        "equivalent_persistence": {
            "micro": equivalent_persistence(p.rho_z, p.theta_firm_micro),
            "macro": equivalent_persistence(p.rho_a, p.theta_firm_macro),
        },
    }
