"""A surprise beside the usual ones, which tell whether a boom is fragile to everything."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from engine.base.settings import Settings, declare
from engine.experiments.finer import Check, Numbers, finer_check
from engine.experiments.study import Setup, Study
from engine.experiments.surprise import (
    RATE_RISE,
    SIZE,
    WHAT,
    WHEN,
    YEARS,
    Effects,
    Surprise,
    Surprised,
    both_economies,
    effects,
)

USUAL = {
    "rates": RATE_RISE,
    "crunch": "Lenders' premium: +0.01",
    "equity": "Equity cost, per unit: +0.3",
    "uncertainty": "σz: x1.5",
    "optimism": "Overreaction: 0",
    "cap": "Leverage cap: 0.7",
}
"""The changes behind the questions that a seminar asks."""

COMPARED = ("rates", "crunch", "equity", "optimism")
"""Those that are set side by side, each for one year. Only the last one disappoints anybody."""


@dataclass(frozen=True, kw_only=True)
class TabOptions(Settings):
    """The options of `surprise`. In a link, where all tabs share names, they need a prefix."""

    PREFIX = "surprise_"

    what: str = declare(RATE_RISE, WHAT)
    size: float = declare(1.0, SIZE)
    years: int = declare(1, YEARS)
    when: str = declare("boom", WHEN)

    @property
    def surprise(self) -> Surprise:
        """The surprise that these options describe."""
        return Surprise(self.what, self.years, self.size)


@dataclass(frozen=True)
class Surprises(Surprised):
    """The chosen surprise, and what the usual ones do in their first year."""

    usual: dict[str, dict[str, float]] = field(default_factory=dict)
    """Investment's response in percent, by the names of `COMPARED` and then by moment."""
    finer: Check | None = None


def _drawn(setup: Setup) -> tuple[str, ...]:
    return "investment", "default", setup.shared.spread_name, "new_debt"


def _chosen(study: Study) -> Effects:
    found = effects(study, study.options(TabOptions).surprise, names=_drawn(study))
    study.warn(*found.caveats)
    return found


def first_effect(study: Study) -> float:
    """Investment's response to the chosen surprise in its first year, in percent."""
    return _chosen(study).at[study.options(TabOptions).when]["investment"][0]


def fragility(study: Study) -> float:
    """How many points further it cuts investment in a boom than in calm times."""
    at = _chosen(study).at
    return at["calm"]["investment"][0] - at["boom"]["investment"][0]


def bust(study: Study) -> float:
    """The change in investment from the boom year to the next, if it comes in the boom."""
    found = _chosen(study)
    without, gap = found.cycle["investment"], found.at["boom"]["investment"]
    return (without[1] + gap[1]) - (without[0] + gap[0])


def _first_year(study: Study, name: str) -> dict[str, float]:
    found = effects(study, Surprise(USUAL[name]), names=["investment"], years_after=0)
    study.warn(*found.caveats)
    return {when: responses["investment"][0] for when, responses in found.at.items()}


def _main_numbers(study: Study) -> Numbers:
    return {"first_effect": first_effect(study), "fragility": fragility(study), "bust": bust(study)}


def stages(study: Study) -> Iterator[Surprises]:
    """The chosen surprise in the current economy and in its benchmark, and then the usual ones."""
    for chosen in both_economies(study, study.options(TabOptions).surprise, _drawn(study)):
        yield (found := Surprises(**vars(chosen)))
    yield (found := replace(found, usual={name: _first_year(study, name) for name in COMPARED}))
    if check := finer_check(study, _main_numbers):
        yield replace(found, finer=check)
