"""The control panel that every page shares."""

import dataclasses
import json
import re

from dash import html
from dash.development.base_component import Component

from components.controls.widgets import control
from components.drawing.render import action, attributes, fold, hint, shortcut
from components.formats.links import SHARED
from engine.base.errors import InvalidInput
from engine.companions.provenance import Companion
from engine.model.parameters import (
    BELIEFS,
    FIRM_BELIEFS,
    GRID_SIZES,
    LENDER_BELIEFS,
    LEVERS,
    MAX_STATES,
    PLAIN_NAMES,
    RULE_OF,
    RULE_SETTINGS,
    STANDARD_ERRORS,
    STRENGTHS,
    Parameters,
    likely_range,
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

_RATIONAL = {"Both": (), "Firms": LENDER_BELIEFS, "Lenders": FIRM_BELIEFS, "Neither": BELIEFS}
WHO_OVERREACTS = {
    label: dict.fromkeys((*BELIEFS, *RULE_SETTINGS)) | dict.fromkeys(rational, 0)
    for label, rational in _RATIONAL.items()
}
"""Each button, and the settings that it changes. None restores a default."""

WHAT_IFS: dict[str, dict[str, str | float]] = {
    "lenders were rational?": dict.fromkeys(LENDER_BELIEFS, 0),
    "firms were rational?": dict.fromkeys(FIRM_BELIEFS, 0),
    "lenders recovered 40%?": {"gamma": 0.4},
    "only recovery swung?": {"theta": 0, "recovery_cycle": 50},
    "investing cost more?": {"eta_k": 5},
    "the 2026 estimates held?": {"preset": "aer2026"},
}
"""The usual questions. They add up, and a second click takes one back."""

_COSTS = ("eta_k", "phi", "eta_f", "eta_d")
_LIMITS = ("largest_start", "smallest_loan")
_SWITCHES = ("grid", "spread", "benchmark")


def in_labels(problem: InvalidInput) -> str:
    """A refusal as a page shows it: with the controls' labels, and without the link's names."""
    message = str(problem)
    for name, plain in PLAIN_NAMES.items():
        label = CONTROLS[name].label
        message = re.sub(rf"“?{label}”? \({name}\)", f"“{plain}” ({label.lower()})", message)

    def kept(found: re.Match[str]) -> str:
        name = found[1] or ""  # quotations have none, and stay as they are
        return "" if "_" in name or name in (*CONTROLS, *problem.names) else found[0]

    return re.sub(r"“.*?”| \(([a-z][a-z0-9_]*)(?:² ×[^()]*)?\)", kept, message)


def _control(name: str) -> Component:
    setting = CONTROLS[name]
    if name in PLAIN_NAMES:
        meaning = f"{setting.label}. {setting.meaning}"
        setting = dataclasses.replace(setting, label=PLAIN_NAMES[name], meaning=meaning)
    return control(name, setting, likely_range(name) if name in STANDARD_ERRORS else None)


def _controls(*names: str) -> list[Component]:
    return [*map(_control, names)]


def _parts(
    heading: Component, above: list[Component], lead: Component, below: list[Component]
) -> list[Component]:
    """On a phone, `lead` alone shows until the panel is opened."""
    reset = action("Reset", "reset")
    more = action("More", "panel", aria_expanded="false")
    return [
        html.Div([heading, html.Small("changed")], className="preset"),
        html.Div(above, className="rest"),
        html.Div([lead, more], className="lead"),
        html.Div([*below, reset], className="rest"),
    ]


def companion_panel(parameters: type[Companion]) -> list[Component]:
    """It stands in for the credit model's controls, on that economy's page."""
    lead, *rest = (control(name, setting) for name, setting in parameters.declared().items())
    tags = hint("Each tag says where the value comes from.")
    return _parts(html.Strong(f"After {parameters.SOURCE}"), [], lead, [*rest, tags])


def what_ifs() -> Component:
    """The row of buttons that ask the usual questions."""
    toggles = [action(text, "whatIf", data_changes=json.dumps(to)) for text, to in WHAT_IFS.items()]
    parts = [html.Span("What if"), *toggles, action("Back to the preset", "preset")]
    return html.Div(parts, id="what-ifs", role="group", **attributes(aria_label="What if"))


def shared_switches() -> list[Component]:
    """The choices of method that every page of the credit model has."""
    limits = (
        "Only the nodes of macro productivity apply to the fine grids, which place their own for "
        f"firms. The paper's grid takes at most {MAX_STATES:,} states, which is macro nodes² × "
        "firm nodes² × capital nodes × debt nodes."
    )
    nodes = html.Div([*_controls(*GRID_SIZES), hint(limits)])
    return [*_controls(*_SWITCHES), fold("Numbers of nodes", nodes, className="nodes")]


def _heading(text: str) -> Component:
    return html.P(text, className="group")


def panel() -> Component:
    """The side panel, with a control for every setting of the economy."""
    placed = {*PLAIN_NAMES, *BELIEFS, *RULE_SETTINGS, *STRENGTHS, *LEVERS, *_LIMITS}
    placed |= {"grid", *GRID_SIZES}
    buttons = [shortcut(label, changes) for label, changes in WHO_OVERREACTS.items()]
    named = attributes(aria_label="Who overreacts")
    holders = html.Div(buttons, className="holders", role="group", **named)
    apart = fold(
        "Set firms and lenders apart",
        *_controls(*SIDES),
        fold("Set macro and firm news apart", *_controls(*BELIEFS)),
    )
    rivals = fold(
        "Other theories of belief",
        *_controls("firm_belief", "lender_belief", *STRENGTHS),
        fold("Set macro and firm news apart", *_controls(*RULE_OF.values())),
        id="rival-beliefs",
    )
    others = fold(
        "Other parameters", *_controls(*(n for n in Parameters.declared() if n not in placed))
    )
    below = [
        hint("θ moves nobody now. Choose who overreacts.", id="idle-theta"),
        apart,
        fold("Policy", *_controls(*LEVERS), id="levers"),
        html.Div([_heading("When a firm defaults"), _control("gamma")], className="costs"),
        html.Div([_heading("What it costs a firm"), *_controls(*_COSTS)], className="costs"),
        hint([html.Span(), "The estimate's 95% range"], id="likely-key"),
        fold("Limits on restarts and loans", *_controls(*_LIMITS)),
        rivals,
        others,
    ]
    parts = _parts(
        _control("preset"), [_heading("Who overreacts to news"), holders], _control("theta"), below
    )
    return html.Aside(
        [html.Div(parts, id="credit-panel"), html.Div(id="companion-panel")],
        id="panel",
        **attributes(aria_label="The economy"),
    )
