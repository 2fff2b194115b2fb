import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from components.downloads.cells import Literal, csv_text


def read(text, **dialect):
    return list(csv.reader(io.StringIO(text, newline=""), **dialect))


@pytest.mark.parametrize("text", ["+1.5 sd", "-2 sd", "+3% a year", 'A "name", too', "a; b", "−1"])
def test_harmless_text_is_unchanged(text):
    assert read(csv_text([[text, -1.5, None]])) == [[text, "-1.5", ""]]


@pytest.mark.parametrize("text", ["+1 A1", "+1 cmd|x", "-1 SUM(A1)", "+1.5", "+1.5 sd+1"])
def test_anything_more_than_an_amount_is_disarmed(text):
    assert read(csv_text([[text]])) == [[f"'{text}"]]


def test_a_semicolon_is_quoted_and_starts_no_formula():
    assert csv_text([["a;=1+1", 2]]) == '"a;\'=1+1",2\r\n'
    assert csv_text([[Literal("007;=1")]]) == '"=""007;\'=1"""\r\n'


@settings(max_examples=300)
@given(st.lists(st.text('a1=+@;,"\t\r\n ', max_size=6), min_size=1, max_size=3))
def test_no_separator_makes_a_formula_and_only_apostrophes_are_added(row):
    text = csv_text([row])
    assert [[cell.replace("'", "") for cell in line] for line in read(text)] == [row]
    for delimiter in ",;\t":
        cells = [cell.lstrip() for line in read(text, delimiter=delimiter) for cell in line]
        assert not any(cell.startswith(("=", "@")) for cell in cells)
