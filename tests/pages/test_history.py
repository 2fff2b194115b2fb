"""The page on every year since 1973 says only what its numbers bear out."""

import math

import pytest

from engine.experiments.history import LEADS, Correlations
from pages.history import PAGE, timing_in_words
from pages.server.views import compose
from tests.engine.cases import study_of
from tests.pages.cases import words
from tests.pages.reading import agrees, numbers, row, said


def page(solved, **values):
    view = compose(PAGE, study_of(solved, **values))
    return {block.id: block for block in view.blocks}, view.warnings


def test_at_its_defaults_it_turns_too_soon_and_owns_up_to_its_misses(solved):
    blocks, warnings = page(solved, grid="fine")
    lead, table = blocks["investment"], blocks["correlations"]
    (_, same_year, next_year, _), rational = row(table, "Overreaction"), row(table, "Rational")
    assert rational[1] > next_year > same_year > rational[2]
    assert lead.title.endswith("turns about a year too soon")
    assert "the rational economy is closer" in lead.caption
    assert numbers(lead.caption) == pytest.approx([rational[1], same_year], abs=0.0051)
    assert "no forecast" in lead.caption
    assert all(series.x == [*range(1973, 2025)] for series in lead.series)
    assert all(name in lead.source for name in ("extension", "March 2025", "Economic Analysis"))

    model, _, data = (series.y[1:] for series in blocks["spread"].series)
    missed = [1974 + at for at in range(51) if abs(model[at] - data[at]) > 0.5]
    assert missed == [n for n in numbers(blocks["spread"].caption)[:-1] if n > 1900]
    assert not warnings


@pytest.mark.parametrize(
    "values", [{"theta": 1.6, "n_k": 12, "n_b": 12}, {"spread_noise": 0}], ids=str
)
def test_which_economy_is_closer(solved, values):
    blocks, _ = page(solved, **values)
    model, rational = (cells[2].value for cells in blocks["correlations"].rows)
    claims = {
        "up": "is closer,",
        "down": "closer than",
        "same": "as close",
        "still": "barely moves",
    }
    claim = said(blocks["investment"].caption, **claims)
    assert claim == "still" if rational is None else agrees(claim, rational - model, 0.05)


def test_without_bias_the_spread_cannot_be_fitted_and_it_warns(solved):
    blocks, warnings = page(solved, theta=0)
    everything = " ".join(map(words, blocks.values()))
    assert "barely moves" in blocks["spread"].title
    assert not any(word in everything for word in ("undefined", "is closer"))
    assert any("misses the change in the spread" in warning for warning in warnings)


@pytest.mark.parametrize(
    ("by_lead", "claim"),
    [
        ((0, 0, 0.4, 0.55, 0), "turns about a year too soon"),
        ((0, 0, 0.4, 0.42, 0), "turns up to a year too soon"),
        ((0, 0, 0.6, 0.2, 0), "turns in the same year as the data's"),
        ((0.5, 0, 0, 0, 0), "turns about two years too late"),
        ((0, 0.5, 0, 0.5, 0), "is neither clearly early nor clearly late"),
        ((0, 0, 0.1, 0.2, -0.9), "bears little likeness to the data's"),
        ((math.nan,) * 5, "barely moves"),
    ],
)
def test_timing_follows_the_correlations(by_lead, claim):
    assert (
        timing_in_words(Correlations(0, 0, 0, 0, dict(zip(LEADS, by_lead, strict=True)))) == claim
    )
