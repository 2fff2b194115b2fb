"""The comparisons behind every sentence."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from components.drawing.claims import adding_up, against, direction, leaders


def test_a_small_or_undefined_change_has_no_direction():
    found = [direction(change, 0.05) for change in (0.06, -0.06, 0.05, math.nan, math.inf)]
    assert found == ["up", "down", "same", "undefined", "undefined"]


def test_large_numbers_are_the_same_within_a_share():
    assert (against(6.1, 6.0, 0.01), against(6.1, 6.0, 0.01, share=0.1)) == ("up", "same")


def test_ties_lead_together():
    assert leaders({"a": 1, "b": 0.99, "c": 0.5, "d": math.nan}, 0.02) == ["a", "b"]


@given(st.lists(st.floats(-50, 50), min_size=1, max_size=5))
def test_rounded_parts_add_up_and_stay_close(parts):
    rounded = adding_up(parts, 2)
    assert sum(rounded) == pytest.approx(round(sum(parts), 2), abs=1e-9)
    assert rounded == pytest.approx(parts, abs=0.01 + 1e-9)
