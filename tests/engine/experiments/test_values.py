"""Slices through a solution."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from engine import Parameters
from engine.experiments.values import State, StateOptions, slice_at, slices_by_news
from tests.engine.cases import SMALL
from tests.engine.plain import PlainModel


def slices(solution, **options):
    return slices_by_news(solution, StateOptions(**options))


def test_options_go_to_the_nearest_nodes(solved):
    options = StateOptions(macro_before=-1.25, macro_tfp=0.5, firm_tfp=2.5, capital=0.75, debt=0.3)
    state = State.nearest(solved(Parameters(grid="paper")).model, options)
    assert state == State(a_prev=0, a=3, z=4, k=1, b=0)


def test_better_news_raises_value_and_the_price_of_debt(solved):
    found = slices(solved(Parameters(grid="paper")))
    for better, worse in (("good", "neutral"), ("neutral", "bad")):
        assert (found[better].value > found[worse].value).all()
        assert (found[better].price >= found[worse].price - 1e-12).all()
    assert (found["good"].price > found["bad"].price + 0.01).any()


@pytest.mark.parametrize(
    ("firm_tfp", "possible"), [(-2.5, ["neutral", "bad"]), (2.5, ["good", "neutral"])]
)
def test_impossible_news_is_left_out(solved, firm_tfp, possible):
    assert list(slices(solved(SMALL), firm_tfp=firm_tfp)) == possible


@pytest.mark.parametrize("theta", [0, 1])
def test_a_slice_agrees_with_the_plain_model(solved, theta):
    solution = solved(SMALL.replace(theta=theta))
    plain, exogenous = PlainModel(solution.parameters), (2, 1, 2, 1)
    found = slice_at(solution, State(a_prev=2, a=1, z=1, k=7, b=5), z_prev=2)
    s, policy = np.ravel_multi_index(exogenous, (3, 3, 4, 4)), plain.flat(solution.policy)
    outcomes = plain.outcomes(policy, plain.flat(solution.price))

    assert_array_equal(found.value, plain.flat(solution.value)[s, :, 5])
    assert_array_equal(found.price, plain.flat(solution.price)[s, 7])
    assert_array_equal(found.default, outcomes["default"][s])
    defaults = found.default[:, 5]
    assert 0 < defaults.sum() < defaults.size - 1
    assert_allclose(found.new_debt, np.where(defaults, np.nan, outcomes["new_debt"][s, :, 5]))
    investment = np.where(defaults, np.nan, outcomes["investment"][s, :, 5])
    assert_allclose(found.investment_rate, [np.nan, *investment[1:] / plain.k[1:]])
    firms = plain.ergodic(policy)[s]
    assert_allclose(found.firms, firms / firms.sum(), atol=1e-9)
