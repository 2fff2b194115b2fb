"""Slices through a solution at one exogenous state (Figure 1)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.analysis.forecast_range import cut_off_in_states
from engine.base.arrays import Flags, Floats
from engine.base.settings import Choice, Number, Settings, declare
from engine.experiments.study import Study
from engine.model.grids import PAPER
from engine.model.primitives import Model
from engine.solver.solution import Solution

NEWS = {"good": -1, "neutral": 0, "bad": 1}
"""On which side of z its lag stood: after good news, productivity has just risen."""


def _position(label: str, meaning: str, width: float) -> Number:
    meaning += ", in long-run standard deviations. The nearest node is used."
    return Number(label=label, meaning=meaning, low=-width, high=width, step=width / 2)


def _amount(label: str, meaning: str, low: float) -> Number:
    meaning += " The nearest node is used."
    return Number(label=label, meaning=meaning, low=low, high=PAPER.largest, step=0.05)


@dataclass(frozen=True, kw_only=True)
class StateOptions(Settings):
    firm_tfp: float = declare(
        0.0, _position("Firm TFP", "The firm's productivity", PAPER.micro_width)
    )
    macro_tfp: float = declare(
        0.0, _position("Macro TFP", "Aggregate productivity", PAPER.macro_width)
    )
    macro_before: float = declare(
        0.0, _position("Last year's", "Last year's aggregate productivity", PAPER.macro_width)
    )
    debt: float = declare(2.35, _amount("Debt", "What the firm owes, for values and policies.", 0))
    capital: float = declare(
        3.05, _amount("Capital", "The firm's capital; for prices, next year's.", 0.75)
    )
    news: str = declare(
        "bad",
        Choice(
            label="News, for the chart of defaults",
            meaning="The firm-level news for which the default region is drawn.",
            options={news: news.capitalize() for news in NEWS},
        ),
    )


@dataclass(frozen=True)
class State:
    """Grid indices."""

    a_prev: int
    a: int
    z: int
    k: int
    b: int

    @classmethod
    def nearest(cls, model: Model, options: StateOptions) -> "State":
        def node(grid: Floats, value: float) -> int:
            return int(np.abs(grid - value).argmin())

        macro = np.linspace(-PAPER.macro_width, PAPER.macro_width, model.macro.size)
        micro = np.linspace(-PAPER.micro_width, PAPER.micro_width, model.micro.size)
        return cls(
            node(macro, options.macro_before),
            node(macro, options.macro_tfp),
            node(micro, options.firm_tfp),
            node(model.k, options.capital),
            node(model.b, options.debt),
        )


@dataclass(frozen=True)
class Slice:
    """One exogenous state. Choices are NaN where the firm defaults."""

    value: Floats
    """By k, at the state's b. So are the next two."""
    investment_rate: Floats
    new_debt: Floats
    price: Floats
    """By b′, at the state's k as k′."""
    default: Flags
    """By [k, b]."""
    firms: Floats
    """The long-run distribution by [k, b], conditional on the exogenous state."""


def slice_at(solution: Solution, state: State, z_prev: int) -> Slice:
    model, economy = solution.model, solution.economy
    chosen = solution.decisions(state.a_prev, state.a, z_prev, state.z)
    carries_on = np.where(chosen.default[:, state.b], np.nan, 1.0)
    investment = model.economics.investment(model.k, chosen.next_capital[:, state.b])

    distribution = np.zeros_like(economy.ergodic)
    distribution[state.a_prev] = economy.ergodic[state.a_prev] * (economy.points.z_prev == z_prev)
    firms = economy.by_balance_sheet(distribution)
    return Slice(
        value=chosen.value[:, state.b],
        investment_rate=carries_on * investment / np.where(model.k > 0, model.k, np.nan),
        new_debt=carries_on * chosen.next_debt[:, state.b],
        price=chosen.price[state.k],
        default=chosen.default,
        firms=firms / (firms.sum() or 1),
    )


def news_size(model: Model) -> int:
    """In nodes of z: one on the paper's grid, and about a long-run sd on the fine ones."""
    per_sd = (model.micro.size - 1) / (2 * PAPER.micro_width)
    return round(per_sd) if model.parameters.grid != "paper" else 1


def slices_by_news(solution: Solution, options: StateOptions) -> dict[str, Slice]:
    """At the ends of the z grid one kind of news cannot have happened, and is left out."""
    model = solution.model
    state = State.nearest(model, options)
    lags = {news: state.z + side * news_size(model) for news, side in NEWS.items()}
    return {
        news: slice_at(solution, state, z_prev)
        for news, z_prev in lags.items()
        if 0 <= z_prev < model.micro.size
    }


def current_slices(study: Study) -> dict[str, Slice]:
    """`slices_by_news` of the current economy, with their caveats."""
    current, options = study.current(), study.options(StateOptions)
    state, shares = State.nearest(current.model, options), np.zeros(current.economy.truth.shape)
    shares[state.a_prev, state.a] = 1
    study.warn(*cut_off_in_states(current.model, shares[None]))
    return slices_by_news(current, options)


def run(study: Study) -> dict[str, Any]:
    current, options = study.current(), study.options(StateOptions)
    return {
        "capital": current.model.k,
        "debt": current.model.b,
        "state": State.nearest(current.model, options),
        **current_slices(study),
        "rational": slices_by_news(study.benchmark(), options)["neutral"],
    }
