"""One shock in the reduced model of Ilut and Saijo, with ambiguity and without."""

import dataclasses
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.base import caveats
from engine.base.arrays import Floats
from engine.base.settings import Choice, Settings, declare, number
from engine.companions.confidence.model import Feedback, Path
from engine.companions.confidence.parameters import ConfidenceParameters
from engine.experiments.study import Study

QUARTERS = 24

_LONG_RUN = 2000  # quarters, after which the shock is gone


@dataclass(frozen=True, kw_only=True)
class ConfidenceOptions(Settings):
    """The kind and the size of the shock."""

    PREFIX = "confidence_"

    shock: str = declare(
        "wedge",
        Choice(
            label="Shock to",
            meaning="A shock to technology changes output directly. A shock to hiring, such as one "
            "to demand or credit, changes only how much firms want to produce.",
            options={"wedge": "Hiring", "technology": "Technology"},
        ),
    )
    size: float = number(
        -5.0,
        "",
        "Size of the shock, %",
        "Its size in the first quarter. Below 0 it starts a slump.",
        (-50, 50, 1),
    )


@dataclass(frozen=True)
class Episode:
    """The reduced model's response to one shock, and the law of motion of its uncertainty."""

    feedback: Feedback
    paths: dict[str, Path]
    """The responses with "ambiguity", in its "linear" form, and with "no_ambiguity"."""
    variance: Floats
    next_variance: dict[str, Floats]
    """Next quarter's uncertainty Σ if there is no shock, at each of today's in `variance`."""


def episode(study: Study) -> Episode:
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
    return Episode(feedback, paths, grid, {n: one.quarter(grid, 0)[-1] for n, one in cases.items()})


def run(study: Study) -> dict[str, Any]:
    """The responses, the strength of the feedback behind them, and the parameters' sources."""
    found = episode(study)
    feedback = found.feedback
    return {
        **{name: getattr(feedback, name) for name in ("gain", "noise", "root", "multiplier")},
        "worst_case": feedback.worst_case(feedback.p.variance),
        "responses": found.paths,
        "learning": {"variance": found.variance, "next_variance": found.next_variance},
        "parameters": feedback.p.described(),
    }
