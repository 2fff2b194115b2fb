"""What a link asks for."""

from dataclasses import dataclass
from typing import Any

from components.blocks import Block, View
from components.comparison import differences, with_pins
from components.downloads import Record
from components.links import SHARED, in_full, read_query, read_settings
from components.reproduce import reproduce
from components.scenarios import ECONOMY, PINS, Pin, as_text, read_pins
from engine.errors import InvalidInput, quoted
from pages.page import Page
from pages.site import OPTIONS, PAGES

KNOWN_NAMES = [*(name for group in (*SHARED, *OPTIONS) for name in group.declared()), *PINS]


@dataclass(frozen=True)
class Wish:
    page: Page
    values: dict[str, Any]
    pins: list[Pin]

    @classmethod
    def read(cls, path: str, query: str) -> "Wish":
        if (page := PAGES.get(path)) is None:
            raise InvalidInput(f"There is no page at {quoted(path)}.")
        entries = read_query(query)
        return cls(page, read_settings(entries, page.settings, KNOWN_NAMES), read_pins(entries))

    @property
    def cases(self) -> list[dict[str, Any]]:
        """The settings of each economy to be drawn, the current one first."""
        return [self.values, *(pin.within(self.values) for pin in self.pins if self.page.compares)]

    def view(self, views: list[View]) -> View:
        """The page, from the view of each of `cases`."""
        current, *pinned = views
        merged = with_pins(current, self.pins, pinned) if pinned else current
        more: list[Block] = [differences(self.values, self.pins)] if pinned else []
        if self.page.experiment:
            more.append(reproduce(self.page.experiment, self.values))
        return View(blocks=[*merged.blocks, *more], warnings=merged.warnings)

    def record(self, view: View) -> Record:
        def spelt(values: dict[str, Any]) -> str:
            return " ".join(f"{name}={as_text(value)}" for name, value in values.items())

        def economy(pin: Pin) -> str:
            return spelt({n: v for n, v in in_full(pin.economy, ()).items() if n in ECONOMY})

        pinned = [
            f"Pinned “{pin.name}”: {economy(pin)}." for pin in self.pins if self.page.compares
        ]
        settings = in_full(self.values, self.page.options) | self.values
        settings.pop("own_lesson", None)
        return Record(spelt(settings), pinned, view.warnings)
