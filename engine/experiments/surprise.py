"""What if something other than productivity changes, unexpectedly and for a known time?

This is the project's extension. docs/model/surprises.md defines it.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from engine.analysis.forecast_range import cut_off
from engine.analysis.steering import OutOfReach
from engine.analysis.surprises import Followed, Levels, Start, follow
from engine.base import caveats
from engine.base.caveats import Caveat
from engine.base.settings import Choice, Count, Number, Settings, declare
from engine.base.tables import stacked
from engine.experiments.girf import Responses, along_years, gaps
from engine.experiments.study import CURRENT, Setup, Study
from engine.model.changes import Changes, changed
from engine.model.discretisation import Process
from engine.model.holders import belief_caveats, explosive, made_rational, solution_key
from engine.model.parameters import BELIEFS, Parameters
from engine.model.primitives import narrowest_sd
from engine.solver.economy import AGGREGATES
from engine.solver.motion import Year
from engine.solver.solution import Solution

BOOM, BAD_YEAR = 1.5, 0.5
"""Mean log A in the boom year and in the bad year after it, in standard deviations of a shock."""

MOMENTS = {"calm": "Calm", "boom": "Boom", "bust": "Bust"}
RATE_RISE = "Risk-free rate: +0.01"

WHAT = Changes(
    label="What changes",
    meaning="The name or the symbol of any slider, a colon, and its new value, as in “r: 0.05”. "
    "“r: +0.01” adds to the usual value, and “σz: x1.5” multiplies it. Commas join changes.",
    longest=400,
)
SIZE = Number(
    label="Size",
    meaning="A multiple of the change. At 2 it is twice as large, and at −1 it goes the other way.",
    low=-1,
    high=3,
    step=0.25,
)
YEARS = Count(
    label="Years",
    meaning="How long it lasts. Nobody expects it, but everyone then knows when it will end.",
    low=1,
    high=10,
)
WHEN = Choice(
    label="When it comes",
    meaning="In an ordinary year; in a boom, which is a year of very good news that a bad year "
    "follows; or in the bust, which is that bad year. This chooses the one that is drawn.",
    options=MOMENTS,
)

YEARS_AFTER = 6
_LEAST_KEPT = 0.8  # of the variance of shocks, against what the long run keeps


@dataclass(frozen=True, kw_only=True)
class SurpriseOptions(Settings):
    """What changes, by how much, for how long, and at which moment of the cycle."""

    surprise: str = declare(RATE_RISE, WHAT)
    size: float = declare(1.0, SIZE)
    years: int = declare(1, YEARS)
    when: str = declare("boom", WHEN)


@dataclass(frozen=True)
class Surprise:
    """A list of changes, as `engine.model.changes` reads it, with its length and its size."""

    changes: str
    years: int = 1
    size: float = 1.0

    def during(self, setup: Setup, *, rational: bool = False) -> tuple[Parameters, list[Caveat]]:
        """The parameters while it lasts, with any caveats. The benchmark stays rational."""
        usual = setup.rational if rational else setup.parameters
        found, held = changed(usual, self.changes, self.size)
        return made_rational(found, *BELIEFS) if rational else found, held


@dataclass(frozen=True)
class Effects:
    """What a surprise does to one economy."""

    at: dict[str, Responses]
    """The gap that it makes, at each of the `MOMENTS`."""
    cycle: Responses
    """The boom and the bust without it, against the long-run means."""
    caveats: list[Caveat]


def _starts(solution: Solution, sigma: float) -> tuple[dict[str, Start], list[Year]]:
    """The moments that productivity's range can reach, and their steered years."""
    economy = solution.economy
    calm, boom = Start(economy.ergodic), Start(economy.ergodic, (BOOM * sigma, BAD_YEAR * sigma))
    try:
        good = boom.year(0, economy.ergodic, economy)
    except OutOfReach:
        return {"calm": calm}, []
    bust = Start(economy.push(*good), boom.log_a[1:])
    years = [good, bust.year(0, bust.distribution, economy)]
    return {"calm": calm, "boom": boom, "bust": bust}, years


def _by_year(
    path: Sequence[Levels], base: Sequence[Levels], usual: Levels, names: Sequence[str]
) -> Responses:
    return along_years([gaps(*pair, usual, names) for pair in zip(path, base, strict=True)])


def _variance_kept(usual: Process, during: Process, years: int) -> float:
    """The share of the variance of the last shock under `during` that the nodes can hold."""
    before = usual.stationary @ np.linalg.matrix_power(during.truth, years - 1)
    return float(before @ (during.truth * during.news**2).sum(axis=1)) / during.sigma**2


def _limits_of_the_grid(
    solution: Solution, during: Parameters, years: int, found: Followed
) -> list[Caveat]:
    """Where the long run's nodes do not suit the surprise, although they suit the long run."""
    usual, diagnostics = solution.model, solution.diagnostics
    model, (bottom, top, top_debt) = usual.under(during, lags_of=usual), found.on_edges
    worse = replace(
        diagnostics,
        bottom_capital_mass=diagnostics.bottom_capital_mass + bottom,
        top_capital_mass=diagnostics.top_capital_mass + top,
        top_debt_mass=diagnostics.top_debt_mass + top_debt,
        tfp_step=model.micro.step / narrowest_sd(during, model.micro),
        macro_step=model.macro.step / model.macro.sigma,
    )
    known = {caveat.kind for caveat in diagnostics.caveats}
    limits = [caveat for caveat in worse.caveats if caveat.kind not in known]
    for whose, before, now in (
        ("a firm's", usual.micro, model.micro),
        ("the economy's", usual.macro, model.macro),
    ):
        kept = _variance_kept(before, now, years)
        if kept < _LEAST_KEPT * _variance_kept(before, before, 1):
            limits.append(caveats.SHOCKS_TOO_WIDE(whose=whose, kept=kept))
    return limits


def _effects(
    solution: Solution,
    during: Parameters,
    years: int,
    sigma: float,
    names: Sequence[str],
    horizon: int,
) -> Effects:
    starts, steered = _starts(solution, sigma)
    found = follow(solution, during, years, starts, horizon, names)
    unknown = [dict.fromkeys(found.usual, math.nan)] * horizon
    otherwise = {when: found.otherwise.get(when, unknown) for when in MOMENTS}
    at = {
        when: _by_year(found.surprised.get(when, unknown), otherwise[when], found.usual, names)
        for when in MOMENTS
    }
    cycle = _by_year(otherwise["boom"], [found.usual] * horizon, found.usual, names)
    limits = _limits_of_the_grid(solution, during, years, found)
    reach = cut_off(solution.model, steered) if steered else [caveats.SHOCKS_OFF_GRID()]
    return Effects(at, cycle, [*(limit.about("during the surprise") for limit in limits), *reach])


def effects(
    study: Study,
    surprise: Surprise,
    *,
    rational: bool = False,
    names: Sequence[str] = AGGREGATES,
    years_after: int = YEARS_AFTER,
) -> Effects:
    """The effects of `surprise` on the current economy, or on its benchmark if `rational`.

    The boom is of the current economy's σ in both, so that they compare. The result is remembered.
    """
    during, held = surprise.during(study, rational=rational)
    solution = study.benchmark() if rational else study.current()
    sigma, horizon = study.parameters.sigma_a, surprise.years + years_after
    label = study.shared.benchmark_label if rational else CURRENT

    def measure() -> Effects:
        study.report("Following the surprise", 0.9)
        return _effects(solution, during, surprise.years, sigma, names, horizon)

    economies = (*solution_key(solution.parameters).values(), *solution_key(during).values())
    key = ("surprise", *economies, surprise.years, sigma, horizon, *names)
    found = study.memory.recall(key, measure)
    named = (c.about(f"{label}, {c.subject}") if c.subject else c for c in found.caveats)
    return replace(found, caveats=[*held, *named, *belief_caveats(during), *explosive(during)])


@dataclass(frozen=True)
class Surprised:
    """The responses of the current economy and of its benchmark, by moment."""

    current: dict[str, Responses]
    rational: dict[str, Responses] = field(default_factory=dict)
    cycle: dict[str, Responses] = field(default_factory=dict)
    """The boom and the bust with no surprise, in the "current" and the "rational" economy."""


def both_economies(
    study: Study, surprise: Surprise, names: Sequence[str] = AGGREGATES
) -> Iterator[Surprised]:
    """The effects of `surprise` on the current economy, and then on its benchmark too."""
    if solution_key(surprise.during(study)[0]) == solution_key(study.parameters):
        study.warn(caveats.NO_SURPRISE())
    ours = effects(study, surprise, names=names)
    study.warn(*ours.caveats)
    yield Surprised(ours.at, cycle={"current": ours.cycle})
    theirs = effects(study, surprise, rational=True, names=names)
    study.warn(*theirs.caveats)
    yield Surprised(ours.at, theirs.at, {"current": ours.cycle, "rational": theirs.cycle})


def stages(study: Study) -> Iterator[Surprised]:
    """The effects of the surprise that the study's settings describe."""
    options = study.options(SurpriseOptions)
    return both_economies(study, Surprise(options.surprise, options.years, options.size))


def rows(data: dict[str, Any]) -> list[dict[str, Any]]:
    """A row for each economy, moment and year."""
    return stacked({name: stacked(data[name], "when") for name in data["cycle"]}, "economy")
