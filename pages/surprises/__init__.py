"""What if something other than productivity changes? This is the project's extension."""

import math
from collections.abc import Iterator

from components.charts.checks import on_the_finer_grid
from components.charts.mechanism import QUANTITY
from components.charts.shapes import against_benchmark, method, note
from components.drawing.blocks import Bar, Bars, Button, Chart, Prose, Reason, Why
from components.drawing.claims import direction
from components.drawing.layout import as_lead, in_thirds, with_reason
from components.drawing.naming import benchmark_too, biased_sides, spread_label
from components.drawing.reasons import Premise, reasoned
from components.drawing.wording import fall_of, moves, number, opening, signed
from components.page import Blocks, Page, provisional
from engine.base import caveats
from engine.experiments.girf import Responses
from engine.experiments.study import Setup
from engine.experiments.surprise import BAD_YEAR, BOOM, RATE_RISE
from engine.experiments.surprises import USUAL, Surprises, TabOptions, stages
from pages.surprises import questions
from pages.surprises.words import MOMENTS, SOURCE, Named, named

_X_LABEL = "Years after the surprise comes"
_MANY_DEFAULTS = 0.05  # points


def headline(setup: Setup, surprise: Named, current: Responses, *rational: Responses) -> Chart:
    """Investment by year. The benchmark is left out until it is solved."""
    effect, when = current["investment"][0], MOMENTS[setup.options(TabOptions).when]
    does = {
        "up": f"raises investment by {number(effect, 1, '%')}",
        "down": f"cuts investment by {fall_of(-effect)}",
        "same": "hardly moves investment at first",
        "undefined": "",
    }[direction(effect, QUANTITY / 2)]
    title, caption = opening(f"{when}, {surprise.name} {does}"), surprise.change
    if not does:
        title = questions.NO_BOOM
    elif surprise.is_idle:
        title = "This surprise changes nothing, so it has no effect"
    else:
        for one in rational:
            caption += benchmark_too(setup, f"investment {moves(one['investment'][0])}")
    lines = (one["investment"] for one in (current, *rational))
    return Chart(
        id="investment",
        title=title,
        caption=caption,
        source=SOURCE,
        x_label=_X_LABEL,
        y_label="Investment, against the same history without the surprise",
        y_unit="%",
        series=against_benchmark(setup, current["year"], *lines),
    )


def _afterwards(setup: Setup, surprise: Named, found: Surprises) -> Reason:
    """What follows: a bust of its own, a smaller fall after the boom, or any late effect."""
    options = setup.options(TabOptions)
    current, rational = found.current[options.when], found.rational.get(options.when)
    line, years = current["investment"], options.years
    year = max(range(years, len(line)), key=lambda at: abs(line[at]))
    text = f"The largest effect from then on is in year {year}: {signed(line[year], 1, '%')}."
    defaults = current["default_pp"][year]
    if abs(defaults) > _MANY_DEFAULTS and defaults * line[year] < 0:
        text += (
            f" The default rate then {moves(defaults, 2, ' points')}, and a firm that defaults "
            "counts as selling all its capital."
        )
    is_a_bust = line[year] < -10 * QUANTITY and defaults > _MANY_DEFAULTS
    is_spared = rational and min(rational["investment"]) > -QUANTITY
    if surprise.name == "a rise in uncertainty" and is_a_bust and is_spared and biased_sides(setup):
        return Reason(
            point="A bust follows.",
            text=f"Larger news is misjudged by more, so in year {year} defaults rise and "
            f"investment {moves(line[year])}. The failed firms then start again.",
        )
    now, otherwise = questions.Cycle.of(found).changes
    if options.when == "boom" and otherwise + 1 < now < 0 and line[1] < -line[0] / 2:
        return Reason(
            point="The fall comes early.",
            text=f"Next year's bad news then cuts investment by {fall_of(-now)} and not "
            f"{fall_of(-otherwise)}, mainly because there is less boom to lose.",
        )
    return Reason(point=f"It ends in year {years}.", text=text)


def why(setup: Setup, surprise: Named, found: Surprises) -> Why:
    """The reason for the first chart, and its first year at each moment."""
    current = found.current[when := setup.options(TabOptions).when]
    effect, spread = current["investment"][0], current[f"{setup.shared.spread_name}_pp"][0]
    if surprise.is_idle or not math.isfinite(effect):
        return Why(id="why", note="Choose another surprise or moment, to see what it does and why.")
    credit = Reason(
        point="Credit, that year.",
        text=f"Borrowing {moves(current['new_debt'][0])}, and the spread "
        f"{moves(spread, 2, ' points')}.",
    )
    bars = [
        Bar(label=moment.capitalize(), value=x, text=signed(x, 1, "%"), role=role)
        for moment, responses in found.current.items()
        for x, role in [(responses["investment"][0], "current" if moment == when else "partial")]
    ]
    block = Why(
        id="why",
        title="What happens",
        reasons=[credit, _afterwards(setup, surprise, found)],
        heading="Does the moment matter?",
        bars=[Bars(title="Investment in the first year", bars=bars, least_scale=1)],
    )
    if not (usual := surprise.usual):
        return block
    way = direction(effect, QUANTITY / 2)
    holds = Premise(usual.moves.get(when, way) == way, f"Investment {moves(effect)}.")
    reasons = [Reason(point=usual.point, text=usual.reason)] * holds.holds + block.reasons
    return reasoned(block.but(title="Why", reasons=reasons), holds)


def _subjects(setup: Setup) -> dict[str, tuple[str, str, int, str]]:
    """The other charts: each one's subject, the label of its axis, its digits and its unit."""
    return {
        "default_pp": ("the default rate", "Default rate", 2, " points"),
        f"{setup.shared.spread_name}_pp": ("the spread", spread_label(setup), 2, " points"),
        "new_debt": ("borrowing", "Debt taken on for next year", 1, "%"),
    }


def other_charts(setup: Setup, current: Responses, *rational: Responses) -> Iterator[Chart]:
    """Defaults, the spread and new debt, by year."""
    for name, (subject, label, digits, unit) in _subjects(setup).items():
        first, second, *_ = current[name]
        lines = (one[name] for one in (current, *rational))
        yield Chart(
            id=name,
            title=f"At first, {subject} {moves(first, digits, unit)}",
            caption=f"A year later, the effect is {signed(second, digits, unit)}.",
            source=SOURCE,
            x_label=_X_LABEL,
            y_label=f"{label}, {unit.strip()}",
            series=against_benchmark(setup, current["year"], *lines),
        )


def _asking(what: str) -> dict[str, str | float | None]:
    return {"surprise_what": None if what == RATE_RISE else what, "surprise_size": None}


_EXAMPLES = {
    "Wages jump": "Wage: x1.02",
    "Lenders alone sober up": "Lenders' beliefs: rational",
    "A crunch, met by a cut in rates": "Lenders' premium: +0.01, Risk-free rate: −0.01",
}

ANY_OTHER = note(
    "any-other",
    "Any other parameter can be the surprise",
    "In the box “What changes”, type the name or the symbol of any slider, a colon and a value. "
    "“Recovery: 0.4” sets it to 0.4, “Recovery: +0.1” adds 0.1, and “Recovery: x2” doubles it. "
    "Commas join several changes. Only the grid and its ranges cannot change.",
    buttons=[Button(label=label, changes=_asking(what)) for label, what in _EXAMPLES.items()],
    folded=True,
)


def method_note(setup: Setup) -> Prose:
    """What a surprise is, and what its three moments are."""
    boom, bad = (number(100 * x * setup.parameters.sigma_a, 2, "%") for x in (BOOM, BAD_YEAR))
    return method(
        "How a surprise is solved",
        "The economy is in its long run, and nobody expects the change. Once it comes, everyone "
        "knows when it will end. So the model is solved backwards from that year, and all firms "
        "are then followed forwards. A line is the gap to the same history without the surprise, "
        "in percent of the long-run mean or in points. A spread is over that year's safe rate.",
        f"In the boom year, productivity is {boom} above its mean, and in the bad year after it "
        f"{bad} above. These are the two years of the Booms tab. In calm times productivity is "
        "left to chance, so the line is an average over good years and bad.",
        "The rational economy gets the same surprise, but stays rational throughout.",
    )


_CHECKED = {
    "first_effect": "Effect on investment, %",
    "fragility": "Extra fall if it comes in a boom, points",
    "bust": "From boom to bad year, %",
}


def draw(setup: Setup, found: Surprises) -> Blocks:
    surprise, when = named(setup), setup.options(TabOptions).when
    drawn = [economy[when] for economy in (found.current, found.rational) if economy]
    yield from provisional(as_lead(headline(setup, surprise, *drawn)), until=found.rational)
    yield why(setup, surprise, found)
    yield from in_thirds(*provisional(*other_charts(setup, *drawn), until=found.rational))
    if found.rational:
        cycle, rational = questions.Cycle.of(found), questions.Cycle.of(found, "rational")
        bargain = questions.the_bargain(setup, surprise, cycle, rational)
        yield from with_reason(questions.boom_and_bust(surprise, cycle), bargain)
        yield questions.with_and_without(cycle)
    if usual := found.usual:
        yield from with_reason(
            questions.fragile_to_what(usual), questions.why_fragile(setup, usual)
        )
    yield ANY_OTHER
    yield method_note(setup)
    yield from on_the_finer_grid(setup, found.finer, _CHECKED)


_QUESTIONS = {
    "rates": "Rates rise a point",
    "crunch": "Credit crunch",
    "equity": "Equity dries up",
    "uncertainty": "Uncertainty rises",
    "optimism": "Optimism ends",
    "cap": "Cap on leverage",
}

PAGE = Page(
    path="/surprises",
    name="Surprises",
    summary="What if rates rise, lenders take fright, or the optimism just ends?",
    experiment=stages,
    draw=draw,
    explains=(caveats.NO_SURPRISE,),
    charts=lambda setup: ("investment", *_subjects(setup), "cycle", "fragile"),
    leads=True,
    options=(TabOptions,),
    shortcuts={_QUESTIONS[name]: _asking(what) for name, what in USUAL.items()},
)
