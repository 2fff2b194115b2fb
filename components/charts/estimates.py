"""A finished estimation: the estimates, what moves them, and whether the gain is real."""

from components.charts.estimation import SOURCE, digits
from components.drawing.blocks import Amount, Button, Prose, Table
from components.drawing.claims import leaders
from components.drawing.wording import amount, listed
from engine.analysis.firms.moments import describe
from engine.estimation.bounds import ESTIMABLE
from engine.estimation.progress import Progress
from engine.estimation.result import Estimated, Result
from engine.estimation.stages import rounded
from engine.readers.series.findings import counted

_SAME_SENSITIVITY = 0.005


def _mover(found: Estimated) -> str:
    sizes = {describe(m): abs(x) for m, x in found.sensitivity.items() if x is not None}
    if not sizes:
        return "Not pinned down"
    first, *tied = leaders(sizes, _SAME_SENSITIVITY)
    return f"{first}, among others" if tied else first


def estimates_table(result: Result) -> Table:
    name, first = next(iter(result.parameters.items()))
    verb = "is estimated at" if result.converged else "has so far reached"
    return Table(
        id="estimates",
        title=f"{ESTIMABLE[name].label} {verb} {digits(first.estimate).text}, from a start of "
        f"{digits(first.start).text}",
        caption="A standard error is small when the moments change quickly with the parameter. "
        "That slope is measured over the step shown, and again over twice the step as a check. "
        f"The data have {result.sample_size:,} observations of firms, and the simulation has "
        f"{result.simulated_size:,}.",
        source=SOURCE,
        columns=[
            *("Parameter", "Start", "Estimate", "Standard error", "At twice the step", "Step"),
            *("Bounds", "Moved most by"),
        ],
        rows=[
            [
                ESTIMABLE[name].label,
                *map(digits, (found.start, found.estimate)),
                digits(found.standard_error, 2),
                digits(found.standard_error_double_step, 2),
                Amount(value=None, text="exact") if found.step is None else digits(found.step, 2),
                f"{found.low:g} to {found.high:g}",
                _mover(found),
            ]
            for name, found in result.parameters.items()
        ],
    )


def draws_table(result: Result) -> Table:
    sets = len(result.objective.fresh_draws)
    points = {"Starting point": result.objective_at_start, "Estimate": result.objective}
    return Table(
        id="fresh-draws",
        title=f"The estimate fits better than the starting point in {result.fresh_wins} of {sets} "
        "fresh samples of firms",
        caption="The search uses one sample of simulated firms, so it may fit that sample's luck. "
        "Samples that it never saw show how much of the improvement is real.",
        source=SOURCE,
        columns=[
            "Distance from the data",
            "In the search's sample",
            "In fresh samples, on average",
        ],
        rows=[
            [name, digits(p.same_draws, 4), digits(p.fresh_mean, 4)] for name, p in points.items()
        ],
    )


def sensitivity_table(result: Result) -> Table:
    parameters = result.parameters
    return Table(
        id="sensitivity",
        title="Which moments move which parameter",
        caption="Suppose that one moment in the data were higher by its standard error. Each "
        "number says roughly how far the estimate would move, in its own standard errors.",
        source="Solved live. The sensitivity of Andrews, Gentzkow and Shapiro (2017), scaled.",
        columns=["Moment", *(ESTIMABLE[name].label for name in parameters)],
        rows=[
            [describe(m), *(amount(p.sensitivity[m], sign=True) for p in parameters.values())]
            for m in result.moments
        ],
        region="method",
    )


def saved_progress(saved: Progress) -> Prose:
    best = [f"{ESTIMABLE[n].label} at {digits(value).text}" for n, value in saved.best.items()]
    return Prose(
        id="saved",
        title=f"An earlier search has saved {counted(len(saved.history), 'point')}",
        paragraphs=[
            f"The best of them has {listed(best)}. Carry on to get an estimate with standard "
            "errors. The saved points will not be solved again."
        ],
    )


def open_button(result: Result) -> Button:
    changes: dict[str, str | float | None] = {"started": None, **rounded(result)}
    return Button(label="Open the estimate as a scenario", changes=changes, path="/")
