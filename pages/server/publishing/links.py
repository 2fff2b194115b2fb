"""A link that is to be published, and where its buttons lead."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self
from urllib.parse import urlencode

from components.drawing import blocks
from components.drawing.blocks import Block, Button, Buttons, Notice, Prose, Table
from components.formats.defaults import FORMAT_VERSION
from components.formats.links import PINS, SHARED, as_text, in_full, read_link
from components.formats.scenarios import OF_PRESET
from pages.server.requests import PageRequest
from pages.server.site import LESSONS

Changes = Mapping[str, object]
"""Settings by name. None restores a default."""

_LEADERS = ("theta", "firm_belief", "lender_belief")  # they count only through their followers


@dataclass(frozen=True, eq=False)
class Link:
    path: str
    entries: Mapping[str, str]
    """The settings that it names, in the latest format."""

    @classmethod
    def read(cls, path: str, query: str) -> Self:
        """A link of any version."""
        return cls(*read_link(path, query))

    @property
    def query(self) -> str:
        return urlencode({**self.entries, "v": FORMAT_VERSION}, safe=",")

    @cached_property
    def request(self) -> PageRequest:
        return PageRequest.read(self.path, self.query)

    def after(self, changes: Changes, path: str = "") -> Self:
        """Where a button leads, as `changed` in assets/js/link/settings.js has it."""
        anew = ("baseline", *OF_PRESET) if "preset" in changes and "baseline" not in changes else ()
        kept = {name: text for name, text in self.entries.items() if name not in (*anew, *changes)}
        given = {name: as_text(value) for name, value in changes.items() if value is not None}
        return type(self)(path or self.path, kept | given)

    @cached_property
    def counted(self) -> tuple[str, ...]:
        """The settings on which its view depends. Links that agree on these show the same."""
        page, lesson = self.request.page, self.entries.get("lesson", "none")
        if page is LESSONS and lesson == "none":
            return ("lesson",)
        of_credit = not page.companion and bool(page.compares or not page.instant)
        groups = (*(SHARED if of_credit else ()), *page.settings)
        idle = (*_LEADERS, *["own_lesson"] * (lesson != "own"))
        names = [name for group in groups for name in group.declared() if name not in idle]
        return (*names, *["baseline"] * of_credit, *(PINS if page.compares else ()))

    @cached_property
    def key(self) -> tuple[str, ...]:
        full = {**self.entries, **in_full(self.request.values, self.request.page.settings)}
        return (self.path, *(as_text(full.get(name)) for name in self.counted))

    def targets(self, block: Block) -> Iterator[Self]:
        """Where the buttons and links of one of its blocks lead."""
        for button in buttons_of(block):
            yield self.after(button.changes, button.path)
        for cell in (c for row in block.rows for c in row) if isinstance(block, Table) else ():
            if isinstance(cell, blocks.Link):
                yield self.after(cell.settings, cell.path)


def distinct(links: Iterable[Link]) -> list[Link]:
    """One link for each view, as it is first spelt."""
    found: dict[tuple[str, ...], Link] = {}
    for link in links:
        found.setdefault(link.key, link)
    return [*found.values()]


def buttons_of(block: Block) -> list[Button]:
    if isinstance(block, Notice):
        return [block.button]
    return block.buttons if isinstance(block, Prose | Buttons) else []
