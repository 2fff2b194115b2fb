"""What a policy buys and what it costs. `policy_words.py` judges the numbers."""

from collections.abc import Sequence

from components.charts.mechanism import with_the_benchmark
from components.charts.nonlinearity import Curve, curves_chart, with_last_points
from components.charts.origins import with_origin
from components.charts.policy_words import achievement, bust_in_words, subject, worth_in_words
from components.drawing.blocks import Amount, Button, Chart, Link, Notice, Prose, Table
from components.drawing.theme import Role
from components.drawing.wording import amount
from engine.experiments.policy import Outcome, Policy, Trial, policy_name
from engine.experiments.study import Setup
from engine.model.parameters import LEVERS

SOURCE = "Solved live. Policy is this project's extension, and is not in the paper."

NO_POLICY: dict[str, str | float | None] = dict.fromkeys(LEVERS)
"""The changes that put every lever back."""

_ROLES: dict[str, Role] = {"leverage_cap": "capped", "lean": "leaning"}
_BRIEFLY = {"leverage_cap": "Cap {:g}", "lean": "Levy {:.1%}"}
_COLUMNS = {"leverage_cap": "Cap", "lean": "Levy"}


def in_force(policy: Policy) -> Notice:
    text = f"A policy is in force, which the paper does not have: {policy_name(policy).lower()}."
    if "lean" in policy:
        text += " The levy comes and goes with the news, so it too makes borrowing rise and fall."
    remove = Button(label="Remove the policy", changes=NO_POLICY)
    return Notice(id="policy-in-force", region="lead", text=text, button=remove)


def _curves(setup: Setup, curves: list[Curve], reading: str, title: str, caption: str) -> Chart:
    chart = curves_chart("policy", curves, reading, title, caption, "", "full")
    changes = {"source": SOURCE, "region": "lead"}
    return with_origin(setup, with_last_points(setup, chart, reading).model_copy(update=changes))


def first_curve(setup: Setup, found: Outcome, reading: str) -> Chart:
    """The current economy alone, while those that it is compared with are solved."""
    curve = Curve(policy_name(setup.parameters.policy), "current", found.curve)
    caption = "The economies with which to compare it are being solved."
    return _curves(setup, [curve], reading, "What does a policy do to booms and busts?", caption)


def headline(setup: Setup, without: Trial, trials: Sequence[Trial], reading: str) -> Chart:
    """`trials` has the policy that is set, or the examples if none is."""
    rational = Curve("Rational, no policy", "rational", without.rational.curve)
    if setup.parameters.policy:
        (trial,) = trials
        curves = [
            Curve(policy_name(trial.policy), "current", trial.current.curve),
            Curve("No policy", "before", without.current.curve),
        ]
        caption = (
            f"{bust_in_words(without, trial, reading)} {worth_in_words(setup, without, trial)}"
        )
    else:
        curves = [Curve("No policy", "current", without.current.curve)]
        curves += [
            Curve(_BRIEFLY[lever].format(value), _ROLES[lever], one.current.curve)
            for one in trials
            for lever, value in one.policy.items()
        ]
        caption = "No policy is set, so these are two examples."
    title = "; ".join(f"{subject(one.policy)} {achievement(without, one)}" for one in trials)
    curves += [rational] * (without.rational != without.current)
    return _curves(setup, curves, reading, title[0].upper() + title[1:], caption)


def ledger(setup: Setup, without: Trial, trials: Sequence[Trial]) -> Table:
    def rows(label: str, name: str, digits: int) -> list[list[Amount | Link | str]]:
        def cell(found: Outcome, base: Outcome) -> Amount:
            if name in ("output", "surplus"):
                return amount(100 + found.gain(name, base), digits, exact=True)
            if name == "default":
                return amount(100 * found.default, digits)
            return amount(found.after_boom, digits, sign=True)

        columns = (without, *trials)
        return [
            [label, *(cell(one.current, without.current) for one in columns)],
            ["If rational", *(cell(one.rational, without.rational) for one in columns)],
        ]

    names = (
        ["With it"] if setup.parameters.policy else [_COLUMNS[n] for t in trials for n in t.policy]
    )
    return Table(
        id="ledger",
        title="What it buys and costs",
        region="lead",
        columns=["Result", "No policy", *names],
        rows=[
            *rows("Investment after a boom, %", "after_boom", 1),
            *rows("Defaults, % a year", "default", 2),
            *rows("Output, index", "output", 1),
            *rows("Surplus, index", "surplus", 1),
        ],
        caption="Surplus is what firms produce, less all that they use up."
        + " The rational model is the re-estimated one." * (setup.shared.benchmark != "same"),
    )


def method(setup: Setup) -> list[Prose]:
    levers = [
        "A leverage cap limits new debt to a multiple of next year's capital, and leaves old debt "
        "alone. The interest deduction is the share of interest that lowers a firm's tax, and it "
        "is a main reason why firms borrow. The levy takes a share of each new loan in a year "
        "of good news about the economy, in proportion to that news.",
        "Everyone knows the policy and foresees it, by their own beliefs. "
        f"{with_the_benchmark(setup)} the same policy is solved again.",
        "The bust is the part of the fall in investment after a boom that the rational economy "
        "does not have. A policy is said to end the bust if it takes away four fifths of that, and "
        "to end the defaults if it prevents nine in ten.",
    ]
    surplus = [
        "Surplus is output less wages, the costs of operating, investment and its adjustment "
        "cost, the cost of raising equity, and the safe return that the capital could have earned "
        "elsewhere. A firm that defaults yields only what lenders salvage. Taxes, the levy and "
        "interest move money between people and use none up, so they are left out.",
        "It is not a household's welfare. The wage is fixed, so workers gain and lose nothing, "
        "and nobody minds a bust for its own sake. It compares two long runs under the true "
        "probabilities, and ignores the way from one to the other.",
    ]
    titles = {"levers": "How the levers work", "surplus": "What surplus counts, and leaves out"}
    return [
        Prose(id=name, title=title, paragraphs=text, region="method", width="half")
        for (name, title), text in zip(titles.items(), (levers, surplus), strict=True)
    ]
