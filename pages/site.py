"""Every page, in the order of the navigation."""

from pages import estimation, exercises, lessons, maps, sandbox
from pages.overview import overview
from pages.topics import TOPICS

_SECTIONS = TOPICS | {
    "Teach": (lessons.PAGE, sandbox.PAGE, exercises.PAGE),
    "Explore": (maps.PAGE, estimation.PAGE),
}

SECTIONS = {
    "Overview": (overview([page for pages in _SECTIONS.values() for page in pages]),),
    **_SECTIONS,
}

PAGES = {page.path: page for section in SECTIONS.values() for page in section}

OPTIONS = tuple(dict.fromkeys(group for page in PAGES.values() for group in page.settings))
