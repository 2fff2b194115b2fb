"""How sure are the two headline results? Each is found again under every choice that matters.

The headlines are that a bad year hurts more after a boom, and that the model explains much of the
rise in spreads in 2008-09. The choices are the reading, the spread, the estimates, the grid, the
limit on restarts, the range of macro productivity, θ and whether wages move.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from engine.experiments import crisis
from engine.experiments.crisis_matching import match_spreads
from engine.experiments.crisis_targets import SPREADS, FitOptions, Targets
from engine.experiments.girf import READING
from engine.experiments.market_wages import with_market_wages
from engine.experiments.mechanism import is_the_estimate
from engine.experiments.nonlinearity import NonlinearityOptions, curve_of
from engine.experiments.study import CURRENT, Setup, Study
from engine.model.parameters import (
    AUTHORS_PROGRAM,
    BELIEFS,
    DEFAULT_PRESET,
    GRID_SIZES,
    LEVERS,
    Parameters,
    likely_range,
)

Changes = dict[str, str | float | None]

_AUTHORS_LIMITS: Changes = {n: AUTHORS_PROGRAM[n] for n in ("largest_start", "smallest_loan")}
_WIDTHS = {"narrow_range": 1.0, "wide_range": 1.6}


@dataclass(frozen=True)
class Headlines:
    """The headline numbers under one choice.

    `changes` are the settings that make the choice, where None restores a default.
    """

    changes: Changes
    gap: float
    """How many points further investment falls after a boom than after a slump."""
    unfitted: float
    """The percentage of the 2008-09 rise in the spread that the data's productivity gives."""
    fitted: float
    """The percentage of that rise that is explained when productivity is chosen to fit it."""
    after_boom: float
    """Investment's response to a bad year after a boom, in percent."""
    default: float
    """The fraction of firms that default in a year, in the long run."""
    warnings: list[str]


def choices(setup: Setup) -> dict[str, Changes]:
    """The changes of settings to try, by name: none at first, and then one choice at a time."""
    p, shared = setup.parameters, setup.shared
    reading = setup.options(NonlinearityOptions).reading
    found: dict[str, Changes] = {"current": {}}
    found |= {name: {"reading": name} for name in READING.options if name != reading}
    spread = "issue" if shared.spread == "rollover" else "rollover"
    found[spread] = {"spread": spread}
    preset = "aer2026" if shared.preset == DEFAULT_PRESET else DEFAULT_PRESET
    economy = [name for name in Parameters.declared() if name not in ("grid", *GRID_SIZES, *LEVERS)]
    found[preset] = {"preset": preset, **dict.fromkeys(economy)}
    grid = "fine" if p.grid == "paper" else "paper"
    found[grid] = {"grid": grid, "n_a": None}
    if p.in_force("largest_start") != _AUTHORS_LIMITS["largest_start"]:
        found["large_restarts"] = _AUTHORS_LIMITS
    found |= {name: {"width_a": width} for name, width in _WIDTHS.items() if width != p.width_a}
    if is_the_estimate(p):
        for end, theta in zip(("low_theta", "high_theta"), likely_range("theta"), strict=True):
            found[end] = {"theta": theta, **dict.fromkeys(BELIEFS)}
    return found | {"market_wages": {}}


def _headlines(study: Study, name: str, changes: Changes) -> Headlines:
    values = {**study.values, **changes}
    there = study.beside({setting: v for setting, v in values.items() if v is not None})
    solution = there.current()
    if name == "market_wages":
        solution = with_market_wages(there, solution, CURRENT)
    spread = there.shared.spread_name
    curve = curve_of(there, solution)
    targets = Targets(spread_noise=there.options(FitOptions).spread_noise)
    rise = crisis.changes(crisis.observed_path(there, solution), spread)[-1]
    return Headlines(
        changes,
        gap=curve[0] - curve[-1],
        unfitted=100 * rise / (SPREADS[-1] - SPREADS[-2]),
        fitted=100 * match_spreads(solution.economy, targets, spread)[-1].share_explained,
        after_boom=curve[-1],
        default=solution.economy.aggregate("default", solution.economy.usual_year),
        warnings=[warning.removeprefix(f"{CURRENT}: ") for warning in there.warnings],
    )


def stages(study: Study) -> Iterator[dict[str, Headlines]]:
    """The headlines under each of the `choices` by its name, with one more at each stage."""
    study.current()
    found: dict[str, Headlines] = {}
    for name, changes in choices(study).items():
        yield (found := found | {name: _headlines(study, name, changes)})


def rows(data: dict[str, Any]) -> list[dict[str, Any]]:
    """A row for each choice, with the settings that it gives and its own warnings as text."""

    def as_text(changes: Changes, warnings: list[str], **numbers: float) -> dict[str, Any]:
        given = (f"{name}={value}" for name, value in changes.items() if value is not None)
        return {"changes": " ".join(given), **numbers, "warnings": " ".join(warnings)}

    return [{"name": name} | as_text(**found) for name, found in data.items()]
