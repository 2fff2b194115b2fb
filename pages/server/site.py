"""Every page, in the order of the navigation."""

from pages import (
    beliefs,
    confidence,
    crisis,
    cycles,
    equilibrium,
    estimation,
    exercises,
    extrapolation,
    firms,
    fragility,
    lessons,
    managers,
    maps,
    nonlinearity,
    pairs,
    replication,
    responses,
    rivals,
    sandbox,
    values,
)
from pages.overview import overview

_SECTIONS = {
    "Mechanism": (beliefs.PAGE, values.PAGE, responses.PAGE),
    "Booms": (nonlinearity.PAGE, fragility.PAGE, pairs.PAGE, equilibrium.PAGE),
    "2007-09": (crisis.PAGE,),
    "Evidence": (cycles.PAGE, firms.PAGE, replication.PAGE),
    "Teach": (lessons.PAGE, sandbox.PAGE, exercises.PAGE),
    "Explore": (maps.PAGE, estimation.PAGE),
    "Rivals": (rivals.PAGE, managers.PAGE, extrapolation.PAGE, confidence.PAGE),
}

SECTIONS = {
    "Overview": (overview([page for pages in _SECTIONS.values() for page in pages]),),
    **_SECTIONS,
}

PAGES = {page.path: page for section in SECTIONS.values() for page in section}

OPTIONS = tuple(dict.fromkeys(group for page in PAGES.values() for group in page.settings))
