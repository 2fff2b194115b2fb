"""What a link asks for."""

from dataclasses import dataclass
from typing import Any

from components.charts.quality import PAPER_GRID
from components.downloads.exhibits import Record
from components.downloads.reproduce import reproduce
from components.drawing.blocks import Block, View
from components.drawing.comparison import differences, with_pins
from components.formats.links import SHARED, in_full, read_query, read_settings
from components.formats.scenarios import ECONOMY, PINS, Pin, as_text, read_pins
from components.page import Page
from engine.base.errors import InvalidInput, quoted
from pages.server.site import OPTIONS, PAGES

KNOWN_NAMES = [*(name for group in (*SHARED, *OPTIONS) for name in group.declared()), *PINS]

_CREDIT = {name for group in SHARED for name in group.declared()}


@dataclass(frozen=True)
class PageRequest:
    page: Page
    values: dict[str, Any]
    pins: list[Pin]

    @classmethod
    def read(cls, path: str, query: str) -> "PageRequest":
        if (page := PAGES.get(path)) is None:
            raise InvalidInput(f"There is no page at {quoted(path)}.")
        entries = read_query(query)
        own = {n: text for n, text in entries.items() if not (page.companion and n in _CREDIT)}
        return cls(page, read_settings(own, page.settings, KNOWN_NAMES), read_pins(entries))

    @property
    def cases(self) -> list[dict[str, Any]]:
        """The settings of each economy to be drawn, the current one first."""
        return [self.values, *(pin.within(self.values) for pin in self.pins if self.page.compares)]

    def view(self, views: list[View]) -> View:
        """The page, from the view of each of `cases`."""
        current, *pinned = views
        merged = with_pins(current, self.pins, pinned) if pinned else current
        more: list[Block] = (
            [differences(self.values, self.pins, self.page.companion)] if pinned else []
        )
        if self.page.experiment:
            more.append(reproduce(self.page.experiment, self.values))
        solved = any(block.id == "quality" for block in current.blocks)
        notice = [PAPER_GRID] if solved and self.values.get("grid") == "paper" else []
        return View(blocks=[*notice, *merged.blocks, *more], warnings=merged.warnings)

    def record(self, view: View) -> Record:
        def spelt(values: dict[str, Any]) -> str:
            return " ".join(f"{name}={as_text(value)}" for name, value in values.items())

        companion = self.page.companion

        def economy(values: dict[str, Any]) -> dict[str, Any]:
            if companion:
                return companion.pick(values).as_dict()
            return {name: value for name, value in in_full(values, ()).items() if name in ECONOMY}

        pins = self.pins if self.page.compares else []
        pinned = [
            f"Pinned “{pin.name}”: {spelt(economy(pin.within(self.values)))}." for pin in pins
        ]
        full = in_full(self.values, self.page.options)
        if companion:
            full = economy(self.values) | {n: v for n, v in full.items() if n not in _CREDIT}
        settings = full | self.values
        settings.pop("own_lesson", None)
        return Record(spelt(settings), pinned, view.warnings)
