"""What would help? Three levers of policy, which are this project's extension."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Literal

from components.charts import fragility
from components.charts.checks import on_the_finer_grid
from components.charts.fragility import Curve
from components.charts.notices import NO_POLICY
from components.charts.shapes import against_benchmark, aside, method, plotted
from components.drawing.blocks import Amount, Button, Buttons, Chart, Prose, Row, Series, Table
from components.drawing.claims import Direction, direction, leaders
from components.drawing.layout import as_lead
from components.drawing.naming import (
    NO_BIAS,
    beliefs_in_words,
    biased_sides,
    if_rational,
    is_its_own_benchmark,
    rational_label,
    with_the_benchmark,
)
from components.drawing.reasons import Premise, because
from components.drawing.theme import Role
from components.drawing.wording import amount, moves, number, opening, signed
from components.page import Blocks, Page, provisional
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.policy import (
    EXAMPLES,
    STOPS,
    Outcome,
    Policy,
    Trial,
    Trials,
    policy_name,
    stages,
)
from engine.experiments.study import Setup

Effect = Literal["removes", "eases", "leaves", "worsens", "absent"]

SAME_SURPLUS = 0.05
"""In percent. The grid alone moves surplus by about a fifth of this."""

_LEAST_BUST = 1.0  # points beyond the rational economy's fall
_RISE = 0.05  # percent
_FEWEST_DEFAULTS = 2e-4
_NOTICED = 0.25  # a smaller share of either is not worth a verb


def subject(policy: Policy) -> str:
    """A policy as the subject of a sentence, such as "a cap on leverage"."""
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
        return "removes"
    effects: dict[Direction, Effect] = {"up": "eases", "same": "leaves", "down": "worsens"}
    return effects[direction(removed / problem, _NOTICED)]


def on_the_bust(without: Trial, trial: Trial) -> Effect:
    """The bust is the fall after a boom, beyond that of the rational economy with no policy."""
    before = without.current.after_boom
    bust = without.rational.after_boom - before
    return _effect(trial.current.after_boom - before, bust, _LEAST_BUST, 0.8)


def on_defaults(without: Trial, trial: Trial) -> Effect:
    """What the trial's policy does to the default rate."""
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
    if (defaults, bust) == ("removes", "leaves"):
        return "ends the defaults but not the bust"
    of_bust = {"removes": "ends", "eases": "softens", "worsens": "deepens"}.get(bust)
    of_defaults = {"removes": "ends the", "eases": "cuts", "worsens": "adds"}.get(defaults)
    verbs = {"the bust": of_bust, "defaults": of_defaults}
    done = [f"{verb} {problem}" for problem, verb in verbs.items() if verb]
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
    """A sentence on investment after a boom, with the policy and without."""
    before, after = without.current.after_boom, trial.current.after_boom
    if not math.isfinite(before + after):
        return fragility.OUT_OF_RANGE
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
    """A sentence on what the policy does to surplus, here and with rational beliefs."""
    ours = _change(trial.current.gain("surplus", without.current))
    if is_its_own_benchmark(setup):
        return f"Surplus {ours}. {NO_BIAS}"
    rational = _change(trial.rational.gain("surplus", without.rational))
    benchmark = with_the_benchmark(setup, f"it {rational}")
    return f"Surplus {ours}; {benchmark[0].lower()}{benchmark[1:]}"


def rise_under_a_levy(without: Trial, *trials: Trial) -> str:
    """A further sentence, if a levy turns the fall in investment after a boom into a rise."""
    rises = (one.current.after_boom > _RISE for one in trials if "lean" in one.policy)
    if not (without.current.after_boom < 0 and any(rises)):
        return ""
    return (
        " Investment can rise in a bad year because the levy held it back in the boom, and lapses "
        "once the good news stops."
    )


def _verdict(without: Trial, trial: Trial) -> str:
    return f"{subject(trial.policy)} {achievement(without, trial)}"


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
            Premise(effect != "removes", "Limiting debt is enough to end the bust."),
            Premise(effect != "worsens", "The cap makes the bust deeper."),
        )
    return aside(opening(_verdict(without, cap)), *paragraphs, id="cap")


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
                effect in ("removes", "eases"), "The levy does little or nothing to ease the bust."
            ),
        )
    return aside(opening(_verdict(without, levy)), *paragraphs, id="levy")


def _whether_they_pay(
    setup: Setup, without: Trial, cap: Trial, levy: Trial, others: Sequence[Trial]
) -> Prose:
    """`others` are all the other trials on the page, which the verdict must not contradict."""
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
        paragraphs.append(if_rational(setup, f"surplus {both('surplus', rational=True)}"))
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
    return aside(title, *paragraphs, id="pays")


SOURCE = "Solved live. Policy is this project's extension, and is not in the paper."


_ROLES: dict[str, Role] = {"leverage_cap": "capped", "lean": "leaning"}
_BRIEFLY = {"leverage_cap": "Cap {:g}", "lean": "Levy {:.1%}"}
_COLUMNS = {"leverage_cap": "Cap", "lean": "Levy"}


def _curves_chart(
    setup: Setup, curves: list[Curve], reading: str, title: str, caption: str
) -> Chart:
    chart = fragility.curves_chart(
        curves, reading, id="policy", title=title, caption=caption, source=SOURCE
    )
    return fragility.with_origin(setup, as_lead(fragility.with_last_points(setup, chart, reading)))


def first_curve(setup: Setup, found: Outcome, reading: str) -> Chart:
    """The current economy alone, while those that it is compared with are solved."""
    curve = Curve(policy_name(setup.parameters.policy), "current", found.curve)
    caption = "The economies with which to compare it are being solved."
    return _curves_chart(
        setup, [curve], reading, "What does a policy do to booms and busts?", caption
    )


def headline(setup: Setup, without: Trial, trials: Sequence[Trial], reading: str) -> Chart:
    """The first chart: the response to a bad year, with each policy and with none.

    `trials` has the policy that is set, or the examples if none is.
    """
    rational = Curve("Rational, no policy", "rational", without.rational.curve)
    if setup.parameters.policy:
        (trial,) = trials
        curves = [
            Curve(policy_name(trial.policy), "current", trial.current.curve),
            Curve("No policy", "before", without.current.curve),
        ]
        bust = bust_in_words(without, trial, reading) + rise_under_a_levy(without, trial)
        caption = f"{bust} {worth_in_words(setup, without, trial)}"
    else:
        curves = [Curve("No policy", "current", without.current.curve)]
        curves += [
            Curve(_BRIEFLY[lever].format(value), _ROLES[lever], one.current.curve)
            for one in trials
            for lever, value in one.policy.items()
        ]
        caption = "No policy is set, so these are two examples."
    title = "; ".join(_verdict(without, one) for one in trials)
    curves += [rational] * (without.rational != without.current)
    return _curves_chart(setup, curves, reading, opening(title), caption)


def ledger(setup: Setup, without: Trial, trials: Sequence[Trial]) -> Table:
    """The table of what each policy buys and costs, here and with rational beliefs."""

    def rows(label: str, name: str, digits: int) -> list[Row]:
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
        compared="With it" if setup.parameters.policy else "No policy",
        rows=[
            *rows("Investment after a boom, %", "after_boom", 1),
            *rows("Defaults, % a year", "default", 2),
            *rows("Output, index", "output", 1),
            *rows("Surplus, index", "surplus", 1),
        ],
        caption="Surplus is what firms produce, less all that they use up."
        + " The rational model is the re-estimated one." * (setup.shared.benchmark != "same"),
    )


def method_notes(setup: Setup) -> list[Prose]:
    levers = [
        "A leverage cap limits new debt to a multiple of next year's capital, and leaves old debt "
        "alone. The interest deduction is the share of interest that lowers a firm's tax, and it "
        "is a main reason why firms borrow. The levy takes a share of each new loan in a year "
        "of good news about the economy, in proportion to that news.",
        "Everyone knows the policy and foresees it, by their own beliefs. "
        + with_the_benchmark(setup, "the same policy is solved again"),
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
    return [
        method("How the levers work", *levers, id="levers", width="half"),
        method("What surplus counts, and leaves out", *surplus, id="surplus", width="half"),
    ]


_NAMES = {"leverage_cap": "the cap", "interest_deduction": "the deduction", "lean": "the levy"}
_AXES = {
    "leverage_cap": "Cap on debt for each unit of capital",
    "interest_deduction": "Share of interest that is deductible",
    "lean": "Levy on each unit of a new loan",
}
_NEARLY = 0.15  # percent of surplus, within which a setting is about as good as the best


def _best(gains: Sequence[float], lever: str) -> float | None:
    """The stop with the most surplus, unless none has more than no policy has."""
    by_stop = dict(zip(STOPS[lever], gains, strict=False))
    paying = (s for s in leaders(by_stop, 0) if direction(by_stop[s], SAME_SURPLUS) == "up")
    return next(paying, None)


def _with(lever: str, stop: float) -> str:
    if lever == "leverage_cap":
        return f"with a cap of {stop:g}"
    if lever == "lean":
        return f"with a levy of {stop:g}"
    return f"when {stop:.0%} of interest is deductible" if stop else "with no deduction at all"


def _trade_off(setup: Setup, lever: str, without: Trial, trials: Sequence[Trial]) -> Chart:
    stops = STOPS[lever][: len(trials)]
    output, surplus = (
        [one.current.gain(name, without.current) for one in trials]
        for name in ("output", "surplus")
    )
    rational = [one.rational.gain("surplus", without.rational) for one in trials]
    series = [
        plotted("Surplus", "current", stops, surplus, "dotted line"),
        plotted("Output", "cost", stops, output),
    ]
    if not is_its_own_benchmark(setup):
        name = f"Surplus, {rational_label(setup).lower()}"
        series.append(plotted(name, "rational", stops, rational))
    title, sentences = f"Following {_NAMES[lever]} over its range", []
    if stops == STOPS[lever] and (best := _best(surplus, lever)) is not None:
        at = stops.index(best)
        close = [x for x, y in zip(stops, surplus, strict=True) if y > surplus[at] - _NEARLY]
        title = f"Of the settings tried, surplus is highest {_with(lever, best)}"
        if close[1:] and tuple(close) == stops[stops.index(close[0]) :][: len(close)]:
            title = (
                f"Surplus gains most, and about equally, with {_NAMES[lever]} anywhere from "
                f"{close[0]:g} to {close[-1]:g}"
            )
        sentences.append(
            f"At {best:g}, the best setting tried, surplus {moves(surplus[at])} and output "
            f"{moves(output[at])}."
        )
        if close == [stops[0]] and lever == "leverage_cap":
            sentences.append("A tighter cap, which was not tried, might do better still.")
        series.append(plotted("Best", "current", [best], [surplus[at]], "point"))
    elif stops == STOPS[lever]:
        title = f"None of the settings of {_NAMES[lever]} that were tried raises surplus"
    if stops == STOPS[lever] and not is_its_own_benchmark(setup):
        theirs = _best(rational, lever)
        verdict = "no setting raises surplus"
        if theirs is not None:
            verdict = f"surplus is highest {_with(lever, theirs)}"
        sentences.append(if_rational(setup, verdict))
    sentences.append("The other levers are at rest. Click a dot to try that setting.")
    return _lever_chart("lever", lever, title, "Change from no policy", series).but(
        caption=" ".join(sentences), width="story", sets=[lever]
    )


def _lever_chart(name: str, lever: str, title: str, quantity: str, series: list[Series]) -> Chart:
    low, *_, high = STOPS[lever]
    margin = 0.02 * (high - low)
    return Chart(
        id=name,
        title=title,
        source=SOURCE,
        x_label=_AXES[lever],
        x_range=(low - margin, high + margin),
        y_label=quantity,
        y_unit="%",
        series=series,
        width="half",
    )


def _bought(setup: Setup, lever: str, without: Trial, trials: Sequence[Trial]) -> Iterator[Chart]:
    stops = STOPS[lever][: len(trials)]
    results: dict[str, tuple[str, Callable[[Outcome], float], int]] = {
        "bust": ("Investment in a bad year after a boom", lambda found: found.after_boom, 1),
        "defaults": ("Firms that default in a year", lambda found: 100 * found.default, 2),
    }
    for name, (quantity, read, digits) in results.items():
        ours = [read(one.current) for one in trials]
        theirs = [] if is_its_own_benchmark(setup) else [[read(one.rational) for one in trials]]
        series = against_benchmark(setup, stops, ours, *theirs)
        low, high = (number(end(ours), digits, "%") for end in (min, max))
        what = "investment's response after a boom" if name == "bust" else "the default rate"
        title = f"Along {_NAMES[lever]}, {what} " + (
            f"stays at {low}" if low == high else f"lies between {low} and {high}"
        )
        caption = rise_under_a_levy(without, *trials).strip() * (name == "bust")
        yield _lever_chart(f"lever-{name}", lever, title, quantity, series).but(caption=caption)


def along(setup: Setup, lever: str, without: Trial, trials: Sequence[Trial]) -> Blocks:
    """The charts of one lever over its range, and the buttons for the others.

    `trials` are at the first of the lever's stops, as far as they have been solved.
    """
    complete = len(trials) == len(STOPS[lever])
    yield _trade_off(setup, lever, without, trials).but(provisional=not complete)
    others = [
        Button(label=f"Follow {words}", changes={"lever": name})
        for name, words in _NAMES.items()
        if name != lever
    ]
    yield Buttons(id="other-levers", joins="lever", buttons=others)
    if complete:
        yield from _bought(setup, lever, without, trials)


_CHECKED = {
    "after_boom": "Investment after a boom, %",
    "default_rate": "Defaults, %",
    "surplus_gain": "Surplus against no policy, %",
}


def draw(setup: Setup, found: Trials) -> Blocks:
    reading, without = setup.options(NonlinearityOptions).reading, found.without
    compared = (
        [found.chosen] if found.chosen and found.chosen.policy else [*found.examples.values()]
    )
    if not (without and compared):
        yield from provisional(first_curve(setup, found.current, reading))
        return
    yield headline(setup, without, compared, reading)
    yield ledger(setup, without, compared)
    if found.examples:
        cap, levy = found.examples["leverage_cap"], found.examples["lean"]
        yield _the_cap(setup, without, cap, reading)
        yield _the_levy(without, levy, reading)
        yield _whether_they_pay(setup, without, cap, levy, [*compared, *found.along])
    if found.along:
        yield from along(setup, found.lever, without, found.along)
    yield from method_notes(setup)
    yield fragility.reading_note(setup, reading)
    yield from on_the_finer_grid(setup, found.finer, _CHECKED)


_TRY = {
    "leverage_cap": "Cap leverage at {:g}",
    "interest_deduction": "End the interest deduction",
    "lean": "Lean against good news",
}

PAGE = Page(
    path="/policy",
    name="Policy",
    summary="Which policy would help, and at what cost?",
    experiment=stages,
    draw=draw,
    charts=lambda setup: ("policy", "lever", "lever-bust", "lever-defaults"),
    leads=True,
    slow=True,
    levers="policy",
    options=(NonlinearityOptions,),
    shortcuts={"No policy": NO_POLICY}
    | {_TRY[name].format(value): NO_POLICY | {name: value} for name, value in EXAMPLES.items()},
    compares="pins",
)
