"""Slices through a solution at one exogenous state (Figure 1)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.arrays import Flags, Floats
from engine.model import LARGEST, MACRO_WIDTH, MICRO_WIDTH, Model
from engine.settings import Choice, Number, Settings, declare
from engine.solution import Solution
from engine.study import Study

NEWS = {"good": -1, "neutral": 0, "bad": 1}
"""Where z₋₁ stood relative to z, in nodes: after good news, productivity has just risen."""


def _position(label: str, meaning: str, width: float) -> Number:
    meaning += ", in long-run standard deviations. The nearest node is used."
    return Number(label=label, meaning=meaning, low=-width, high=width, step=width / 2)


def _amount(label: str, meaning: str, low: float) -> Number:
    meaning += " The nearest node is used."
    return Number(label=label, meaning=meaning, low=low, high=LARGEST, step=0.05)


@dataclass(frozen=True, kw_only=True)
class StateOptions(Settings):
    firm_tfp: float = declare(0.0, _position("Firm TFP", "The firm's productivity", MICRO_WIDTH))
    macro_tfp: float = declare(0.0, _position("Macro TFP", "Aggregate productivity", MACRO_WIDTH))
    macro_before: float = declare(
        0.0, _position("Last year's", "Last year's aggregate productivity", MACRO_WIDTH)
    )
    debt: float = declare(2.35, _amount("Debt", "What the firm owes, for values and policies.", 0))
    capital: float = declare(
        3.05, _amount("Capital", "The firm's capital; for prices, next year's.", 0.75)
    )
    news: str = declare(
        "bad",
        Choice(
            label="Default region's news",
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

        macro = np.linspace(-MACRO_WIDTH, MACRO_WIDTH, model.macro.size)
        micro = np.linspace(-MICRO_WIDTH, MICRO_WIDTH, model.micro.size)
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
    exogenous = (state.a_prev, state.a, z_prev, state.z)
    k_next, b_next = np.divmod(solution.policy[exogenous][:, state.b], model.b.size)
    carries_on = np.where(k_next > 0, 1.0, np.nan)
    capital = np.where(model.k > 0, model.k, np.nan)

    here = economy.points[0] == z_prev
    firms = np.zeros((model.k.size, model.b.size))
    firms[economy.points[1][here], economy.points[2][here]] = economy.ergodic[state.a_prev, here]
    return Slice(
        value=solution.value[exogenous][:, state.b],
        investment_rate=carries_on * model.investment[np.arange(model.k.size), k_next] / capital,
        new_debt=carries_on * model.b[b_next],
        price=solution.price[exogenous][state.k],
        default=solution.policy[exogenous] == 0,
        firms=firms / (firms.sum() or 1),
    )


def slices_by_news(solution: Solution, state: State) -> dict[str, Slice]:
    """At the ends of the z grid one kind of news cannot have happened, and is left out."""
    return {
        news: slice_at(solution, state, state.z + shift)
        for news, shift in NEWS.items()
        if 0 <= state.z + shift < solution.model.micro.size
    }


def run(study: Study) -> dict[str, Any]:
    current = study.current()
    state = State.nearest(current.model, study.options(StateOptions))
    return {
        "capital": current.model.k,
        "debt": current.model.b,
        "state": state,
        **slices_by_news(current, state),
        "rational": slice_at(study.benchmark(), state, state.z),
    }
