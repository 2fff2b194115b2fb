"""What may be said of a policy, given its numbers."""

import math
from collections.abc import Mapping, Sequence
from typing import Literal

from components.charts.mechanism import (
    NO_BIAS,
    beliefs_in_words,
    biased_sides,
    is_its_own_benchmark,
    with_the_benchmark,
)
from components.drawing.blocks import Prose
from components.drawing.claims import Direction, direction
from components.drawing.reasons import Premise, because
from components.drawing.wording import moves, number, signed
from engine.experiments.policy import Policy, Trial, policy_name
from engine.experiments.study import Setup

Effect = Literal["ends", "eases", "leaves", "worsens", "absent"]

SAME_SURPLUS = 0.05
"""In percent. The grid alone moves surplus by about a fifth of this."""

_LEAST_BUST = 1.0  # points beyond the rational economy's fall
_FEWEST_DEFAULTS = 2e-4
_NOTICED = 0.25  # a smaller share of either is not worth a verb


def subject(policy: Policy) -> str:
    if len(policy) > 1:
        return "this mix of policies"
    ((lever, value),) = policy.items()
    return {
        "leverage_cap": "a cap on leverage",
        "interest_deduction": f"{'cutting' if value else 'ending'} the interest deduction",
        "lean": "leaning against good news",
    }[lever]


def _effect(removed: float, problem: float, least: float, ended: float) -> Effect:
    """Of taking `removed` off a `problem`, which is none unless it is at least `least`."""
    if not (problem >= least and math.isfinite(removed)):
        return "absent"
    if removed >= ended * problem:
        return "ends"
    effects: dict[Direction, Effect] = {"up": "eases", "same": "leaves", "down": "worsens"}
    return effects[direction(removed / problem, _NOTICED)]


def on_the_bust(without: Trial, trial: Trial) -> Effect:
    """The bust is the fall after a boom, beyond that of the rational economy with no policy."""
    before = without.current.after_boom
    bust = without.rational.after_boom - before
    return _effect(trial.current.after_boom - before, bust, _LEAST_BUST, 0.8)


def on_defaults(without: Trial, trial: Trial) -> Effect:
    before = without.current.default
    return _effect(before - trial.current.default, before, _FEWEST_DEFAULTS, 0.9)


def pays(without: Trial, trial: Trial) -> tuple[Direction, Direction]:
    """Which way surplus goes with the current beliefs, and with rational ones."""
    return (
        direction(trial.current.gain("surplus", without.current), SAME_SURPLUS),
        direction(trial.rational.gain("surplus", without.rational), SAME_SURPLUS),
    )


def achievement(without: Trial, trial: Trial) -> str:
    """A predicate, such as "ends the defaults but not the bust"."""
    bust, defaults = on_the_bust(without, trial), on_defaults(without, trial)
    if (defaults, bust) == ("ends", "leaves"):
        return "ends the defaults but not the bust"
    of_bust = {"ends": "ends the bust", "eases": "softens the bust", "worsens": "deepens the bust"}
    of_defaults = {
        "ends": "ends the defaults",
        "eases": "cuts defaults",
        "worsens": "adds defaults",
    }
    done = [words for words in (of_bust.get(bust), of_defaults.get(defaults)) if words]
    if done:
        return (" but " if (bust == "worsens") != (defaults == "worsens") else " and ").join(done)
    if "leaves" in (bust, defaults):
        left = [n for n, e in (("the bust", bust), ("defaults", defaults)) if e == "leaves"]
        return f"does little about {' or '.join(left)}"
    return {
        "up": "raises surplus",
        "down": "lowers surplus",
        "same": "hardly changes surplus",
        "undefined": "has no defined effect on surplus",
    }[pays(without, trial)[0]]


def bust_in_words(without: Trial, trial: Trial, reading: str) -> str:
    before, after = without.current.after_boom, trial.current.after_boom
    if not math.isfinite(before + after):
        return "A boom and a bad year of this size would take productivity out of its range."
    if reading == "change":
        return (
            f"In a bad year after a boom, investment {moves(after)} with the policy and "
            f"{moves(before)} without."
        )
    return (
        f"After a boom, investment's response is {signed(after, 1, '%')} with the policy and "
        f"{signed(before, 1, '%')} without."
    )


def _change(percent: float, digits: int = 1) -> str:
    return "barely moves" if abs(percent) <= SAME_SURPLUS else moves(percent, digits)


def worth_in_words(setup: Setup, without: Trial, trial: Trial) -> str:
    ours = _change(trial.current.gain("surplus", without.current))
    if is_its_own_benchmark(setup):
        return f"Surplus {ours}. {NO_BIAS}"
    rational = _change(trial.rational.gain("surplus", without.rational))
    benchmark = with_the_benchmark(setup)
    return f"Surplus {ours}; {benchmark[0].lower()}{benchmark[1:]} it {rational}."


def _titled(trial: Trial, predicate: str) -> str:
    title = f"{subject(trial.policy)} {predicate}"
    return title[0].upper() + title[1:]


def _the_cap(setup: Setup, without: Trial, cap: Trial, reading: str) -> Prose:
    before, after = (number(100 * one.current.default, 2, "%") for one in (without, cap))
    paragraphs = [
        f"Firms may borrow at most {cap.policy['leverage_cap']:g} for each unit of capital. Then "
        f"{after} of them default in a year, against {before} with no policy.",
        bust_in_words(without, cap, reading),
    ]
    if (effect := on_the_bust(without, cap)) != "absent" and "firms" in biased_sides(setup):
        paragraphs[1] += " " + because(
            "A cap limits how firms pay for investment, and not how much they want. That still "
            "follows their own forecasts.",
            Premise(effect != "ends", "Limiting debt is enough to end the bust."),
            Premise(effect != "worsens", "The cap makes the bust deeper."),
        )
    title = _titled(cap, achievement(without, cap))
    return Prose(id="cap", title=title, paragraphs=paragraphs, width="third")


def _the_levy(without: Trial, levy: Trial, reading: str) -> Prose:
    paragraphs = [
        f"A levy takes {number(100 * levy.policy['lean'], 1, '%')} of each new loan for every "
        "standard deviation of good news about the economy, and nothing in other years.",
        bust_in_words(without, levy, reading),
    ]
    if (effect := on_the_bust(without, levy)) != "absent":
        paragraphs[1] += " " + because(
            "Borrowing costs more just when news is best, so there is less of a boom to undo.",
            Premise(
                effect in ("ends", "eases"), "The levy does little or nothing to ease the bust."
            ),
        )
    title = _titled(levy, achievement(without, levy))
    return Prose(id="levy", title=title, paragraphs=paragraphs, width="third")


def _whether_they_pay(
    setup: Setup, without: Trial, cap: Trial, levy: Trial, others: Sequence[Trial]
) -> Prose:
    ours, rational = zip(*(pays(without, one) for one in (cap, levy)), strict=True)
    only_if_biased = set(ours) == {"up"} and "up" not in rational and bool(biased_sides(setup))
    if only_if_biased:
        beliefs = beliefs_in_words(setup)
        title = "At these two settings, both pay only " + (
            "when people overreact" if beliefs == "overreaction" else f"with {beliefs}"
        )
    else:
        title = {
            (True, True): "Both raise surplus here",
            (True, False): "Only the cap raises surplus here",
            (False, True): "Only the levy raises surplus here",
            (False, False): "Neither raises surplus here",
        }[ours[0] == "up", ours[1] == "up"]

    def both(name: str, *, rational: bool = False) -> str:
        side = "rational" if rational else "current"
        gains = (getattr(one, side).gain(name, getattr(without, side)) for one in (cap, levy))
        return "{} under the cap and {} under the levy".format(*map(_change, gains))

    paragraphs = [f"Surplus {both('surplus')}. Output {both('output')}."]
    if is_its_own_benchmark(setup):
        paragraphs.append(f"{NO_BIAS} So there is no mistaken forecast for a policy to offset.")
    else:
        paragraphs.append(f"{with_the_benchmark(setup)} surplus {both('surplus', rational=True)}.")
    if only_if_biased:
        paragraphs[1] += " " + because(
            "So the gain comes from offsetting mistaken forecasts.",
            Premise(setup.shared.benchmark == "same", "That model's other parameters differ too."),
        )
    if only_if_biased and (paying := [one for one in others if pays(without, one)[1] == "up"]):
        best = max(paying, key=lambda one: one.rational.surplus)
        gain = best.rational.gain("surplus", without.rational)
        paragraphs.append(
            f"That is not so of every policy. With {policy_name(best.policy).lower()}, the "
            f"rational economy's surplus {moves(gain, 2)}."
        )
    return Prose(id="pays", title=title, paragraphs=paragraphs, width="third")


def contrast(
    setup: Setup,
    without: Trial,
    examples: Mapping[str, Trial],
    others: Sequence[Trial],
    reading: str,
) -> list[Prose]:
    """The cap against the levy, each alone, and whether they are worth having.

    `others` are all the other trials on the page, which the verdict must not contradict.
    """
    cap, levy = examples["leverage_cap"], examples["lean"]
    return [
        _the_cap(setup, without, cap, reading),
        _the_levy(without, levy, reading),
        _whether_they_pay(setup, without, cap, levy, others),
    ]
