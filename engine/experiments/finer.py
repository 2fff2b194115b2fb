"""Is it the grid? An experiment's main numbers, found again on the finer grid."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field

from engine.base import caveats
from engine.base.errors import InvalidInput
from engine.base.settings import Settings, Text, declare
from engine.experiments.study import CURRENT, Setup, Study
from engine.model.holders import solution_key

FINER = "On the finer grid"

Numbers = dict[str, float]


@dataclass(frozen=True, kw_only=True)
class CheckOptions(Settings):
    """Whether the main numbers are checked on the finer grid."""

    checked: str = declare(
        "",
        Text(
            label="Check on the finer grid",
            meaning="With “yes”, the main numbers are found again on the finer grid. A page's "
            "button names one economy instead, so that moving a slider starts no other check.",
            longest=16,
        ),
    )


@dataclass(frozen=True)
class Check:
    """The main numbers by name: `here`, on the chosen grid, and on the `finer` one."""

    here: Numbers = field(default_factory=dict)
    finer: Numbers = field(default_factory=dict)
    refusal: str = ""
    """Why there are no numbers, if the finer grid cannot take these settings."""


def economy_name(setup: Setup) -> str:
    """The value of `checked` that asks for a check of this economy, and of no other."""
    return hashlib.sha256(repr(solution_key(setup.parameters)).encode()).hexdigest()[:8]


def is_asked_for(setup: Setup) -> bool:
    """Whether the settings ask for a check, and there is a finer grid to check on."""
    asked = setup.options(CheckOptions).checked in ("yes", economy_name(setup))
    return asked and setup.parameters.grid != "finer"


def finer_check(study: Study, main_numbers: Callable[[Study], Numbers]) -> Check | None:
    """`main_numbers` on both grids, or None if no check is asked for.

    The study gains the finer grid's warnings, except those that it has of every grid. One about
    an economy or a missed target is of one grid, even if it has the same words on both.
    """
    if not is_asked_for(study):
        return None
    try:
        finer = study.beside({**study.values, "grid": "finer"})
        check = Check(main_numbers(study), main_numbers(finer))
    except InvalidInput as problem:
        return Check(refusal=str(problem))
    study.diagnostics[FINER] = finer.diagnostics[CURRENT]
    given = study.warnings
    for caveat in finer.caveats:
        if caveat.subject == CURRENT:
            study.warn(caveat.about(FINER))
        elif caveat.subject or caveat.kind.mark != "other" or str(caveat) not in given:
            study.warn(caveats.IN_WORDS(text=f"{FINER}: {caveat}"))
    return check
