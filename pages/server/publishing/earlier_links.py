"""A site has no Python to read links of earlier versions, so they are read here, ahead of time."""

from collections.abc import Iterator, Sequence
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from components.formats.defaults import BY_VERSION, MOVED_LESSONS, MOVED_PAGES
from components.formats.links import upgraded
from components.teaching.course import LESSONS, LONG_LESSON, NO_GUESS
from pages.lessons import PAGE

_DECISIVE = ("v", "lesson", "step", "guess")
"""With its path, these decide what becomes of a link's other entries."""


def with_moved(paths: Sequence[str]) -> dict[str, str]:
    """Each address that a site answers at, and the page that it shows there."""
    moved = {old: new for old, (new, _) in MOVED_PAGES.items() if new in paths}
    return {path: path for path in paths} | moved


def _in_lessons() -> Iterator[tuple[str, ...]]:
    yield ("own",)
    for lesson in (LONG_LESSON, *MOVED_LESSONS):
        steps = range(1, len(LESSONS[LONG_LESSON].steps) + 2)
        yield from ((lesson, str(step)) for step in steps)
        yield from ((lesson, "", str(guess)) for guess in range(NO_GUESS + 1))
        yield (lesson,)


def _places(path: str) -> Iterator[tuple[str, ...]]:
    """Values of the first of the decisive entries, where "" stands for one that is left out."""
    yield ("",)
    for version in map(str, BY_VERSION):
        yield (version,)
        yield from ((version, *place) for place in _in_lessons() if path == PAGE.path)


def earlier_links(paths: Sequence[str]) -> dict[str, Any]:
    """What `assets/js/link/earlier.js` looks up, by a path and the first of the decisive entries.

    Each has the `link` that they lead to, and those of the entries that are `changed` in it.
    """
    found = {}
    for path in with_moved(paths):
        for place in _places(path):
            given = {name: text for name, text in zip(_DECISIVE, place, strict=False) if text}
            if link := upgraded(path, urlencode(given)):
                entries = parse_qsl(urlsplit(link).query)
                changed = {name: text for name, text in entries if given.get(name, text) != text}
                found[",".join((path, *place))] = {"link": link, "changed": changed}
    return {"decisive": _DECISIVE, "links": found}
