"""Ilut and Saijo's estimated economy: four shocks, three versions, and two policy experiments."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.base import caveats
from engine.base.arrays import Floats
from engine.base.settings import Choice, Settings, declare
from engine.companions.learning.parameters import (
    GOVERNMENT,
    RATIONAL,
    Estimates,
    LearningParameters,
)
from engine.companions.learning.published import OUTPUT
from engine.companions.learning.solution import System
from engine.experiments.study import Study

QUARTERS = 16
SHOCKS = {  # what each moves, and the sign that raises output
    "financial": ("Delta", -1),
    "technology": ("A", 1),
    "investment": ("zeta", 1),
    "monetary": ("R", -1),
}
ON_SPREAD = -5.0
"""The article's counterfactual weight on the spread in the policy rule."""

_VARIABLES = {"output": "y", "hours": "H", "investment": "i", "consumption": "c", "wage": "w"}


@dataclass(frozen=True, kw_only=True)
class LearningOptions(Settings):
    PREFIX = "learning_"

    shock: str = declare(
        "financial",
        Choice(
            label="Shock drawn",
            meaning="Each is one standard deviation, in the direction that raises output.",
            options={name: name.capitalize() for name in SHOCKS},
        ),
    )


@dataclass(frozen=True)
class Responses:
    responses: dict[str, dict[str, dict[str, Floats]]]
    """In percent, by shock, version and variable."""
    gaps: dict[str, dict[str, float]]
    """The largest distance from each published output curve, as a share of its peak."""
    spread_rule: dict[str, Floats]
    """Output after the financial shock, under each policy rule."""
    multiplier: dict[str, Floats]
    """dY/dG, after one shock to spending."""


def _respond(system: System, e: Estimates, shock: str) -> dict[str, Floats]:
    (shocked, sign), size = SHOCKS[shock], e.sizes[list(SHOCKS).index(shock)]
    path = system.response(shocked, sign * size, QUARTERS)
    return {name: path[symbol] for name, symbol in _VARIABLES.items()}


def _multiplier(system: System) -> Floats:
    path = system.response("g", 1.0, QUARTERS)
    return path["y"] / (GOVERNMENT * (path["g"] + path["y"]))


def _spread_rule(study: Study, e: Estimates, usual: System) -> dict[str, Floats]:
    leaning = System.of(replace(e, on_spread=ON_SPREAD))
    rules = {
        "estimated": usual,
        "responds": leaning,
        "same_uncertainty": leaning.with_uncertainty_of(usual),
    }
    solved = {name: system for name, system in rules.items() if system.is_determinate}
    if len(solved) < len(rules):
        study.warn(caveats.NO_SPREAD_RULE())
    return {name: _respond(system, e, "financial")["output"] for name, system in solved.items()}


def solve(study: Study) -> Responses:
    p = study.options(LearningParameters)
    versions = {
        "ambiguity": Estimates(p),
        "no_ambiguity": Estimates(replace(p, eta=0)),
        "rational": RATIONAL,
    }
    systems = {name: System.of(e) for name, e in versions.items()}
    responses = {
        shock: {name: _respond(systems[name], e, shock) for name, e in versions.items()}
        for shock in SHOCKS
    }
    gaps = {
        shock: {
            name: float(np.abs(responses[shock][name]["output"] - curve).max() / max(curve))
            for name, curve in curves.items()
        }
        for shock, curves in OUTPUT.items()
    }
    study.warn(caveats.UNCERTAINTY_NOT_PINNED())
    study.checks["root"] = root = systems["ambiguity"].root
    if root >= 1:
        study.warn(caveats.EXPLODES_IN_TRUTH(root=root))
    return Responses(
        responses,
        gaps,
        _spread_rule(study, versions["ambiguity"], systems["ambiguity"]),
        {name: _multiplier(systems[name]) for name in ("ambiguity", "no_ambiguity")},
    )


def run(study: Study) -> dict[str, Any]:
    parameters = study.options(LearningParameters).described()
    return vars(solve(study)) | {"published_output": OUTPUT, "parameters": parameters}
