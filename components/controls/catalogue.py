"""What the browser needs to know to fill every control from a link."""

from collections.abc import Iterable
from typing import Any

from components.controls.panel import CONTROLS, SIDES
from components.formats.defaults import FORMAT_VERSION
from components.formats.json_files import LARGEST_FILE
from components.formats.links import PINS, SHARED
from components.formats.scenarios import ECONOMY, LONGEST_NAME, OF_PRESET
from engine.base.settings import AUTOMATIC, NO_LIMIT, Count, Limit, Number, Settings
from engine.experiments.crisis_targets import OF_EPISODE
from engine.model.parameters import (
    AUTHORS_PROGRAM,
    FOLLOWS,
    LEVERS,
    PRESET,
    RULE_OF,
    Parameters,
)
from engine.model.rules import RULES

_LIMITS = {name: s.last_position for name, s in CONTROLS.items() if isinstance(s, Limit)}


def _usual(groups: Iterable[type[Settings]]) -> dict[str, dict[str, Any]]:
    """What each setting is when a link leaves it out. `assets/js/link/settings.js` looks it up.

    It has one `value`, or it `follows` another setting, or its `values` go `by` another.
    """
    defaults = {name: value for group in groups for name, value in group.defaults().items()}
    rules: dict[str, dict[str, Any]] = {name: {"value": value} for name, value in defaults.items()}
    presets = {preset: Parameters.preset(preset).as_dict() for preset in PRESET.options}
    for name in Parameters.declared():
        values = {preset: economy[name] for preset, economy in presets.items()}
        if set(values.values()) != {defaults[name]}:
            rules[name] = {"by": "preset", "values": values}
    rules |= {name: {"value": NO_LIMIT} for name in _LIMITS}
    for episode, brought in OF_EPISODE.items():
        for name in brought.keys() & defaults:
            if "by" not in rules[name]:
                rules[name] = {"by": "episode", "values": {}}
            rules[name]["values"][episode] = brought[name]
    rules |= {name: {"value": AUTOMATIC} for name in AUTHORS_PROGRAM}
    return rules | {name: {"follows": leader} for name, leader in FOLLOWS.items()}


def catalogue(options: Iterable[type[Settings]]) -> dict[str, Any]:
    """The defaults, stops and limits of the shared settings and of `options`, as JSON data."""
    groups = (*SHARED, *options)
    controls = CONTROLS | {n: s for group in groups for n, s in group.declared().items()}
    return {
        "version": FORMAT_VERSION,
        "automatic": AUTOMATIC,
        "usual": _usual(groups),
        "ofPreset": OF_PRESET,
        "stops": {n: [s.low, s.high, s.step] for n, s in controls.items() if isinstance(s, Number)},
        "unlimited": {"word": NO_LIMIT, "positions": _LIMITS},
        "levers": LEVERS,
        "rules": RULE_OF,
        "strengths": {name: rule.strength for name, rule in RULES.items() if name != "rational"},
        "sides": SIDES,
        "percents": [name for name, setting in controls.items() if "%" in setting.label],
        "counts": [name for name, setting in controls.items() if isinstance(setting, Count)],
        "economy": ECONOMY,
        "pins": PINS,
        "longestPinName": LONGEST_NAME,
        "largestFile": LARGEST_FILE,
    }
