"""Named scenarios: pinned in a link as `pin1` to `pin4`, and saved in a JSON file."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import urlencode

from pydantic import Field

from components.formats.defaults import FORMAT_VERSION, entries_today, implied_in_pin, page_today
from components.formats.json_files import JsonFile, Part, SettingValues
from components.formats.links import LONGEST_LINK, PINS, as_text, read_settings, split_query
from engine.base.errors import InvalidInput
from engine.base.settings import Settings, Text, declare, unknown_setting
from engine.experiments.catalogue import COMPANIONS
from engine.experiments.study import parameters_of
from engine.model.parameters import GRID_SIZES, PRESET, Parameters
from engine.version import VERSION

ECONOMY = ("preset", *Parameters.declared(), *(n for c in COMPANIONS for n in c.declared()))
"""What a pin holds. All other settings are the current ones, so that the curves compare."""

GRID_SETTINGS = ("grid", *GRID_SIZES)

OF_PRESET = tuple(name for name in Parameters.declared() if name not in GRID_SETTINGS)
"""What choosing a preset puts back."""

LONGEST_NAME = 40

_NAME = Text(label="A scenario's name", meaning="", longest=LONGEST_NAME)


@dataclass(frozen=True, kw_only=True)
class WhatIf(Settings):
    baseline: str | None = declare(
        None, replace(PRESET, label="Baseline", meaning="The preset to compare with, if another.")
    )


@dataclass(frozen=True)
class Pin:
    name: str
    economy: dict[str, Any]
    slot: str = field(default="", compare=False)
    """Which of `PINS` holds it in the link that it was read from."""

    @property
    def query(self) -> str:
        return urlencode({"name": self.name} | {n: as_text(v) for n, v in self.economy.items()})

    def within(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """`values`, with this economy in place of their own. A pin with no grid takes theirs."""
        kept = {name: v for name, v in values.items() if name not in ECONOMY or name == "grid"}
        return kept | self.economy


def _pin(slot: str, given: str | Mapping[str, object]) -> Pin:
    """From its query string in a link, or from its settings in a file."""
    try:
        settings = dict(split_query(given)[0] if isinstance(given, str) else given)
        name = _NAME.parse("name", settings.pop("name", "")) or f"Scenario {slot[-1]}"
        if unknown := [key for key in settings if key not in ECONOMY]:
            raise unknown_setting(unknown[0], ECONOMY)
        economy = read_settings(settings, COMPANIONS, ())
        parameters_of(economy)
    except InvalidInput as problem:
        raise InvalidInput(f"Pinned scenario {slot[-1]} ({slot}): {problem}", slot) from None
    return Pin(name, economy, slot)


def _distinct(name: str, taken: list[str]) -> str:
    """Two lines cannot share a name, so a link that repeats one has it numbered."""
    suffixes = ("", *(f" ({count})" for count in range(2, len(PINS) + 1)))
    names = (name[: LONGEST_NAME - len(suffix)].strip() + suffix for suffix in suffixes)
    return next(one for one in names if one not in taken)


def read_pins(entries: Mapping[str, str]) -> list[Pin]:
    """Each pin in a link is a query string of its own, with a `name`."""
    pins: list[Pin] = []
    for slot in PINS:
        if slot in entries:
            pin = _pin(slot, entries[slot])
            pins.append(replace(pin, name=_distinct(pin.name, [other.name for other in pins])))
    return pins


def write_query(values: Mapping[str, object], pins: Iterable[Pin] = ()) -> str:
    """A link to the dashboard's defaults, changed by `values`."""
    entries = {n: as_text(v) for n, v in values.items() if v is not None}
    entries |= {slot: pin.query for slot, pin in zip(PINS, pins, strict=False)}
    return urlencode(entries | {"v": FORMAT_VERSION}, safe=",")


class _Saved(Part):
    name: str
    settings: SettingValues


class _File(JsonFile):
    KIND = "scenarios"

    made_by: str = ""
    page: str = "/"
    settings: SettingValues = Field(default_factory=dict)
    pinned: list[_Saved] = Field(default=[], max_length=len(PINS))


def save(path: str, values: Mapping[str, object], pins: Iterable[Pin]) -> str:
    """The text of a scenario file for this page, its settings and its pins."""
    content = {
        **_File.header(),
        "made_by": f"Credit Cycles {VERSION}",
        "page": path,
        "settings": values,
        "pinned": [{"name": pin.name, "settings": pin.economy} for pin in pins],
    }
    return json.dumps(content, indent=2, ensure_ascii=False) + "\n"


def load(content: bytes, options: Iterable[type[Settings]]) -> tuple[str, str]:
    """The page and the query string that a scenario file stands for."""
    saved = _File.read(content)
    version, entries = saved.version, {n: as_text(v) for n, v in saved.settings.items()}
    values = read_settings(entries_today(version, saved.page, entries), options, ())
    pins = [
        _pin(slot, implied_in_pin(version, p.settings, entries) | p.settings | {"name": p.name})
        for slot, p in zip(PINS, saved.pinned, strict=False)
    ]
    query = write_query(values, pins)
    if len(query) > LONGEST_LINK:
        raise InvalidInput(f"These scenarios do not fit in a link of {LONGEST_LINK:,} characters.")
    return page_today(saved.page), query
