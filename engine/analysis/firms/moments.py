"""The moments that the 2021 paper and the 2026 article target (appendix B.4)."""

import itertools
import math
from collections.abc import Mapping

import numpy as np

from engine.analysis.firms.accounts import Accounts
from engine.analysis.firms.panel import Panel, dated
from engine.analysis.firms.published import targets_2026
from engine.analysis.firms.sample import CONSTANT, Sample
from engine.base.arrays import Flags, Floats

YEARS_2021, YEARS_2026 = 250, 6
YEARS_OF_TABLE_10 = 500
SERIES = ("error", "profit", "investment", "debt", "spread")

Moments = dict[str, float]


def moment_name(a: str, b: str) -> str:
    """The key for the covariance of two series, such as "cov_error_debt" or "var_debt"."""
    return f"var_{a}" if a == b else f"cov_{a}_{b}"


PAIRS = {moment_name(*pair): pair for pair in itertools.combinations_with_replacement(SERIES, 2)}


_WORDS = {
    "cov_error_growth_investment_growth": "Covariance of error growth and investment growth",
    "cov_error_growth_debt_growth": "Covariance of error growth and debt growth",
    "mean_spread": "Mean spread",
    "mean_default": "Default rate",
}


def describe(name: str, *, scaled: bool = False) -> str:
    """A moment's name in words: as a standard deviation or a correlation, if `scaled`."""
    if name in _WORDS:
        return _WORDS[name]
    kind, series = name.split("_", 1)
    if kind == "var":
        return f"{'Standard deviation' if scaled else 'Variance'} of {series.replace('_', ' ')}"
    return f"{'Correlation' if scaled else 'Covariance'} of {series.replace('_', ' and ')}"


def levels(accounts: Accounts, keep: Flags, **instead: Floats) -> Sample:
    """The sample of next year's error and this year's accounts, net of firm and year means.

    `keep` marks the firm-years to use, by [year of the sample, firm]. A series that is passed by
    name replaces the one in `accounts`.
    """
    series = vars(accounts) | instead
    dates = {name: dated(series[name], int(name == "error")) for name in SERIES}
    return Sample.of(dates, keep, firm_effects=True)


def differences(accounts: Accounts, keep: Flags, *linked: str) -> Sample:
    """The sample of the growth of errors after year t, and of the `linked` series before it.

    As in appendix B.5.2, the growth of the error e is (eₜ₊₁ + eₜ₊₂)/2 − eₜ, and that of a linked
    series x is xₜ₋₁ − (xₜ₋₂ + xₜ₋₃)/2. Only year means are removed.
    """
    error = accounts.error
    series = {"error": (dated(error, 1) + dated(error, 2)) / 2 - dated(error)}
    for name in linked:
        x = getattr(accounts, name)
        series[name] = dated(x, -1) - (dated(x, -2) + dated(x, -3)) / 2
    return Sample.of(series, keep, firm_effects=False)


def covariances(sample: Sample) -> Moments:
    """The 15 variances and covariances of the five `SERIES`, by `moment_name`."""
    return {name: sample.covariance(*pair) for name, pair in PAIRS.items()}


def macro_moments(panel: Panel) -> Moments:
    """The mean spread, the default rate and the variance of output growth, in fractions.

    The spread is the issue spread, with no cap. These moments come from the whole distribution of
    firms along the panel's macro history, and do not depend on the noise σπ.
    """
    spread, default, output = panel.aggregates("issue_spread", "default", "output")
    with np.errstate(divide="ignore", invalid="ignore"):  # a year in which no firm produces
        variance = np.log(dated(output) / dated(output, -1)).var()
    return {
        "mean_spread": float(dated(spread).mean()),
        "mean_default": float(dated(default).mean()),
        "var_output_growth": float(variance),
    }


def micro_2021(accounts: Accounts) -> Moments:
    """The 15 covariances of Table 4, by the conventions of the 2026 replication package."""
    return covariances(levels(accounts, accounts.with_capital()))


def micro_2021_text(accounts: Accounts) -> Moments:
    """The 15 covariances by the 2021 text: every firm-year with capital, defaults included."""
    return covariances(levels(accounts, accounts.with_capital(0, 0)))


def micro_2021_inferred(accounts: Accounts, panel: Panel) -> Moments:
    """The covariances of `micro_2021_text`, but with debt in levels and not over capital.

    That is nearer to the figures of Table 7, but contradicts the table's note.
    """
    return covariances(levels(accounts, accounts.with_capital(0, 0), debt=panel["new_debt"]))


def micro_2026(accounts: Accounts) -> Moments:
    """The firm-level moments that the 2026 article targets, in the order of its weights."""
    keep = accounts.with_capital()
    growth = differences(accounts, keep, "investment", "debt")
    found = {
        f"cov_error_growth_{name}_growth": growth.covariance("error", name)
        for name in ("investment", "debt")
    } | covariances(levels(accounts, keep))
    return {name: found[name] for name in targets_2026().data if name in found}


def objective(moments: Mapping[str, float]) -> float:
    """The 2026 article's distance from the data, (model − data)′ W (model − data)."""
    targets = targets_2026()
    gap = np.array([moments[name] - value for name, value in targets.data.items()])
    return float(gap @ targets.weights @ gap)


def scaled(moments: Mapping[str, float]) -> Moments:
    """The moments as Table 7 shows them: as standard deviations and correlations.

    The keys stay the same, and so do the means. A correlation with a constant series is NaN.
    """
    found = dict(moments)
    found |= {name: math.sqrt(value) for name, value in moments.items() if name.startswith("var")}
    for name, (a, b) in PAIRS.items():
        if a != b:
            first, second = found[f"var_{a}"], found[f"var_{b}"]
            varies = first > CONSTANT and second > CONSTANT
            found[name] = moments[name] / (first * second) if varies else math.nan
    return found
