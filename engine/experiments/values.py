"""One firm's value, choices and cost of credit, after good, neutral and bad news (Figure 1).

The three firms have the same productivity today, and differ only in last year's. Rational firms and
lenders would treat them alike, so any gap between them comes from beliefs.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from engine.analysis.forecast_range import cut_off_in_states
from engine.base.arrays import Flags, Floats
from engine.base.settings import Choice, Number, Settings, declare
from engine.experiments.finer import Check, Numbers, finer_check
from engine.experiments.mechanism import Forecasts, by_side
from engine.experiments.study import Study
from engine.model.grids import PAPER, FineGrid
from engine.model.parameters import Parameters
from engine.model.primitives import Model
from engine.solver.fine.nodes import interpolation
from engine.solver.solution import Decisions, Solution

NEWS = {"good": -1, "neutral": 0, "bad": 1}
"""Whether z₋₁ lay below z (−1) or above it (1). After good news, productivity has just risen."""


_MACRO_WIDTH = Parameters.defaults()["width_a"]


def _position(label: str, meaning: str, width: float) -> Number:
    meaning += ", in long-run standard deviations. The nearest node is used."
    return Number(label=label, meaning=meaning, low=-width, high=width, step=width / 2)


def _amount(label: str, meaning: str, low: float) -> Number:
    meaning += " On the paper's grid, the nearest node is used."
    return Number(label=label, meaning=meaning, low=low, high=PAPER.largest, step=0.05)


@dataclass(frozen=True, kw_only=True)
class StateOptions(Settings):
    """The firm to look at: its balance sheet, and its own and the economy's productivity."""

    debt: float = declare(2.35, _amount("Debt", "What the firm owes, for values and policies.", 0))
    capital: float = declare(
        3.05, _amount("Capital", "The firm's capital; for prices, next year's.", 0.75)
    )
    firm_tfp: float = declare(
        0.0, _position("Its productivity", "The firm's productivity today", PAPER.micro_width)
    )
    macro_tfp: float = declare(
        0.0, _position("The economy's", "The economy's productivity today", _MACRO_WIDTH)
    )
    macro_before: float = declare(
        0.0, _position("A year ago", "The economy's productivity last year", _MACRO_WIDTH)
    )
    news: str = declare(
        "bad",
        Choice(
            label="News, for the map",
            meaning="The firm-level news for which the default region is drawn.",
            options={news: news.capitalize() for news in NEWS},
        ),
    )


class Axes(NamedTuple):
    """The amounts of capital and debt at which slices are given."""

    k: Floats
    b: Floats

    @classmethod
    def of(cls, model: Model, options: StateOptions) -> "Axes":
        """The model's nodes and, on a fine grid, the amounts that were asked for."""
        if not isinstance(model.grid, FineGrid):
            return cls(model.k, model.b)
        debt = options.debt if options.debt >= model.b[1] else 0  # there are no smaller loans
        return cls(np.union1d(model.k, options.capital), np.union1d(model.b, debt))


@dataclass(frozen=True)
class State:
    """A firm's state without its z₋₁, as indices of the nodes of productivity and the `Axes`."""

    a_prev: int
    a: int
    z: int
    k: int
    b: int

    @classmethod
    def nearest(cls, model: Model, options: StateOptions, axes: Axes | None = None) -> "State":
        """The state that is closest to the one that `options` describe."""

        def node(grid: Floats, value: float) -> int:
            return int(np.abs(grid - value).argmin())

        axes = axes or Axes.of(model, options)
        macro = np.linspace(-model.macro.width, model.macro.width, model.macro.size)
        micro = np.linspace(-PAPER.micro_width, PAPER.micro_width, model.micro.size)
        return cls(
            node(macro, options.macro_before),
            node(macro, options.macro_tfp),
            node(micro, options.firm_tfp),
            node(axes.k, options.capital),
            node(axes.b, options.debt),
        )


@dataclass(frozen=True)
class Slice:
    """A firm's value, choices and prices in one exogenous state, along the `Axes`.

    Choices are NaN where the firm defaults.
    """

    value: Floats
    """The value V at the state's debt, by [k]."""
    investment_rate: Floats
    """Investment as a fraction of capital at the state's debt, by [k]."""
    new_debt: Floats
    """The debt b′ that the firm chooses at the state's debt, by [k]."""
    price: Floats
    """The bond price q, by [b′], if next year's capital is the state's k."""
    default: Flags
    """Whether the firm defaults, by [k, b]."""
    firms: Floats
    """The long-run share of firms by [k, b], among those in this exogenous state."""
    defaulting: float
    """The share of those firms that default."""
    loan: float
    """What the firm at the state's k and b borrows. It is NaN if that firm defaults.

    Like every debt, it is the sum promised for next year, and the firm gets `loan_price` for each
    unit. Between no debt and the smallest loan, it is a mean over firms that take one or the other.
    """
    next_capital: float
    """The k′ that this firm chooses, or its k if it defaults."""
    own_prices: Floats
    """The bond price q by [b′], at the k′ that this firm chooses, or at its k if it defaults."""
    loan_price: float
    """The price q of the `loan` that this firm takes."""
    forecasts: Forecasts
    """The forecasts of the firm's own productivity next year."""


def _interpolated(across: Floats, table: Floats, up: Floats) -> Floats:
    """`across @ table @ up.T`, summed in an order that does not depend on the number of threads."""
    return np.einsum("ib,jb->ij", np.einsum("ik,kb->ib", across, table), up)


def _on_axes(found: Decisions, model: Model, axes: Axes) -> Decisions:
    """`found`, interpolated between the model's nodes. Choices are those of firms that carry on."""
    across, up = interpolation(model.k, axes.k), interpolation(model.b, axes.b)

    def between(table: Floats) -> Floats:
        return _interpolated(across, table, up)

    never = 2 * max(model.b[-1], axes.b[-1])
    least_in_default = np.where(found.default, model.b, never).min(axis=1)
    carrying_on = between(np.where(found.default, 0.0, 1.0))
    default = (axes.b >= (across @ least_in_default)[:, None]) | (carrying_on == 0)
    capital, debt = (
        between(choice) / np.where(default, np.inf, carrying_on)
        for choice in (found.next_capital, found.next_debt)
    )
    return Decisions(between(found.value), between(found.price), default, capital, debt)


def slice_at(solution: Solution, state: State, z_prev: int, axes: Axes | None = None) -> Slice:
    """The slice of `solution` at `state`, if the firm's z was at the node `z_prev` last year."""
    model, economy = solution.model, solution.economy
    axes = axes or Axes(model.k, model.b)
    chosen = solution.decisions(state.a_prev, state.a, z_prev, state.z)
    if isinstance(model.grid, FineGrid):
        chosen = _on_axes(chosen, model, axes)
    carries_on = np.where(chosen.default[:, state.b], np.nan, 1.0)
    investment = model.economics.investment(axes.k, chosen.next_capital[:, state.b])

    here = economy.ergodic[state.a_prev] * (economy.points.z_prev == z_prev)
    here /= here.sum() or 1
    firms, default = economy.by_balance_sheet(here[None]), economy.moves.default
    loan = float(carries_on[state.k] * chosen.next_debt[state.k, state.b])
    capital = axes.k[state.k] if math.isnan(loan) else chosen.next_capital[state.k, state.b]
    own_prices = interpolation(axes.k, np.array([0, capital]))[1] @ chosen.price
    beliefs = model.firm.micro, model.lender.micro, model.micro.truth[None]
    return Slice(
        value=chosen.value[:, state.b],
        investment_rate=carries_on * investment / np.where(axes.k > 0, axes.k, np.nan),
        new_debt=carries_on * chosen.next_debt[:, state.b],
        price=chosen.price[state.k],
        default=chosen.default,
        firms=_interpolated(
            interpolation(axes.k, model.k).T, firms, interpolation(axes.b, model.b).T
        ),
        defaulting=float(here @ default[state.a_prev % len(default), state.a, :, state.z]),
        loan=loan,
        next_capital=float(capital),
        own_prices=own_prices,
        loan_price=float(np.interp(loan, axes.b, own_prices)),
        forecasts=Forecasts(
            *(100 * float(b[z_prev % len(b), state.z] @ model.micro.nodes) for b in beliefs)
        ),
    )


def news_size(model: Model) -> int:
    """The nodes by which news moves z: one, or on a fine grid about a long-run sd's worth."""
    per_sd = (model.micro.size - 1) / (2 * PAPER.micro_width)
    return round(per_sd) if isinstance(model.grid, FineGrid) else 1


def slices_by_news(
    solution: Solution, options: StateOptions, axes: Axes | None = None
) -> dict[str, Slice]:
    """The slice at the chosen state after each kind of `NEWS`, from good to bad.

    Near an end of the range of z, one kind of news cannot have happened, and is left out. Economies
    have different nodes on a fine grid, so those that are compared should be given the same `axes`.
    """
    model = solution.model
    axes = axes or Axes.of(model, options)
    state = State.nearest(model, options, axes)
    lags = {news: state.z + side * news_size(model) for news, side in NEWS.items()}
    return {
        news: slice_at(solution, state, z_prev, axes)
        for news, z_prev in lags.items()
        if 0 <= z_prev < model.micro.size
    }


def current_slices(study: Study) -> dict[str, Slice]:
    """The current economy's slices after each kind of news."""
    current, options = study.current(), study.options(StateOptions)
    state, shares = State.nearest(current.model, options), np.zeros(current.economy.truth.shape)
    shares[state.a_prev, state.a] = 1
    study.warn(*cut_off_in_states(current.model, shares[None]))
    return slices_by_news(current, options)


def rational_slices(study: Study) -> dict[str, Slice]:
    """The benchmark's slices after each kind of news, along the current economy's axes."""
    options = study.options(StateOptions)
    return slices_by_news(study.benchmark(), options, Axes.of(study.current().model, options))


class NewsGap(NamedTuple):
    """A firm's value and credit after the best news that it can have had, less after the worst."""

    value: float
    credit: float
    """The gap in the most that lenders would pay for a loan, at the state's capital."""


def most_lent(found: Slice, axes: Axes) -> float:
    """The most that lenders would pay for any loan, max q·b′, at the slice's capital."""
    return float((found.price * axes.b).max())


def news_gaps(study: Study) -> dict[str, NewsGap]:
    """The gap that news makes when both sides, firms, lenders or neither keep their beliefs."""
    model, options = study.current().model, study.options(StateOptions)
    axes, state = Axes.of(model, options), State.nearest(model, options)

    def gaps(solution: Solution) -> NewsGap:
        best, *_, worst = slices_by_news(solution, options, axes).values()
        value = float((best.value - worst.value)[state.k])
        return NewsGap(value, most_lent(best, axes) - most_lent(worst, axes))

    return by_side(study, gaps)


@dataclass(frozen=True)
class Place:
    """Where the grid puts the firm that was asked for."""

    firm_tfp: float
    """This and the next two are in long-run standard deviations, as in `StateOptions`."""
    macro_tfp: float
    macro_before: float
    log_z: float
    log_a: float
    news: float
    """By how much good or bad news has moved log z."""
    smallest_loan: float
    safe_price: float
    """The price of a debt that is sure to be repaid."""

    @classmethod
    def of(cls, model: Model, state: State) -> "Place":
        """The place of `state` on the grid of `model`."""
        macro = np.linspace(-model.macro.width, model.macro.width, model.macro.size).tolist()
        micro = np.linspace(-PAPER.micro_width, PAPER.micro_width, model.micro.size).tolist()
        return cls(
            firm_tfp=micro[state.z],
            macro_tfp=macro[state.a],
            macro_before=macro[state.a_prev],
            log_z=float(model.micro.nodes[state.z]),
            log_a=float(model.macro.nodes[state.a]),
            news=news_size(model) * model.micro.step,
            smallest_loan=float(model.b[1]),
            safe_price=float(model.bond_price.safe[1, 0]),
        )


@dataclass(frozen=True)
class Slices:
    """One firm after each kind of news, in the current economy and in its benchmark."""

    axes: Axes
    state: State
    place: Place
    by_news: dict[str, Slice]
    rational: dict[str, Slice] = field(default_factory=dict)
    sides: dict[str, NewsGap] = field(default_factory=dict)
    finer: Check | None = None


def _main_numbers(study: Study) -> Numbers:
    at = State.nearest(study.current().model, study.options(StateOptions)).k
    return {news: float(found.value[at]) for news, found in current_slices(study).items()}


def stages(study: Study) -> Iterator[Slices]:
    """The slices by news, then the benchmark's, and then the gaps by side."""
    model, options = study.current().model, study.options(StateOptions)
    axes, state = Axes.of(model, options), State.nearest(model, options)
    yield (found := Slices(axes, state, Place.of(model, state), current_slices(study)))
    yield (found := replace(found, rational=rational_slices(study)))
    yield (found := replace(found, sides=news_gaps(study)))
    if check := finer_check(study, _main_numbers):
        yield replace(found, finer=check)


def printed(found: Slices) -> dict[str, Any]:
    """The slices under the names of their news, and the benchmark's with neutral news."""
    return {
        "capital": found.axes.k,
        "debt": found.axes.b,
        "state": found.state,
        "place": found.place,
        **found.by_news,
        "rational": found.rational["neutral"],
        "sides": {side: gap._asdict() for side, gap in found.sides.items()},
        "finer": found.finer,
    }
