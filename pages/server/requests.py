"""What a link asks for."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from components.charts.notices import PAPER_GRID, in_force
from components.downloads.exhibits import Record
from components.downloads.reproduce import reproduce
from components.drawing.blocks import Block, View
from components.drawing.changes import changes, economy_name, phrase
from components.drawing.comparison import Comparison, differences
from components.drawing.wording import listed
from components.formats.defaults import EARLIER_RULE, has_earlier_rule
from components.formats.links import PINS, SHARED, as_text, in_full, read_link, read_settings
from components.formats.scenarios import (
    ECONOMY,
    GRID_SETTINGS,
    Pin,
    WhatIf,
    read_pins,
)
from components.page import Page
from engine.base.errors import InvalidInput, quoted
from engine.base.settings import AUTOMATIC, Number, Settings
from engine.experiments.study import SharedOptions, parameters_of
from engine.model.parameters import AUTHORS_PROGRAM, PRESET
from pages.server.earlier_rule import earlier_rule
from pages.server.site import OPTIONS, PAGES

KNOWN_NAMES = [*(name for group in (*SHARED, *OPTIONS) for name in group.declared()), *PINS]

_CREDIT = {name for group in SHARED for name in group.declared()}
_OFFLINE_STOPS = 9

Values = dict[str, Any]


@dataclass(frozen=True)
class PageRequest:
    page: Page
    values: Values
    pins: list[Pin]

    @classmethod
    def read(cls, path: str, query: str) -> "PageRequest":
        path, entries = read_link(path, query)
        if (page := PAGES.get(path)) is None:
            raise InvalidInput(f"There is no page at {quoted(path)}.")
        own = {n: text for n, text in entries.items() if not (page.companion and n in _CREDIT)}
        groups = (*page.settings, WhatIf)
        return cls(page, read_settings(own, groups, KNOWN_NAMES), read_pins(entries))

    @cached_property
    def _before(self) -> Values:
        """The economy from which a what-if departs: the preset, on the same grid.

        An earlier version's limits are no what-if, so that economy has them too.
        """
        shared = (*GRID_SETTINGS, *(EARLIER_RULE if has_earlier_rule(self.values) else ()))
        kept = {n: v for n, v in self.values.items() if n not in ECONOMY or n in shared}
        return kept | {
            "preset": self.values.get("baseline") or SharedOptions.pick(self.values).preset
        }

    @cached_property
    def name(self) -> str:
        """What the economy is called if it is pinned."""
        return economy_name(self.values, self.page.companion)

    @cached_property
    def automatic(self) -> dict[str, float]:
        """The value that each parameter that can be automatic then has."""
        economy = parameters_of(self.values)
        with contextlib.suppress(InvalidInput):  # more nodes may be too many for the grid
            economy = economy.replace(**dict.fromkeys(AUTHORS_PROGRAM))
        return {name: economy.in_force(name) for name in AUTHORS_PROGRAM}

    @cached_property
    def _comparison(self) -> Comparison:
        if not self.page.is_compared(self.values):
            return Comparison(self.values)
        start = self._before if self.page.draws_what_ifs else None
        return Comparison(self.values, start, self.pins, self.page.companion)

    @property
    def cases(self) -> list[Mapping[str, Any]]:
        """The settings of each economy to be drawn, the current one first."""
        return self._comparison.cases

    def draft(self, views: Sequence[View]) -> View:
        """The page so far, from the views of the first of `cases`."""
        return self._comparison.merged(views)

    def view(self, views: Sequence[View]) -> View:
        """The page, from the view of each of `cases`."""
        merged = self.draft(views)
        more: list[Block] = []
        if self.pins and self.page.is_compared(self.values):
            more.append(differences(self.values, self.pins, self.page.companion))
        if self.page.command:
            more.append(reproduce(self.page.command, self.values))
        solved = any(block.id == "quality" for block in merged.blocks)
        notices = [PAPER_GRID] if solved and self.values.get("grid") == "paper" else []
        notices += earlier_rule(self.values, self.pins) * solved
        if (policy := parameters_of(self.values).policy) and self.page.levers != "policy":
            notices += [in_force(policy)] * solved
        return View(blocks=[*notices, *merged.blocks, *more], warnings=merged.warnings)

    def slider_stops(self) -> tuple[str, list[float]]:
        """θ or a companion's first slider, and a few of its stops with the present one.

        A page that takes many solves, or has no single economy, gets none.
        """
        economy = self._economy(self.values)
        name, slider = next(iter(economy.declared().items()))
        assert isinstance(slider, Number)
        places = np.linspace(0, len(slider.stops) - 1, _OFFLINE_STOPS).round().astype(int)
        stops = sorted({economy.as_dict()[name], *(slider.stops[place] for place in places)})
        return name, stops if self.page.draws_what_ifs and not self.page.slow else []

    def _economy(self, values: Values) -> Settings:
        return self.page.companion.pick(values) if self.page.companion else parameters_of(values)

    def record(self, view: View) -> Record:
        def spelt(values: Values) -> str:
            unset = {name: AUTOMATIC for name in AUTHORS_PROGRAM if values.get(name, 0) is None}
            return " ".join(f"{n}={as_text(value)}" for n, value in (values | unset).items())

        def economy(values: Values) -> Values:
            preset = {} if self.page.companion else {"preset": SharedOptions.pick(values).preset}
            return preset | self._economy(values).as_dict()

        pins = self.pins if self.page.is_compared(self.values) else []
        pinned = [
            f"Pinned “{pin.name}”: {spelt(economy(pin.within(self.values)))}." for pin in pins
        ]
        full = in_full(self.values, self.page.options)
        if self.page.companion:
            full = economy(self.values) | {n: v for n, v in full.items() if n not in _CREDIT}
        settings = full | self.values
        settings.pop("own_lesson", None)
        others = {
            str(role): f"“{name}”: {self._in_words(case)}"
            for name, role, case in self._comparison.others
        }
        words = self._in_words(self.values, self._options_in_words())
        return Record(spelt(settings), pinned, view.warnings, words, others)

    def _options_in_words(self) -> list[str]:
        """Whatever differs from the page's usual options."""
        phrases = []
        for group in self.page.options if self.page.companion else (*self.page.options, SHARED[0]):
            now, then = group.pick(self.values).as_dict(), group.pick({}).as_dict()
            moved = [name for name in now if now[name] != then[name] and name != "preset"]
            phrases += [phrase(name, group.declared()[name], now[name]) for name in moved]
        return phrases

    def _in_words(self, values: Mapping[str, Any], options: Sequence[str] = ()) -> str:
        """The preset, and whatever differs from it."""
        companion, preset = self.page.companion, SharedOptions.pick(values).preset
        phrases = [*changes(values, {"preset": preset}, companion), *options]
        start = "default values" if companion else PRESET.options[preset]
        return f"{start}, with {listed(phrases)}" if phrases else start
