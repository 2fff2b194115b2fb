"""The page speaks of 2007-09 only when it shows 2007-09."""

import pytest

from components.drawing.blocks import Chart
from engine.data.crises import CRISES
from engine.experiments.crisis_targets import CrisisOptions
from engine.experiments.study import Study
from pages.crisis import PAGE
from pages.server.requests import PageRequest
from pages.server.views import compose
from tests.pages.cases import words
from tests.pages.reading import line


def view(**values):
    return compose(PAGE, Study({"grid": "paper", "n_k": 8, "n_b": 8, "n_z": 3} | values))


@pytest.mark.parametrize(
    ("values", "last", "us_data", "credited"),
    [
        ({}, "2008", True, True),
        ({"spreads": "3.08,1.6,4.5"}, "2008", True, True),
        ({"spreads": "1,2,4", "periods": "2001-03,2004-07,2008-09"}, "2008-09", False, False),
        ({"spreads": "1,2,4"}, "Period 2", False, False),
        ({"spreads": "3.08,1.84,4.49", "periods": "1990,1991,1992"}, "1992", False, False),
    ],
)
def test_data_belong_to_their_windows(values, last, us_data, credited):
    found = view(**values)
    everything = found.model_dump_json()
    assert last in found.blocks[0].title
    for mention in ("Fernald", "BEA", "2008 jump", "monthly"):
        assert (mention in everything) == us_data
    assert ("Gilchrist" in found.blocks[0].source) == credited


def test_names_that_do_not_fit_are_dropped_with_a_warning():
    found = view(spreads="1,2", periods="a,b,c")
    assert list(found.blocks[0].x_ticks) == ["Period 0", "Period 1"]
    assert any("names of the periods are ignored" in warning for warning in found.warnings)


def test_a_long_history_is_described_at_its_steepest_rise():
    found = view(spreads=[2] * 25 + [2.5] * 15, periods=",".join(map(str, range(1980, 2020))))
    charts = [block for block in found.blocks if isinstance(block, Chart)]
    assert charts[0].title.endswith("the rise in spreads in 2005")
    growth = [
        chart for chart in charts if chart.y_label == "Growth, %" and chart.x_label == "Period"
    ]
    assert {chart.width for chart in growth} == {"full"}


@pytest.mark.parametrize("noise", [0.05, 0.25, 2])
def test_a_miss_warns_only_beyond_twice_the_noise(noise):
    found = view(spread_noise=noise, n_k=12, n_b=12)
    targets = next(block for block in found.blocks if block.id == "targets")
    miss = max(abs(row[1].value - row[2].value) for row in targets.rows)
    assert miss > 0
    assert (
        any("misses" in warning for warning in found.warnings) == (miss > 2 * noise) == (noise < 2)
    )


@pytest.mark.parametrize(
    ("episode", "years", "rise", "investment", "start"),
    [
        ("1980-82", (1974, 1983), 0.42, 1.0, "has just fallen"),
        ("2000-02", (1990, 2003), 1.8, -0.12, "has been resting"),
        ("2020", (2015, 2021), 0.61, -4.66, "has just fallen"),
    ],
)
def test_another_crisis_has_its_own_data_and_words(episode, years, rise, investment, start):
    blocks = {block.id: block for block in view(episode=episode, spread_noise=0.25).blocks}
    lead, everything = blocks["spread"], " ".join(map(words, blocks.values()))
    assert lead.title.endswith(f"the {episode} jump in spreads")
    assert lead.x_range == years
    assert len(line(lead, "Data, monthly")) == 12 * (years[1] - years[0])
    assert [bars.bars[-1].value for bars in blocks["why"].bars] == pytest.approx([rise, investment])
    assert start in words(blocks["method"])
    assert "extension" in lead.source
    for word in ("2007", "2008", "2004", "Fernald", "BIS", "Figure 4", "The paper finds"):
        assert word not in everything


def test_a_start_that_the_user_chose_is_not_justified():
    method = next(b for b in view(episode="2020", start="normal").blocks if b.id == "method")
    assert "has been resting" in words(method)
    assert "because" not in words(method)


def test_each_link_to_a_crisis_works_with_no_script():
    *links, _ = PAGE.tool.layout()["crises"].children[1:]
    assert {"2000-02", "2007-09", "2020"} <= {link.children for link in links}
    for link in links:
        asked = PageRequest.read(*link.href.removeprefix(".").split("?"))
        assert CrisisOptions.pick(asked.values).crisis is CRISES[link.children]
