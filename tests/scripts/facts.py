"""Print the catalogue, and how the server reads some links, for the scripts' tests to match."""

import json

from components.controls.catalogue import catalogue
from components.controls.panel import WHAT_IFS
from components.formats.links import in_full, read_query, read_settings
from components.formats.scenarios import WhatIf, as_text, read_pins
from engine.model.parameters import FOLLOWS, PRESET
from pages.crisis import PAGE

LONG = "x" * 40
LINKS = [
    "",
    "v=3",
    "theta=0.5",
    "theta=0.5&v=2",
    "grid=paper&v=3",
    "leverage_cap=0.7&lean=0.005&v=3",
    "episode=2000-02&v=3",
    "grid=paper&n_a=7&v=3",
    "theta=0.3&theta_firm_macro=1&lender_belief=optimistic&v=3",
    "pin1=name%3DA&pin2=name%3DA&pin3=&pin4=name%3DA+(2)&v=3",
    f"pin1=name%3D{LONG}&pin3=name%3D{LONG}&v=3",
    *(f"preset={preset}&v=3" for preset in PRESET.options),
]


def reading(query):
    entries = read_query(query)
    pins = read_pins(entries)
    full = in_full(read_settings(entries, PAGE.settings, entries), PAGE.settings)
    for name, leader in FOLLOWS.items():
        full[name] = full[leader] if full[name] is None else full[name]
    full["leverage_cap"] = as_text(full["leverage_cap"])
    return {"values": full, "pins": [pin.name for pin in pins]}


if __name__ == "__main__":
    facts = {
        "catalogue": catalogue([*PAGE.settings, WhatIf]),
        "whatIfs": list(WHAT_IFS.values()),
        "readings": {query: reading(query) for query in LINKS},
    }
    print(json.dumps(facts))
