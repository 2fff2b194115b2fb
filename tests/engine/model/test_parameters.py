"""Validation, presets, and how the four beliefs follow θ."""

import dataclasses
import math
import pickle

import pytest

from engine import InvalidInput, Parameters
from engine.model.holders import solution_key
from engine.model.parameters import BELIEFS, GRID_SIZES, STRENGTHS
from tests.engine.cases import NUMBERS, PAPER


def beliefs(parameters):
    return [getattr(parameters, name) for name in BELIEFS]


def test_the_defaults_are_the_2021_preset():
    assert Parameters() == Parameters.preset("nber2021")


def test_theta_moves_every_belief_that_was_not_set_alone():
    assert beliefs(Parameters().replace(theta=0.5)) == [0.5] * 4
    pinned = Parameters().replace(theta_lender_macro=0).replace(gamma=0.3).replace(theta=0.5)
    assert beliefs(pinned) == [0.5, 0.5, 0, 0.5]
    assert beliefs(pinned.replace(theta_lender_macro=None)) == [0.5] * 4


def test_a_belief_set_to_thetas_own_value_stays_put():
    assert beliefs(Parameters(theta=1, theta_firm_macro=1).replace(theta=2)) == [1, 2, 2, 2]


def test_parameters_are_immutable():
    with pytest.raises(dataclasses.FrozenInstanceError):
        Parameters().gamma = 0.3


def test_text_is_read_without_rounding():
    found = Parameters().replace(theta="0.913384728899387", n_k="12", gamma="-0")
    assert (found.theta, found.n_k, str(found.gamma)) == (0.913384728899387, 12, "0.0")
    assert isinstance(found.n_k, int)


@pytest.mark.parametrize(("name", "setting"), NUMBERS.items())
def test_each_range_includes_its_ends_and_a_refusal_states_it(name, setting):
    for end, beyond in ((setting.low, -1), (setting.high, 1)):
        assert getattr(PAPER.replace(**{name: end}), name) == end
        with pytest.raises(InvalidInput) as refusal:
            PAPER.replace(**{name: end + beyond * setting.step})
        assert refusal.value.names == (name,)
        assert f"({name})" in str(refusal.value)
        assert f"from {setting.low:g} to {setting.high:g}" in str(refusal.value)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("gamma", bad) for bad in (math.nan, math.inf, "", "0,3", "0_1", None, True, [0.3])),
        ("n_k", 10.5),
        ("n_k", 10**400),
        ("n_a", 4),
    ],
    ids=lambda value: str(value)[:8],
)
def test_what_is_not_a_suitable_number_is_refused(name, value):
    with pytest.raises(InvalidInput, match=name):
        Parameters().replace(**{name: value})


def test_misspelt_names_get_a_hint():
    with pytest.raises(InvalidInput, match="Did you mean gamma"):
        Parameters().replace(gama=0.3)
    with pytest.raises(InvalidInput, match="one of nber2021"):
        Parameters.preset("nber")


def test_grids_have_a_joint_limit():
    with pytest.raises(InvalidInput, match=r"9,000,000 states.*6,000,000") as refusal:
        PAPER.replace(n_k=120, n_b=120)
    assert refusal.value.names == GRID_SIZES


def test_only_what_changes_a_solution_is_decisive():
    base = PAPER.replace(**dict.fromkeys(BELIEFS, 1))
    idle = {
        name
        for name, setting in NUMBERS.items()
        if all(
            solution_key(base.replace(**{name: end})) == solution_key(base)
            for end in (setting.low, setting.high)
        )
    }
    assert idle == {"theta", "sigma_pi", *STRENGTHS}


@pytest.mark.parametrize(
    "changes",
    [
        {"theta": 0},
        {"theta": 0, "theta_firm_macro": 1.069},
        {"theta_lender_micro": None},
        {"firm_belief": "optimistic"},
        {"firm_belief": "optimistic", "firm_macro_belief": "diagnostic"},
    ],
    ids=str,
)
def test_dataclasses_replace_is_replace(changes):
    mixed = Parameters(theta_lender_micro=1.069)
    for start in (Parameters(), mixed, pickle.loads(pickle.dumps(mixed))):
        theirs, ours = dataclasses.replace(start, **changes), start.replace(**changes)
        assert theirs.as_given() == ours.as_given()
        assert dataclasses.replace(theirs, theta=0.3) == ours.replace(theta=0.3)
    assert dataclasses.replace(Parameters(), theta=0).theta_lender_macro == 0
