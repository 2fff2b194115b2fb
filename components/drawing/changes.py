"""What a what-if has changed, in the few words that name its line."""

from collections.abc import Iterator, Mapping
from typing import Any

from components.drawing.wording import opening
from components.formats.defaults import EARLIER_RULE, has_earlier_rule
from engine.base.settings import Choice, Setting, Settings
from engine.data.crises import CRISES
from engine.experiments.crisis_targets import PAPER_LEVELS
from engine.experiments.policy import lever_name
from engine.experiments.study import SharedOptions, parameters_of
from engine.model.holders import Held, held
from engine.model.parameters import (
    BELIEFS,
    DEFAULT_PRESET,
    FIRM_BELIEFS,
    LENDER_BELIEFS,
    LEVERS,
    RULE_SETTINGS,
    STRENGTHS,
    Parameters,
)
from engine.model.rules import RULE_LABELS

Values = Mapping[str, Any]

SHARES = ("gamma", "delta", "r", "tau", "lender_premium")
_OF_BELIEF = ("theta", *BELIEFS, *RULE_SETTINGS, *STRENGTHS)
_MOST_NAMED = 3
_KNOWN_SPREADS = {one.spreads: f"the US spreads of {name}" for name, one in CRISES.items()} | {
    PAPER_LEVELS: "the 2021 paper's spreads"
}
_PRESET_NAMES = {
    "nber2021": "2021 estimates",
    "nber2021-rational": "2021 rational model",
    "aer2026": "2026 estimates",
    "aer2026-rational": "2026 rational model",
}


def changes(values: Values, before: Values, companion: type[Settings] | None = None) -> list[str]:
    """A phrase for each way in which the economy of `values` differs from that of `before`."""
    if companion:
        return [*_differing(companion.pick(values), companion.pick(before))]
    preset, phrases = SharedOptions.pick(values).preset, []
    if preset != SharedOptions.pick(before).preset:
        phrases.append(_PRESET_NAMES[preset])
    now, then = parameters_of(values), parameters_of({**before, "preset": preset})
    unnamed: tuple[str, ...] = _OF_BELIEF
    rule = []
    if has_earlier_rule(values) and not EARLIER_RULE.keys() & before:
        unnamed = (*unnamed, *EARLIER_RULE)
        rule = ["the earlier rule for restarts"] * (now.grid != "paper")  # which has it anyway
    return [*phrases, *_beliefs(now, then), *_differing(now, then, unnamed), *rule]


def economy_name(values: Values, companion: type[Settings] | None = None) -> str:
    """A name that is true beside any other economy, since it leaves out only the defaults."""
    usual = "Default values" if companion else _PRESET_NAMES[DEFAULT_PRESET]
    return as_name(changes(values, {}, companion)) or usual


def as_name(phrases: list[str]) -> str:
    """The `phrases` as a line's name, which counts those that do not fit."""
    if len(phrases) > _MOST_NAMED:
        phrases = [*phrases[: _MOST_NAMED - 1], f"{len(phrases) - _MOST_NAMED + 1} more changes"]
    text = ", ".join(phrases)
    return text if text.startswith("θ") else opening(text)


def phrase(name: str, setting: Setting, value: Any) -> str:
    """As in "recovery 40%"."""
    if name in LEVERS:
        return f"no {setting.label.lower()}" if value is None else lever_name(name, value)
    label = setting.label
    label = label[0].lower() + label[1:] if label[1:2].islower() else label
    if name == "grid" and isinstance(setting, Choice):
        return f"{setting.options[value].lower()} grid"
    if isinstance(setting, Choice):
        return f"{label}: {setting.options[value].lower()}"
    if name == "spreads" and value in _KNOWN_SPREADS:
        return _KNOWN_SPREADS[value]
    if value is None:
        return f"automatic {label}"
    if isinstance(value, tuple | str):
        return f"own {label.split(',')[0]}"
    return f"{label} {100 * value:.3g}%" if name in SHARES else f"{label} {value:.4g}"


def _differing(now: Settings, then: Settings, unnamed: tuple[str, ...] = ()) -> Iterator[str]:
    for name, value in now.as_dict().items():
        if value != then.as_dict()[name] and name not in unnamed:
            yield phrase(name, now.declared()[name], value)


def _beliefs(now: Parameters, then: Parameters) -> Iterator[str]:
    ours = {belief: held(now, belief) for belief in BELIEFS}
    if all(ours[belief] == held(then, belief) for belief in BELIEFS):
        return
    if len(set(ours.values())) == 1:
        yield _holder("", ours[BELIEFS[0]])
        return
    if now.theta != then.theta and Held("diagnostic", now.theta) in ours.values():
        yield f"θ = {now.theta:.3g}"
        then = then.replace(theta=now.theta)
    for side, beliefs in (("firms", FIRM_BELIEFS), ("lenders", LENDER_BELIEFS)):
        moved = [belief for belief in beliefs if ours[belief] != held(then, belief)]
        if moved and ours[beliefs[0]] == ours[beliefs[1]]:
            yield _holder(side, ours[beliefs[0]])
            continue
        for belief in moved:
            news = "macro" if "macro" in belief else "firm"
            yield f"{_holder(side, ours[belief])} on {news} news"


def _holder(side: str, belief: Held) -> str:
    """`side` is empty if everybody holds the belief."""
    if belief.rule == "diagnostic":
        return (side and f"{side}' ") + f"θ = {belief.strength:.3g}"
    words = f"{RULE_LABELS[belief.rule].lower()} {side or 'firms and lenders'}"
    return f"{words} ({belief.strength:.3g})" if belief.strength else words
