"""A list of numbers is read as it was meant, or refused."""

import pytest

from components.formats.links import read_link
from components.formats.scenarios import write_query
from engine.base.errors import InvalidInput
from engine.experiments.crisis_targets import CrisisOptions
from engine.experiments.sandbox import SandboxOptions
from engine.experiments.sweeps.options import MapOptions


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("1,2,3", (1, 2, 3)),
        ("0,0,10,0", (0, 0, 10, 0)),
        ("1.05,0.35", (1.05, 0.35)),
        ("1.05,0, 0.35,", (1.05, 0, 0.35)),
        ("0, 1 , −2", (0, 1, -2)),
        ("1,2,3, 4", (1, 2, 3, 4)),
    ],
)
def test_commas_divide_a_list(text, numbers):
    assert SandboxOptions(tfp_path=text).tfp_path == numbers


@pytest.mark.parametrize(
    ("text", "doubtful"),
    [
        ("0,1, 0,2", "0,1"),
        ("1, 0,2", "0,2"),
        ("0.5, 0,2", "0,2"),
        ("0,1; 0,2", "0,1"),
        ("0,1;0,2", "0,1"),
        ("0,1 0,2", "0,1"),
        ("3,08,1,84", "3,08"),
        ("-0,5", "-0,5"),
    ],
)
@pytest.mark.parametrize(
    ("group", "name"),
    [(SandboxOptions, "tfp_path"), (CrisisOptions, "spreads"), (MapOptions, "map_x_range")],
)
def test_a_decimal_comma_is_refused_with_both_readings(group, name, text, doubtful):
    with pytest.raises(InvalidInput, match=f"“{doubtful}” could be one number or two") as refusal:
        group.pick({name: text})
    assert doubtful.replace(",", ".") in str(refusal.value)
    assert refusal.value.names == (name,)


@pytest.mark.parametrize(
    ("group", "name", "text"),
    [
        (SandboxOptions, "tfp_path", "0,5"),
        (SandboxOptions, "tfp_path", "-1,5"),
        (CrisisOptions, "spreads", "0,5"),
    ],
)
def test_one_number_with_a_decimal_comma_is_not_taken_for_two(group, name, text):
    with pytest.raises(InvalidInput, match="could be one number or two"):
        group.pick({name: text})


def test_two_whole_numbers_are_a_range_and_survive_in_links():
    assert MapOptions(map_x_range="0,1").map_x_range == (0, 1)
    for query in (write_query({"tfp_path": (0.0, 5.0)}), "tfp_path=0,5&v=3"):
        assert SandboxOptions.pick(read_link("/sandbox", query)[1]).tfp_path == (0, 5)
