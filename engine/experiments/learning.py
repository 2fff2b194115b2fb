"""Ilut and Saijo's estimated economy: four shocks, three versions, and two policy experiments."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from engine.base import caveats
from engine.base.arrays import Floats
from engine.base.settings import Settings, choice
from engine.companions.learning.parameters import RATIONAL, Estimates, LearningParameters
from engine.companions.learning.published import OUTPUT
from engine.companions.learning.responses import SHOCKS, multiplier, outputs, respond
from engine.companions.learning.rounding import Band, bands
from engine.companions.learning.solution import System
from engine.experiments.study import Study

ON_SPREAD = -5.0
"""The article's counterfactual weight on the spread in the policy rule."""

VERSIONS = {"ambiguity": "Ambiguity", "no_ambiguity": "No ambiguity", "rational": "Rational"}

_VARIANCES = (0.01, 0.05, 0.1, 0.2, 0.3, 0.35, 0.4, 0.43, 0.46, 0.48, 0.5, 0.52, 0.54, 0.57, 0.6)


@dataclass(frozen=True, kw_only=True)
class LearningOptions(Settings):
    """The shock whose responses are drawn."""

    PREFIX = "learning_"

    shock: str = choice(
        "financial",
        "Shock drawn",
        "Each shock is of a typical size, one standard deviation, and is good news for output.",
        {name: name.capitalize() for name in SHOCKS},
    )


@dataclass(frozen=True, kw_only=True)
class RoundingOptions(Settings):
    """The version of the model for which the effect of rounding is drawn."""

    PREFIX = "learning_"

    rounded: str = choice(
        "ambiguity",
        "Rounding shown for",
        "The version whose printed estimates are moved within their last digit.",
        VERSIONS,
    )


@dataclass(frozen=True)
class Rounding:
    """How far the rounding of the printed estimates can move one response of output."""

    band: Band
    gap_left: float | None
    """The largest distance from the band to the published curve, if there is one, as in `gaps`."""


@dataclass(frozen=True)
class Responses:
    """The responses of the three `VERSIONS` of the model, and the two policy experiments."""

    responses: dict[str, dict[str, dict[str, Floats]]]
    """The responses in percent, by shock, version and variable, each an array by [quarter]."""
    gaps: dict[str, dict[str, float]]
    """The largest distance from each published output curve, as a share of its peak."""
    zero_risk_variance: float
    """Firms' uncertainty Σ where the economy really rests. The article's Table 1 prints 0.01."""
    spread_rule: dict[str, Floats]
    """Output after the financial shock under each policy rule, in percent, by [quarter]."""
    multiplier: dict[str, Floats]
    """The multiplier dY/dG after one shock to spending, by version and [quarter]."""
    parameters: dict[str, Any]
    published_output: Mapping[str, Mapping[str, tuple[float, ...]]]
    peaks_by_variance: dict[str, Floats] = field(default_factory=dict)
    rounding: dict[str, dict[str, Rounding]] = field(default_factory=dict)
    """What rounding could do to output's response, by shock and version."""


def _versions(p: LearningParameters) -> dict[str, Estimates]:
    return {
        "ambiguity": Estimates(p),
        "no_ambiguity": Estimates(replace(p, eta=0)),
        "rational": RATIONAL,
    }


def _gap(ours: Floats, published: tuple[float, ...]) -> float:
    return float(np.abs(ours - published).max() / max(published))


def _spread_rule(study: Study, e: Estimates, usual: System) -> dict[str, Floats]:
    leaning = System.of(replace(e, on_spread=ON_SPREAD))
    rules = {"estimated": usual, "responds": leaning}
    if e.p.eta:
        rules["same_confidence"] = leaning.with_confidence_of(usual)
    solved = {name: system for name, system in rules.items() if system.is_determinate}
    if len(solved) < len(rules):
        study.warn(caveats.NO_SPREAD_RULE())
    return {name: respond(system, e, "financial")["output"] for name, system in solved.items()}


def solve(study: Study) -> Responses:
    """Solve the three versions, and find their responses and their gaps to the published ones."""
    p = study.options(LearningParameters)
    versions = _versions(p)
    systems = {name: System.of(e) for name, e in versions.items()}
    responses = {
        shock: {name: respond(systems[name], e, shock) for name, e in versions.items()}
        for shock in SHOCKS
    }
    gaps = {
        shock: {name: _gap(responses[shock][name]["output"], curve) for name, curve in of.items()}
        for shock, of in OUTPUT.items()
    }
    study.warn(caveats.UNCERTAINTY_NOT_PRINTED())
    study.checks["root"] = root = systems["ambiguity"].root
    if root >= 1:
        study.warn(caveats.EXPLODES_IN_TRUTH(root=root))
    return Responses(
        responses,
        gaps,
        systems["ambiguity"].zero_risk_variance,
        _spread_rule(study, versions["ambiguity"], systems["ambiguity"]),
        {name: multiplier(systems[name]) for name in ("ambiguity", "no_ambiguity")},
        p.described(),
        OUTPUT,
    )


def rounding(p: LearningParameters, shock: str, version: str) -> Rounding:
    """The band of output's response to `shock` in `version`, over the estimates' last digits."""
    band, curve = bands(_versions(p)[version])[shock], OUTPUT[shock].get(version)
    return Rounding(band, _gap(np.clip(curve, band.low, band.high), curve) if curve else None)


def peaks_by_variance(p: LearningParameters) -> dict[str, Floats]:
    """The peak of output's response to each shock, in percent, at each Σ under "variance".

    A peak is NaN where the solution is not unique.
    """
    variances = sorted({*_VARIANCES, p.variance})
    peaks = [outputs(Estimates(replace(p, variance=v))).max(axis=1) for v in variances]
    return {"variance": np.array(variances), **dict(zip(SHOCKS, np.transpose(peaks), strict=True))}


def stages(study: Study) -> Iterator[Responses]:
    """The responses, and then how much of their gaps Σ and rounding could explain."""
    p = study.options(LearningParameters)
    yield (found := solve(study))
    by_shock = {s: {version: rounding(p, s, version) for version in VERSIONS} for s in SHOCKS}
    yield replace(found, peaks_by_variance=peaks_by_variance(p), rounding=by_shock)
