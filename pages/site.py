"""Every page, in the order of the navigation."""

from pages import crisis, nonlinearity, responses, values
from pages.overview import overview
from pages.page import Page

_TOPICS = (values.PAGE, nonlinearity.PAGE, responses.PAGE, crisis.PAGE)

SECTIONS: dict[str, tuple[Page, ...]] = {
    page.name: (page,) for page in (overview(_TOPICS), *_TOPICS)
}

PAGES = {page.path: page for section in SECTIONS.values() for page in section}

OPTIONS = tuple(dict.fromkeys(group for page in PAGES.values() for group in page.options))
