"""One shock in the reduced model of Ilut and Saijo, with ambiguity and without."""

import dataclasses
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.base import caveats
from engine.base.settings import Settings, choice, number
from engine.companions.confidence.model import Feedback, Path
from engine.companions.confidence.parameters import ConfidenceParameters
from engine.experiments.study import Study

QUARTERS = 24

_LONG_RUN = 2000  # quarters, after which the shock is gone


@dataclass(frozen=True, kw_only=True)
class ConfidenceOptions(Settings):
    """The kind and the size of the shock."""

    PREFIX = "confidence_"

    shock: str = choice(
        "wedge",
        "Shock to",
        "A shock to technology changes output directly. A shock to hiring, such as one "
        "to demand or credit, changes only how much firms want to produce.",
        {"wedge": "Hiring", "technology": "Technology"},
    )
    size: float = number(
        -5.0,
        "",
        "Size of the shock, %",
        "Its size in the first quarter. Below 0 it starts a slump.",
        (-50, 50, 1),
    )


@dataclass(frozen=True, kw_only=True)
class Episode:
    """The reduced model's response to one shock, and the feedback behind it.

    `Feedback` describes the single numbers, which are those of the steady state.
    """

    gain: float
    noise: float
    memory: float
    root: float
    multiplier: float
    worst_case: float
    responses: dict[str, Path]
    """The responses with "ambiguity", in its "linear" form, and with "no_ambiguity"."""
    learning: dict[str, Any]
    """Next quarter's uncertainty Σ with no shock, "next_variance", at each "variance" of today."""
    parameters: dict[str, Any]


def run(study: Study) -> Episode:
    """The responses to the chosen shock, with a warning if the economy never returns to normal."""
    p, options = study.options(ConfidenceParameters), study.options(ConfidenceOptions)
    study.warn(caveats.TEACHING_MODEL())
    feedback, certain = Feedback(p), Feedback(dataclasses.replace(p, eta=0))
    impulse = options.size / 100 * p.persistence ** np.arange(QUARTERS)
    shocks = (impulse, 0 * impulse) if options.shock == "technology" else (0 * impulse, impulse)
    paths = {
        "ambiguity": feedback.path(*shocks),
        "linear": feedback.linear_path(*shocks),
        "no_ambiguity": certain.path(*shocks),
    }
    variance = p.variance
    for quarter in range(_LONG_RUN):
        *_, variance = feedback.quarter(variance, impulse[0] * p.persistence**quarter)
    if not (returns := abs(variance / p.variance - 1) < 0.01):
        study.warn(caveats.NO_RETURN(quarters=_LONG_RUN, variance=variance, usual=p.variance))
    study.checks |= {"root": feedback.root, "returns_to_steady_state": returns}
    grid = np.linspace(0, 3 * p.variance, 61)
    cases = {"ambiguity": feedback, "no_ambiguity": certain}
    following = {name: one.quarter(grid, 0)[-1] for name, one in cases.items()}
    return Episode(
        gain=feedback.gain,
        noise=feedback.noise,
        memory=feedback.memory,
        root=feedback.root,
        multiplier=feedback.multiplier,
        worst_case=feedback.worst_case(p.variance),
        responses=paths,
        learning={"variance": grid, "next_variance": following},
        parameters=p.described(),
    )
