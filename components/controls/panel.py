"""The control panel that every page shares."""

import dataclasses
import json
from typing import Any

from dash import html
from dash.development.base_component import Component

from components.controls.widgets import control
from components.drawing.render import attributes, shortcut
from components.formats.defaults import (
    usual_nodes,
)
from components.formats.links import SHARED
from engine.companions.provenance import Companion
from engine.model.parameters import (
    BELIEFS,
    FIRM_BELIEFS,
    GRID_SIZES,
    LENDER_BELIEFS,
    MAX_STATES,
    RULE_OF,
    RULE_SETTINGS,
    STRENGTHS,
    Parameters,
)

_DECLARED = {name: setting for group in SHARED for name, setting in group.declared().items()}

# Controls that move two beliefs together. They are not settings, and never appear in a link.
SIDES = {"firms_theta": FIRM_BELIEFS, "lenders_theta": LENDER_BELIEFS}
CONTROLS = _DECLARED | {
    name: dataclasses.replace(
        _DECLARED["theta"],
        label=f"{side}'",
        meaning=f"{side}' overreaction, to macro and firm-level news alike.",
    )
    for name, side in zip(SIDES, ("Firms", "Lenders"), strict=True)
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
    return [control(name, CONTROLS[name]) for name in names]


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
        *_controls(*SIDES),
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
