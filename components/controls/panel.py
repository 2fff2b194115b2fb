"""The control panel that every page shares."""

import dataclasses
import json
from collections.abc import Iterable
from typing import Any

from dash import html
from dash.development.base_component import Component

from components.controls.widgets import control
from components.drawing.render import attributes, shortcut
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
from engine.companions.provenance import Companion
from engine.model.parameters import (
    BELIEFS,
    FIRM_BELIEFS,
    FOLLOWS,
    GRID,
    GRID_SIZES,
    LENDER_BELIEFS,
    MAX_STATES,
    PRESET,
    RULE_OF,
    RULE_SETTINGS,
    STRENGTHS,
    Parameters,
)
from engine.model.rules import RULES

_DECLARED = {name: setting for group in SHARED for name, setting in group.declared().items()}

# Controls that move two beliefs together. They are not settings, and never appear in a link.
_SIDES = {"firms_theta": FIRM_BELIEFS, "lenders_theta": LENDER_BELIEFS}
_CONTROLS = _DECLARED | {
    name: dataclasses.replace(
        _DECLARED["theta"],
        label=f"{side}'",
        meaning=f"{side}' overreaction, to macro and firm-level news alike.",
    )
    for name, side in zip(_SIDES, ("Firms", "Lenders"), strict=True)
}

_RATIONAL = {
    "Both": (),
    "Firms only": LENDER_BELIEFS,
    "Lenders only": FIRM_BELIEFS,
    "Neither": BELIEFS,
}
WHO_OVERREACTS = {
    label: dict.fromkeys((*BELIEFS, *RULE_SETTINGS)) | dict.fromkeys(rational, 0)
    for label, rational in _RATIONAL.items()
}
"""Each button, and the settings that it changes. None restores a default."""

WHAT_IFS: dict[str, dict[str, str | float]] = {
    "Rational lenders": dict.fromkeys(LENDER_BELIEFS, 0),
    "Rational firms": dict.fromkeys(FIRM_BELIEFS, 0),
    "Recovery 40%": {"gamma": 0.4},
    "Costlier adjustment": {"eta_k": 5},
    "Published estimates": {"preset": "aer2026", "baseline": "nber2021"},
}
"""The usual questions. They add up, and a second click takes one back."""

_COSTS = ("gamma", "eta_k", "phi", "eta_f", "eta_d")


def _controls(*names: str) -> list[Component]:
    return [control(name, _CONTROLS[name]) for name in names]


def _fold(title: str, *children: Component, **properties: Any) -> Component:
    return html.Details([html.Summary(title), *children], **properties)


def _parts(heading: Component, lead: Component, rest: list[Component]) -> list[Component]:
    """On a phone, `lead` alone shows until the panel is opened."""
    reset = html.Button("Reset", **attributes(data_action="reset"))
    more = html.Button("More", **attributes(data_action="panel", aria_expanded="false"))
    return [
        html.Div([heading, html.Small("changed"), reset], className="preset"),
        html.Div([lead, more], className="lead"),
        html.Div(rest, className="rest"),
    ]


def companion_panel(parameters: type[Companion]) -> list[Component]:
    """It stands in for the credit model's controls, on that economy's page."""
    lead, *rest = (control(name, setting) for name, setting in parameters.declared().items())
    hint = html.P("Each tag says where the value comes from.", className="hint")
    return _parts(html.Strong(f"After {parameters.SOURCE}"), lead, [*rest, hint])


def what_ifs() -> Component:
    toggles = [
        html.Button(label, **attributes(data_action="whatIf", data_changes=json.dumps(changes)))
        for label, changes in WHAT_IFS.items()
    ]
    back = html.Button("Back to the preset", **attributes(data_action="preset"))
    return html.Div(
        [html.Span("What if…"), *toggles, back],
        id="what-ifs",
        role="group",
        **attributes(aria_label="What if"),
    )


def panel() -> Component:
    placed = {"theta", *BELIEFS, *RULE_SETTINGS, *STRENGTHS, *_COSTS, "grid", *GRID_SIZES}
    holders = [shortcut(label, changes) for label, changes in WHO_OVERREACTS.items()]
    rest = [
        html.Div(
            holders, className="holders", role="group", **attributes(aria_label="Who overreacts")
        ),
        html.P("θ moves nobody now: choose who overreacts.", className="hint", id="idle-theta"),
        *_controls(*_SIDES),
        _fold("Macro and firm news apart", *_controls(*BELIEFS)),
        _fold(
            "Other theories of belief",
            *_controls("firm_belief", "lender_belief", *STRENGTHS),
            _fold("Macro and firm TFP apart", *_controls(*RULE_OF.values())),
            id="rival-beliefs",
        ),
        html.Div(_controls(*_COSTS), className="costs"),
        *_controls("grid"),
        _fold("Benchmark and spread", *_controls("benchmark", "spread")),
        _fold(
            "Other parameters", *_controls(*(n for n in Parameters.declared() if n not in placed))
        ),
        _fold(
            "Numbers of nodes",
            *_controls(*GRID_SIZES),
            html.P(
                f"Macro TFP usually has {usual_nodes('fine')} nodes on the fine grids, and "
                f"{usual_nodes('paper')} on the paper's. "
                "The fine grids place their own nodes for firms. The paper's takes at most "
                f"{MAX_STATES:,} states: macro nodes² × firm nodes² × capital × debt.",
                className="hint",
            ),
        ),
    ]
    preset, theta = _controls("preset", "theta")
    return html.Aside(
        [html.Div(_parts(preset, theta, rest), id="credit-panel"), html.Div(id="companion-panel")],
        id="panel",
        **attributes(aria_label="The economy"),
    )


def catalogue(options: Iterable[type[Settings]]) -> dict[str, Any]:
    """What the browser needs to know to fill every control from a link."""
    groups = (*SHARED, *options)
    controls = _CONTROLS | {n: s for group in groups for n, s in group.declared().items()}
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
        "sides": _SIDES,
        "grids": GRID_SETTINGS,
        "percents": [name for name, setting in controls.items() if "%" in setting.label],
        "counts": [name for name, setting in controls.items() if isinstance(setting, Count)],
        "economy": ECONOMY,
        "pins": PINS,
    }
