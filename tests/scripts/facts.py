"""Print the catalogue, and how the server reads some links, for the scripts' tests to match."""

import json

from components.controls.catalogue import catalogue
from components.controls.panel import WHAT_IFS
from components.formats.links import as_text, in_full, read_link, read_settings, upgraded
from components.formats.scenarios import WhatIf, read_pins
from engine.model.parameters import AUTHORS_PROGRAM, FOLLOWS, PRESET
from pages.crisis import PAGE
from pages.server.publishing.earlier_links import earlier_links

LONG = "x" * 40
LINKS = [
    "",
    "v=4",
    "theta=0.5&largest_start=4&v=4",
    "grid=paper&v=4",
    "leverage_cap=0.7&lean=0.005&v=4",
    "episode=2000-02&v=4",
    "grid=paper&n_a=7&v=4",
    "theta=0.3&theta_firm_macro=1&lender_belief=optimistic&v=4",
    "pin1=name%3DA&pin2=name%3DA&pin3=&pin4=name%3DA+(2)&v=4",
    f"pin1=name%3D{LONG}&pin3=name%3D{LONG}&v=4",
    *(f"preset={preset}&v=4" for preset in PRESET.options),
]

EARLIER = [
    *(f"/nonlinearity?theta=0.5&v={version}" for version in (1, 2, 3, 4)),
    "/nonlinearity?grid=fine&n_a=3&v=1",
    "/fragility?gamma=0.2&v=3",
    "/fragility?v=4",
    "/fragility?",
    "/lessons?",
    "/exercises?variant=7&v=3",
    "/lessons?v=3",
    "/lessons?lesson=own&own_lesson=abc&step=2&v=3",
    "/lessons?lesson=pricing&step=2&guess=1&v=2",
    *(
        f"/lessons?lesson={lesson}{place}&v={version}"
        for lesson in ("the-paper", "crisis", "fragile-booms")
        for place in ("", "&guess=2", "&step=3&theta=0", "&step=9&guess=1", "&step=15")
        for version in (2, 3, 4)
    ),
]


def reading(query):
    _, entries = read_link("/", query)
    pins = read_pins(entries)
    full = in_full(read_settings(entries, PAGE.settings, entries), PAGE.settings)
    for name, leader in FOLLOWS.items():
        full[name] = full[leader] if full[name] is None else full[name]
    full["leverage_cap"] = as_text(full["leverage_cap"])
    full |= {name: full[name] or "auto" for name in AUTHORS_PROGRAM}
    return {"values": full, "pins": [pin.name for pin in pins]}


if __name__ == "__main__":
    facts = {
        "catalogue": catalogue([*PAGE.settings, WhatIf]),
        "whatIfs": list(WHAT_IFS.values()),
        "earlier": earlier_links(["/nonlinearity", "/lessons", "/exercises"]),
        "upgrades": {link: upgraded(*link.split("?")) for link in EARLIER},
        "readings": {query: reading(query) for query in LINKS},
    }
    print(json.dumps(facts))
