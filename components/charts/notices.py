"""What a page says of its settings, with the buttons that put them right."""

from collections.abc import Callable

from components.controls.panel import in_labels
from components.drawing.blocks import Block, Button, Buttons, Changes, Notice, Prose
from components.drawing.naming import who_believes
from engine.experiments.policy import Policy, policy_name
from engine.model.holders import IdleStrength, strengths_in_use
from engine.model.parameters import LEVERS, Parameters

PAPER_GRID = Notice(
    id="grid",
    region="lead",
    text="These results are on the paper's grid, which is so coarse that they jump as a slider "
    "moves.",
    button=Button(label="Switch to the fine grid", changes={"grid": "fine"}),
)


NO_POLICY: Changes = dict.fromkeys(LEVERS)
"""The changes that put every lever back."""


def in_force(policy: Policy) -> Notice:
    """The notice that a policy is set, with a button that removes it."""
    text = f"A policy is in force, which the paper does not have: {policy_name(policy).lower()}."
    if "lean" in policy:
        text += " The levy comes and goes with the news, so it too makes borrowing rise and fall."
    remove = Button(label="Remove the policy", changes=NO_POLICY)
    return Notice(id="policy-in-force", region="lead", text=text, button=remove)


def other_strengths(
    idle: IdleStrength, p: Parameters, changes: Callable[[str], Changes]
) -> list[Block]:
    """In place of a map or an estimate that would vary nothing: the strengths that do matter."""
    labels = {name: Parameters.declared()[name].label.lower() for name in strengths_in_use(p)}
    buttons = [Button(label=f"Vary {text}", changes=changes(name)) for name, text in labels.items()]
    return [
        Prose(id="idle", paragraphs=[" ".join([*who_believes(p), in_labels(idle)])]),
        Buttons(id="instead", buttons=buttons),
    ]
