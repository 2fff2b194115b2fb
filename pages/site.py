"""Every page, in the order of the navigation."""

from pages import (
    confidence,
    estimation,
    exercises,
    extrapolation,
    lessons,
    managers,
    maps,
    rivals,
    sandbox,
)
from pages.overview import overview
from pages.topics import TOPICS

_SECTIONS = TOPICS | {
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
