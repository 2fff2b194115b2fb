"""A finished estimation: the estimates, what moves them, and whether the gain is real."""

from components.charts.estimation import SOURCE, digits
from components.drawing.blocks import Amount, Button, Table
from components.drawing.wording import amount
from engine.analysis.firms.moments import describe
from engine.estimation.bounds import ESTIMABLE
from engine.estimation.result import Estimated, Result


def _mover(found: Estimated) -> str:
    sizes = {name: abs(value) for name, value in found.sensitivity.items() if value is not None}
    return describe(max(sizes, key=sizes.__getitem__)) if sizes else "Not identified"


def estimates_table(result: Result) -> Table:
    name, first = next(iter(result.parameters.items()))
    verb = "is estimated at" if result.converged else "has reached"
    return Table(
        id="estimates",
        title=f"{ESTIMABLE[name].label} {verb} {digits(first.estimate).text}, from "
        f"{digits(first.start).text}",
        caption=f"Standard errors follow equation (35), assuming {result.sample_size:,} firm-years "
        f"in the data and {result.simulated_size:,} simulated. Slopes are central differences "
        "over the step shown, which is large because choices lie on a grid.",
        source=SOURCE,
        columns=[
            *("Parameter", "Current", "Estimate", "Standard error", "With double step", "Step"),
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
    points = {"Current point": result.objective_at_start, "Estimate": result.objective}
    return Table(
        id="fresh-draws",
        title=f"The estimate beats the current point on {result.fresh_wins} of {sets} fresh sets "
        "of draws",
        caption="The search can fit the luck of its own draws. Fresh ones show how much of the "
        "gain is left without it.",
        source=SOURCE,
        columns=["Objective", "On the search's draws", "On fresh draws, mean"],
        rows=[
            [name, digits(p.same_draws, 4), digits(p.fresh_mean, 4)] for name, p in points.items()
        ],
    )


def sensitivity_table(result: Result) -> Table:
    parameters = result.parameters
    return Table(
        id="sensitivity",
        title="Which moments move which parameter",
        caption="If a moment in the data were higher by one standard error, the estimate would "
        "move by this many of its own, to first order.",
        source="Solved live. The sensitivity of Andrews, Gentzkow and Shapiro (2017), scaled.",
        columns=["Moment", *(ESTIMABLE[name].label for name in parameters)],
        rows=[
            [describe(m), *(amount(p.sensitivity[m], sign=True) for p in parameters.values())]
            for m in result.moments
        ],
    )


def open_button(result: Result) -> Button:
    changes: dict[str, str | float | None] = {"started": None}
    changes |= {name: found.estimate for name, found in result.parameters.items()}
    return Button(label="Open the estimate as a scenario", changes=changes, path="/")
