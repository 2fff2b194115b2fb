"""The economies in words: their names, what each side believes, and the rational benchmark."""

from typing import Literal

from components.drawing.wording import number
from engine.experiments.study import Setup
from engine.model.holders import Held, held, rules_held
from engine.model.parameters import FIRM_BELIEFS, LENDER_BELIEFS, Parameters
from engine.model.rules import RULE_LABELS, RULES

UNBIASED, _MIXED = "No overreaction", "Mixed beliefs"
_BELIEF_LABELS = RULE_LABELS | {"diagnostic": "Overreaction"}
CURRENT_LABELS = (UNBIASED, _MIXED, *_BELIEF_LABELS.values())

NO_BIAS = "Nobody's beliefs are biased here."

_SIDES = {"firms": FIRM_BELIEFS, "lenders": LENDER_BELIEFS}
Stance = Literal["rational", "overreact", "other"]


def current_label(setup: Setup) -> str:
    return label_of(setup.parameters)


def label_of(p: Parameters) -> str:
    """The name of an economy on a chart, after its beliefs, such as "Overreaction"."""
    labels = [_BELIEF_LABELS[rule] for rule in rules_held(p)] or [UNBIASED]
    return _MIXED if labels[1:] else labels[0]


def rational_label(setup: Setup) -> str:
    return "Rational beliefs" if setup.shared.benchmark == "same" else "Rational, re-estimated"


def spread_label(setup: Setup) -> str:
    return f"{setup.shared.spread.capitalize()} spread"


def spread_meaning(setup: Setup) -> str:
    """The chosen spread, defined in a phrase."""
    debt = "debt that firms already owe" if setup.shared.spread == "rollover" else "new debt"
    return f"the extra interest that lenders ask on {debt}"


def in_the_benchmark(setup: Setup) -> str:
    """A phrase that places a result in the benchmark, such as "under rational beliefs"."""
    same = setup.shared.benchmark == "same"
    return "under rational beliefs" if same else "in the re-estimated rational economy"


def stance(p: Parameters, side: str) -> Stance:
    """Whether the beliefs of "firms" or "lenders" are all rational, all overreact, or neither."""
    rules = {held(p, belief).rule for belief in _SIDES[side]}
    if rules == {"rational"}:
        return "rational"
    return "overreact" if rules == {"diagnostic"} else "other"


def who_believes(p: Parameters) -> list[str]:
    """A sentence for each side, or for each belief where a side's two differ."""
    sentences = []
    for side, beliefs in _SIDES.items():
        macro, micro = (belief_in_words(held(p, belief)) for belief in beliefs)
        split = f"{macro} about macro productivity, and {micro} about a firm's own"
        sentences.append(f"{side.capitalize()} are {macro if macro == micro else split}.")
    return sentences


def belief_in_words(belief: Held) -> str:
    label = RULE_LABELS[belief.rule].lower()
    strength = Parameters.declared()[RULES[belief.rule].strength].label.lower()
    return f"{label} ({strength} {number(belief.strength)})" if belief.strength else label


def biased_sides(setup: Setup) -> list[str]:
    """Those of "firms" and "lenders" that hold any belief that is not rational."""
    return [side for side in _SIDES if stance(setup.parameters, side) != "rational"]


def beliefs_in_words(setup: Setup) -> str:
    """What the current economy has, after "with"."""
    words = {(): "rational beliefs", ("diagnostic",): "overreaction"}
    return words.get(tuple(rules_held(setup.parameters)), "these beliefs")


def is_its_own_benchmark(setup: Setup) -> bool:
    return not biased_sides(setup) and setup.shared.benchmark == "same"


def if_rational(setup: Setup, clause: str) -> str:
    """A sentence that says `clause` of the benchmark, or else that nobody is biased."""
    return NO_BIAS if is_its_own_benchmark(setup) else with_the_benchmark(setup, clause)


def with_the_benchmark(setup: Setup, clause: str) -> str:
    """A sentence that says `clause` of the benchmark."""
    same = setup.shared.benchmark == "same"
    return f"{'With rational beliefs' if same else 'In the re-estimated rational model'}, {clause}."


def benchmark_too(setup: Setup, clause: str) -> str:
    """A further sentence on the benchmark, or nothing if the economy is its own benchmark."""
    return "" if is_its_own_benchmark(setup) else f" {with_the_benchmark(setup, clause)}"
