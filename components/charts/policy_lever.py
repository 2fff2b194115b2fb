"""One lever, followed over its range: what it costs, what it buys, and its best setting."""

from collections.abc import Callable, Iterator, Sequence

from components.charts.mechanism import is_its_own_benchmark, with_the_benchmark
from components.charts.policy import SOURCE
from components.charts.policy_words import SAME_SURPLUS
from components.drawing.blocks import Block, Button, Buttons, Chart, Series
from components.drawing.claims import direction, leaders
from components.drawing.wording import current_label, moves, number, rational_label
from engine.experiments.policy import STOPS, Outcome, Trial
from engine.experiments.study import Setup

_NAMES = {"leverage_cap": "the cap", "interest_deduction": "the deduction", "lean": "the levy"}
_AXES = {
    "leverage_cap": "Cap on debt for each unit of capital",
    "interest_deduction": "Share of interest that is deductible",
    "lean": "Levy on each unit of a new loan",
}
_NEARLY = 0.15  # percent of surplus, within which a setting is about as good as the best


def _best(gains: Sequence[float], lever: str) -> float | None:
    """The stop with the most surplus, unless none has more than no policy has."""
    by_stop = {str(stop): gain for stop, gain in zip(STOPS[lever], gains, strict=False)}
    best = next(iter(leaders(by_stop, 0)), "")
    return float(best) if best and direction(by_stop[best], SAME_SURPLUS) == "up" else None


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
        Series(name="Surplus", role="current", x=stops, y=surplus, form="dotted line"),
        Series(name="Output", role="cost", x=stops, y=output),
    ]
    if not is_its_own_benchmark(setup):
        name = f"Surplus, {rational_label(setup).lower()}"
        series.append(Series(name=name, role="rational", x=stops, y=rational))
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
        series.append(Series(name="Best", role="current", x=[best], y=[surplus[at]], form="point"))
    elif stops == STOPS[lever]:
        title = f"None of the settings of {_NAMES[lever]} that were tried raises surplus"
    if stops == STOPS[lever] and not is_its_own_benchmark(setup):
        theirs = _best(rational, lever)
        verdict = (
            "no setting raises surplus"
            if theirs is None
            else f"surplus is highest {_with(lever, theirs)}"
        )
        sentences.append(f"{with_the_benchmark(setup)} {verdict}.")
    sentences.append("The other levers are at rest. Click a dot to try that setting.")
    return _chart("lever", lever, title, "Change from no policy", series).model_copy(
        update={"caption": " ".join(sentences), "width": "story", "sets": [lever]}
    )


def _chart(name: str, lever: str, title: str, quantity: str, series: list[Series]) -> Chart:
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


def _bought(setup: Setup, lever: str, trials: Sequence[Trial]) -> Iterator[Chart]:
    stops = STOPS[lever][: len(trials)]
    results: dict[str, tuple[str, Callable[[Outcome], float], int]] = {
        "bust": ("Investment in a bad year after a boom", lambda found: found.after_boom, 1),
        "defaults": ("Firms that default in a year", lambda found: 100 * found.default, 2),
    }
    for name, (quantity, read, digits) in results.items():
        ours = [read(one.current) for one in trials]
        series = [Series(name=current_label(setup), role="current", x=stops, y=ours)]
        if not is_its_own_benchmark(setup):
            theirs = [read(one.rational) for one in trials]
            series.append(Series(name=rational_label(setup), role="rational", x=stops, y=theirs))
        low, high = (number(end(ours), digits, "%") for end in (min, max))
        what = "investment's response after a boom" if name == "bust" else "the default rate"
        title = f"Along {_NAMES[lever]}, {what} " + (
            f"stays at {low}" if low == high else f"lies between {low} and {high}"
        )
        yield _chart(f"lever-{name}", lever, title, quantity, series)


def along(setup: Setup, lever: str, without: Trial, trials: Sequence[Trial]) -> Iterator[Block]:
    """`trials` are at the first of the lever's stops, as far as they have been solved."""
    complete = len(trials) == len(STOPS[lever])
    yield _trade_off(setup, lever, without, trials).model_copy(update={"provisional": not complete})
    others = [
        Button(label=f"Follow {words}", changes={"lever": name})
        for name, words in _NAMES.items()
        if name != lever
    ]
    yield Buttons(id="other-levers", buttons=others)
    if complete:
        yield from _bought(setup, lever, trials)
