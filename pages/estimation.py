"""Estimation by the simulated method of moments. Nothing long happens until Start is pressed."""

import math
import re
import secrets
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from cache import estimations
from components.charts.notices import other_strengths
from components.charts.shapes import note, plotted
from components.controls.moment_upload import MOMENT_UPLOAD
from components.downloads.reproduce import as_arguments, command_listing
from components.drawing.blocks import Amount, Button, Buttons, Changes, Chart, Code, Prose, Table
from components.drawing.claims import direction, leaders
from components.drawing.theme import Role
from components.drawing.wording import amount, listed, number, solved_live
from components.formats.links import as_text
from components.formats.scenarios import ECONOMY
from components.page import Blocks, Page
from engine.analysis.firms.moments import describe
from engine.base.arrays import Floats
from engine.estimation.bounds import ESTIMABLE
from engine.estimation.estimator import most_solves
from engine.estimation.options import MOST_SOLVES, EstimationOptions, EstimationState, ticket
from engine.estimation.problem import NOISE, Problem
from engine.estimation.progress import Progress
from engine.estimation.result import Estimated, Result
from engine.estimation.stages import Attempt, Checkpoints, rounded, stages
from engine.estimation.targets import YEARS, Targets
from engine.experiments.moments import PanelOptions
from engine.experiments.study import Setup
from engine.model.holders import IdleStrength
from engine.model.parameters import ESTIMATES
from engine.readers.findings import counted

SOURCE = solved_live("2025, appendix B.4")

_MOST_DECIMALS = 7
_CLOSE, _SAME_GAP = 2, 0.05  # standard errors


class Fitted(NamedTuple):
    name: str
    role: Role
    moments: Floats


def digits(value: float | None, count: int = 3) -> Amount:
    """To `count` significant digits, since moments differ in size by five powers of ten."""
    if value is None or not math.isfinite(value) or not value:
        return Amount(value=value, text=number(value, 0))
    decimals = count - 1 - math.floor(math.log10(abs(value)))
    if decimals > _MOST_DECIMALS:
        return Amount(value=value, text=f"{value:.1e}".replace("-", "−"))
    return Amount(value=value, text=number(value, max(decimals, 0)))


def _short(name: str) -> str:
    kind, _, series = describe(name).partition(" of ")
    series = re.sub(r"(\w+) growth", r"Δ\1", series).replace("investment", "inv.")
    return f"{kind[:3]}({series.replace(' and', ',')})" if series else kind


IDEA = note(
    "idea",
    "How the parameters are estimated",
    "Overreaction cannot be observed directly, but it leaves a trace: firms that invest and "
    "borrow the most go on to be disappointed by their profits. So we simulate firms, compute "
    "the same statistics as in the data, and look for the parameters that bring the two "
    "closest. This is the simulated method of moments.",
    "The distance to be made small adds up the squared gaps, with more weight on the moments "
    "that the data measure precisely. The paper calls it the objective.",
)


def fit_chart(targets: Targets, fits: Sequence[Fitted]) -> Chart:
    """The title is about the last of `fits`."""
    gaps = [(fit.moments - targets.values) / targets.standard_errors for fit in fits]
    sizes, where = np.abs(gaps[-1]), fits[-1].name.lower()
    title = f"At the {where}, some moments are undefined"
    caption = "Too few simulated firms survive for long enough to be compared with the data."
    if np.isfinite(sizes).all():
        title = (
            f"At the {where}, the model comes close to the data on {np.sum(sizes <= _CLOSE)} of "
            f"{counted(sizes.size, 'moment')}"
        )
        by_name = {describe(n).lower(): size for n, size in zip(targets.data, sizes, strict=True)}
        worst, *tied = leaders(by_name, _SAME_GAP)
        caption = (
            "A moment is a statistic of firms, such as a variance (Var) or a covariance (Cov), and "
            "close means within two standard errors of the data. "
        )
        caption += "An error is a firm's profit less its forecast. " * (
            "error" in " ".join(by_name)
        )
        caption += "Δ marks growth. " * ("growth" in " ".join(by_name))
        caption += (
            "No moment is missed."
            if direction(sizes.max(), _SAME_GAP) == "same"
            else f"The widest gap is {number(sizes.max(), 1)} standard errors, in the {worst}"
            + (" among others." if tied else ".")
        )
    names = [_short(name) for name in targets.data]
    return Chart(
        id="fit",
        title=title,
        caption=caption,
        source=SOURCE,
        x_label="Moment",
        y_label="Model less data, in standard errors",
        series=[
            plotted(fit.name, fit.role, names, gap, "dots")
            for fit, gap in zip(fits, gaps, strict=True)
        ],
    )


def moments_table(problem: Problem, fits: Sequence[Fitted], *, own: bool) -> Table:
    targets = problem.targets
    distances = [
        f"{digits(targets.objective(fit.moments)).text} at the {fit.name.lower()}" for fit in fits
    ]
    columns = [targets.values, targets.standard_errors, *(fit.moments for fit in fits)]
    caption = (
        f"The model's moments come from {problem.firms:,} firms, simulated for "
        f"{YEARS[targets.measured_as]} years with the same luck at every point (random sample "
        f"{problem.seed}). Spreads are those on new debt."
    )
    if problem.start.grid != "paper":
        caption += (
            " The published estimates were fitted on the authors' coarse grid, so they need not "
            "fit best on this one."
        )
    source = "Data: Bordalo et al. 2026, replication package."
    if targets.measured_as == "nber2021":
        caption += (
            " Debt is not divided by capital, which is how the paper's tables appear to have it."
        )
        source = (
            "Data: Bordalo et al. 2021, Table 4, rebuilt from its scaled column. Standard errors "
            "printed there as 0.0000 are taken as 0.00005."
        )
    return Table(
        id="moments",
        title="The moments, in the data and in the model",
        caption=f"{caption} The distance from the data is {listed(distances)}.",
        source="Data: your own." if own else source,
        columns=["Moment", "Data", "Standard error", *(fit.name for fit in fits)],
        rows=[
            [describe(name), *map(digits, row)]
            for name, *row in zip(targets.data, *columns, strict=True)
        ],
        folded=True,
    )


def search_chart(history: Sequence[tuple[int, float | None]], verdict: str) -> Chart:
    (tried, least), (counts, distances) = history[-1], zip(*history, strict=True)
    return Chart(
        id="search",
        title=f"After {counted(tried, 'point')}, the least distance from the data is "
        f"{digits(least).text}",
        caption="The search keeps a group of points within the bounds, and tries to improve on "
        f"each by mixing the others. This is called differential evolution. {verdict}",
        source=SOURCE,
        x_label="Points tried",
        y_label="Least distance from the data so far",
        zero_line=False,
        series=[plotted("Best point", "current", counts, distances, "dotted line")],
    )


def command(values: Mapping[str, Any], problem: Problem, budget: int, *, own: bool) -> Code:
    """The command that runs this estimation."""
    words = ["estimate", "--moments", problem.targets.measured_as]
    words += ["--moments-file", "YOUR_FILE"] * own
    words += ["--free", *(f"{n}={as_text(a)}:{as_text(b)}" for n, (a, b) in problem.bounds.items())]
    kept = {n: v for n, v in values.items() if n in (*ECONOMY, "panel_firms", "panel_seed")}
    words += as_arguments(kept | {"grid": problem.start.grid})
    return command_listing(*words, "--budget", str(budget), "--checkpoint", "estimation.json")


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
    """The note on a search that was stopped, and its best point."""
    best = [f"{ESTIMABLE[n].label} at {digits(value).text}" for n, value in saved.best.items()]
    return note(
        "saved",
        f"An earlier search has saved {counted(len(saved.history), 'point')}",
        f"The best of them has {listed(best)}. Carry on to get an estimate with standard "
        "errors. The saved points will not be solved again.",
    )


def open_button(result: Result) -> Button:
    """The button that opens the story at the estimated parameters."""
    changes: Changes = {"started": None, **rounded(result)}
    return Button(label="Open the estimate as a scenario", changes=changes, path="/")


_CHECKPOINTS = Checkpoints(
    estimations.stored_evaluations, estimations.sure_evaluations, estimations.store
)


def _with_noise(name: str) -> Changes:
    return {"free_parameters": f"{ESTIMABLE[name].label}, {ESTIMABLE[NOISE].label}"}


def _actions(found: Attempt) -> list[Button]:
    if found.result:
        return [open_button(found.result)]
    if found.started:
        return [Button(label="Stop", changes={"started": None, "stopped": secrets.token_hex(3)})]
    most = f"at most {most_solves(found.problem, found.budget):,} solves"
    label = f"Carry on: {most} in all" if found.saved else f"Start: {most}"
    start: Changes = {"started": ticket(found.problem, found.budget), "stopped": None}
    return [] if found.obstacle else [Button(label=label, changes=start)]


def _fits(found: Attempt) -> list[Fitted]:
    fits = [Fitted("Starting point", "data", found.at_start)]
    if found.result:
        moments = np.array([one.estimate for one in found.result.moments.values()], float)
        fits.append(Fitted("Estimate", "current", moments))
    elif found.saved:
        fits.append(Fitted("Best point so far", "current", found.saved.moments))
    return fits


def _search(found: Attempt) -> Blocks:
    result, verdict = found.result, "It is under way."
    if result:
        yield estimates_table(result)
        verdict = (
            "It has converged." if result.converged else "It ran out of points before it converged."
        )
    elif found.started:
        yield Prose(id="estimates", paragraphs=["The estimates will appear here."])
    if found.history:
        yield search_chart(found.history, verdict)
    elif found.saved:
        yield search_chart(found.saved.history, "It is not running now.")
    if result:
        yield from (draws_table(result), sensitivity_table(result))


def draw(setup: Setup, found: Attempt | IdleStrength) -> Blocks:
    if isinstance(found, IdleStrength):
        yield from other_strengths(found, setup.parameters, _with_noise)
        return
    own, fits = bool(setup.options(EstimationState).own_moments), _fits(found)
    if found.obstacle:
        yield Prose(id="obstacle", joins="fit", paragraphs=[found.obstacle])
    published = Button(label="Use the published moments", changes={"own_moments": None})
    if buttons := _actions(found) + [published] * own:
        yield Buttons(id="actions", joins="fit", buttons=buttons)
    if found.saved:
        yield saved_progress(found.saved)
    yield fit_chart(found.problem.targets, fits)
    yield from _search(found)
    yield IDEA
    yield moments_table(found.problem, fits, own=own)
    yield command(setup.values, found.problem, found.budget, own=own)


PAGE = Page(
    path="/estimation",
    name="Estimation",
    summary="Which parameters bring simulated firms closest to real ones?",
    experiment=partial(stages, _CHECKPOINTS),
    draw=draw,
    options=(EstimationOptions,),
    hidden=(EstimationState, PanelOptions),
    shortcuts={
        "Overreaction and noise": {"free_parameters": None, "solve_budget": None},
        "The paper's ten": {
            "free_parameters": ", ".join(ESTIMABLE[name].symbol for name in ESTIMATES),
            "solve_budget": MOST_SOLVES,
        },
    },
    tool=MOMENT_UPLOAD,
    slow=True,
    slow_with="started",
    compares="",
)
