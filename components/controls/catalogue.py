"""What the browser needs to know to fill every control from a link."""

from collections.abc import Iterable
from typing import Any

from components.controls.panel import CONTROLS, SIDES
from components.formats.defaults import (
    BY_VERSION,
    DASHBOARD_DEFAULTS,
    FORMAT_VERSION,
    implied_in_pins,
    usual_nodes,
)
from components.formats.links import PINS, SHARED
from components.formats.scenarios import ECONOMY, GRID_SETTINGS
from engine.base.settings import Count, Number, Settings
from engine.model.parameters import (
    FOLLOWS,
    GRID,
    PRESET,
    RULE_OF,
    Parameters,
)
from engine.model.rules import RULES


def catalogue(options: Iterable[type[Settings]]) -> dict[str, Any]:
    groups = (*SHARED, *options)
    controls = CONTROLS | {n: s for group in groups for n, s in group.declared().items()}
    return {
        "version": FORMAT_VERSION,
        "implied": {
            version: {
                n: value for n, value in implied.items() if value != DASHBOARD_DEFAULTS.get(n)
            }
            for version, implied in BY_VERSION.items()
        },
        "impliedInPins": {version: implied_in_pins(version) for version in BY_VERSION},
        "nodes": {grid: usual_nodes(grid) for grid in GRID.options},
        "defaults": {name: value for group in groups for name, value in group.defaults().items()}
        | DASHBOARD_DEFAULTS,
        "presets": {
            name: Parameters.preset(name).as_dict() | {"grid": DASHBOARD_DEFAULTS["grid"]}
            for name in PRESET.options
        },
        "stops": {n: [s.low, s.high, s.step] for n, s in controls.items() if isinstance(s, Number)},
        "follows": FOLLOWS,
        "rules": RULE_OF,
        "strengths": {name: rule.strength for name, rule in RULES.items() if name != "rational"},
        "sides": SIDES,
        "grids": GRID_SETTINGS,
        "percents": [name for name, setting in controls.items() if "%" in setting.label],
        "counts": [name for name, setting in controls.items() if isinstance(setting, Count)],
        "economy": ECONOMY,
        "pins": PINS,
    }
