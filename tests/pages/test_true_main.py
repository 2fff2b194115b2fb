"""What the main pages say is what their own numbers show, whoever overreacts."""

import math
import re

import numpy as np
import pytest

from components.charts.mechanism import attribution
from components.drawing.blocks import Chart
from engine.experiments.robustness import choices
from engine.experiments.study import Setup
from tests.engine.cases import SMALL_GRIDS
from tests.pages.cases import CASES, UNBIASED, each_case, words

SMALL = SMALL_GRIDS | {"grid": "paper", "n_a": 5}
MAIN = ("/", "/values", "/responses", "/nonlinearity", "/crisis")
WHO = dict.fromkeys(CASES, "Firms and lenders") | {"firms only": "Firms", "lenders only": "Lenders"}


def numbers(text):
    found = re.findall(r"(?<![\d-])[−+]?\d+(?:\.\d+)?(?![\d-])", text)
    return [float(one.replace("−", "-")) for one in found]


def moved(text):
    """Each "rises 1.2", "falls 0.4" or "barely moves" in `text`, as a number."""
    found = re.findall(r"(rises|falls) ([\d.]+)|barely moves", text)
    return [float(size or 0) * (-1 if verb == "falls" else 1) for verb, size in found]


def bars(group):
    return {bar.label: bar.value for bar in group.bars}


def line(chart, role):
    return next(np.array(s.y, float) for s in chart.series if s.role == role and s.is_line)


def check_whose(why, case):
    """Each title over the bars is held against the bars."""
    assert bool(why.bars) == (case not in UNBIASED) == ("Nobody's beliefs" not in why.note)
    for group in why.bars:
        size = bars(group)
        now, neither = group.bars[0].value, size["Neither"]
        for side, other in (("Firms", "Lenders"), ("Lenders", "Firms")):
            if group.title.startswith(f"{side}' beliefs"):
                own, theirs = (size.get(f"{one} only", neither) - neither for one in (side, other))
                assert own / (now - neither) > 0.6 and own / theirs > 1 if theirs * own > 0 else own
        if "takes both" in group.title:
            alone = (size["Firms only"] - neither) + (size["Lenders only"] - neither)
            assert alone / (now - neither) < 0.7
        if "hardly matter" in group.title:
            assert now == pytest.approx(neither, abs=group.least_scale / 4)
        assert ("fall in" not in group.title or now < 0) and (
            "jump" not in group.title or now > 0.25
        )


@each_case
def test_the_story(shown, case):
    blocks, _ = shown("/", **CASES[case])
    lead, why, biased = blocks["story-investment"], blocks["why"], case not in UNBIASED
    investment, spread = (
        np.diff(line(blocks[f"story-{x}"], "current")) for x in ("investment", "spread")
    )
    assert moved(lead.caption)[1:] == pytest.approx(investment[:2], abs=0.06)
    assert ("investment falls" in lead.title) == biased == (investment[1] < -0.5)
    assert ("spreads jump" in lead.title) == (spread[1] >= 0.3)
    assert moved(blocks["story-spread"].title) == pytest.approx(spread[:2], abs=0.006)
    forecast, credit, let_down = why.reasons[-3:]
    assert forecast.point == (
        f"{WHO[case]} expect too much." if biased else "Forecasts are about right."
    )
    assert let_down.point == (
        f"{WHO[case]} are disappointed." if biased else "Nobody is disappointed."
    )
    assert (line(blocks["story-surprise"], "current")[2] < -0.1) == biased
    assert ("cheaper" in credit.point) == (spread[0] < -0.05)
    assert ("departs from" in words(blocks["idea"])) == (
        case not in ("nber2021", "aer2026", *UNBIASED[1:])
    )
    check_whose(why, case)


@each_case
def test_booms(shown, one_grid, case):
    blocks, _ = shown("/nonlinearity", **CASES[case])
    lead, why = blocks["fragility"], blocks["why"]
    curve, rational = line(lead, "current"), line(lead, "rational")
    assert moved(lead.caption) == pytest.approx(curve[[-1, 0]], abs=0.06)
    gap = curve[0] - curve[-1]
    assert ("more after a boom" in lead.title) == (gap > 0.5) == (case not in UNBIASED)
    assert ("far more" in lead.title) == (gap >= 3)
    assert ("hardly matters" in lead.caption) == (case not in UNBIASED and np.ptp(rational) <= 0.5)
    assert ("Optimism" in why.reasons[-1].point) == (case not in UNBIASED)
    both, beliefs, balance_sheets = (
        np.subtract(*np.array(s.y)[[0, -1]]) for s in blocks["channels"].series[:3]
    )
    assert numbers(blocks["channels"].caption) == pytest.approx(
        [both, beliefs, balance_sheets], abs=0.06
    )
    assert ("more from beliefs" in blocks["channels"].title) == (beliefs > balance_sheets + 0.5)
    check_whose(why, case)
    if why.bars:
        assert why.bars[0].bars[0].value == pytest.approx(curve[-1])


def test_booms_opens_on_both_sides_beliefs_and_more_defaults(shown):
    blocks, warnings = shown("/nonlinearity", n_a=None)
    assert [group.title for group in blocks["why"].bars] == [
        "Both sides drive the fall in investment, firms most",
        "Lenders' beliefs drive the jump in spreads",
    ]
    assert "the default rate rises" in blocks["defaults"].title
    assert "differs from Bordalo et al. 2021, Figure 5" in blocks["lenders"].source
    assert warnings == []


@each_case
def test_an_impulse_responses_title_is_the_shocks_own_effect(shown, case):
    blocks, _ = shown("/responses", shock=1, prior=1.5, years=3, **CASES[case])
    lead = blocks["investment"]
    own = (line(lead, "current") - line(lead, "unshocked"))[1]
    assert "A good surprise in productivity" in lead.title
    assert (numbers(lead.title)[1], "raises" in lead.title) == (
        pytest.approx(own, abs=0.06),
        own > 0,
    )
    spread = blocks["rollover_spread_pp"]
    impact, later = (line(spread, "current") - line(spread, "unshocked"))[1:3]
    assert moved(spread.title) == pytest.approx([impact], abs=0.006)
    assert ("turned round" in spread.caption) == (round(impact, 2) * round(later, 2) < 0)
    check_whose(blocks["why"], case)
    if blocks["why"].bars:
        assert blocks["why"].bars[0].bars[0].value == pytest.approx(own)


@pytest.mark.parametrize("reading", ["change", "level", "innovation"])
def test_the_own_effect_is_the_same_kind_of_gap_under_every_reading(shown, reading):
    blocks, _ = shown("/responses", shock=-1, prior=1, years=3, reading=reading, **SMALL)
    effect = blocks["why"].bars[0].bars[0].value
    assert numbers(blocks["investment"].title)[1] == pytest.approx(abs(effect), abs=0.06)


def test_no_shock_is_called_none(shown):
    blocks, _ = shown("/responses", shock=0, reading="innovation", **SMALL)
    assert "no shock" in blocks["investment"].title


@each_case
def test_2007_09(shown, case):
    blocks, _ = shown("/crisis", **CASES[case])
    lead, (spread, investment) = blocks["spread"], blocks["why"].bars
    rise = np.diff(line(lead, "current"))[-2]
    fitted, unfitted = numbers(lead.caption)[0], numbers(lead.caption.split("as it was")[1])[0]
    assert fitted == pytest.approx(100 * rise / 2.65, abs=0.6)
    assert unfitted == pytest.approx(100 * blocks["forward"].series[0].y[1] / 2.65, abs=0.6)
    assert ("most of" in lead.title) == (60 <= fitted < 95)
    assert ("almost none" in lead.title) == (abs(fitted) < 10)
    assert ("overreaction" in lead.title) == (case not in UNBIASED)
    assert bars(spread)["Model"] == pytest.approx(rise, abs=0.006)
    for group in (spread, investment):
        *parts, total = (numbers(bar.text)[0] for bar in group.bars[:4])
        assert sum(parts) == pytest.approx(total)
    total, beliefs, productivity = numbers(blocks["split"].title)
    assert total == pytest.approx(beliefs + productivity)
    assert sum(numbers(blocks["split"].caption)) == pytest.approx(beliefs)


@each_case
def test_values(shown, case):
    blocks, _ = shown("/values", debt=2.35, capital=3.05, **CASES[case])
    lead, price = blocks["value"], blocks["price"]
    good, bad = (s for s in lead.series if s.form == "point")
    assert good.x == bad.x == [3.05]
    assert numbers(lead.caption)[:3] == pytest.approx([3.05, 2.35, good.y[0]], abs=0.006)
    assert ("worth more" in lead.title) == (good.y[0] > bad.y[0] + 0.005)
    loan = next(s for s in price.series if s.name == "This firm's loan")
    assert numbers(price.title)[:2] == pytest.approx([loan.x[0], loan.x[0] * loan.y[0]], abs=0.006)
    assert numbers(blocks["new_debt"].title)[0] == pytest.approx(loan.x[0], abs=0.006)
    check_whose(blocks["why"], case)


def test_a_firm_that_defaults_is_marked(shown):
    blocks, _ = shown("/values", debt=6, capital=2)
    assert "It defaults after good news, no news and bad news." in blocks["value"].caption
    assert "This firm defaults" in [series.name for series in blocks["value"].series]
    assert "point" not in [series.form for series in blocks["price"].series]
    assert blocks["new_debt"].title == "This firm defaults whatever the news"


def test_a_state_that_the_grid_lacks_is_owned_up_to(shown):
    caption = shown("/values", grid="paper", debt=2.3, capital=3.05)[0]["value"].caption
    assert "The nearest that the grid has is 3.04 for capital and 2.37 for debt." in caption
    assert "nearest" not in shown("/values", debt=2.3)[0]["value"].caption


@pytest.mark.parametrize("path", MAIN)
def test_a_main_page_opens_on_a_finding_and_its_reasons_and_no_warning(shown, path):
    blocks, warnings = shown(path, n_a=None)
    lead, why = (block for block in blocks.values() if block.region == "lead")
    assert (lead.kind, why.kind, warnings) == ("chart", "why", [])
    assert 2 <= len(why.reasons) <= 3 and len(why.bars) == 2
    assert blocks["check"].region == blocks["quality"].region == "method"
    assert not re.search(r"\bnan\b|undefined|_|\bTFP\b(?!\))", words(lead) + words(why))


@pytest.mark.parametrize("path", ["/", "/responses", "/nonlinearity", "/crisis"])
def test_only_the_estimate_has_a_band_and_it_holds_the_line(shown, one_grid, path):
    def lead(**values):
        return next(b for b in shown(path, **SMALL, **values)[0].values() if isinstance(b, Chart))

    chart = lead()
    (band,) = (series for series in chart.series if series.form == "band")
    assert band.name == "Shaded: θ from 0.84 to 1.30"
    lines = np.array([line(lead(theta=theta), "current") for theta in (0.837, 1.069, 1.301)])
    assert (band.low, band.y) == (pytest.approx(lines.min(0)), pytest.approx(lines.max(0)))
    assert "band" not in [series.form for series in lead(gamma=0.2).series]


@pytest.mark.parametrize("path", MAIN)
def test_the_finer_check_is_for_one_economy(shown, one_grid, path):
    small = {"n_a": 3, "theta": 0}
    (button,) = shown(path, **small)[0]["check"].buttons
    table = shown(path, **small, **button.changes)[0]["check"]
    assert table.columns[1:3] == ["Fine grid", "Finer grid"]
    fine, finer, gap = np.array([[cell.value for cell in row[1:]] for row in table.rows]).T
    assert gap == pytest.approx(finer - fine) and 0 < np.abs(gap).max() < 1.5
    assert shown(path, **small, **button.changes, gamma=0.1)[0]["check"].kind == "prose"


def test_only_the_estimates_have_rows_for_the_range_of_theta():
    assert {"low_theta", "high_theta"} <= {*choices(Setup({}))} - {*choices(Setup({"theta": 0}))}


@pytest.mark.parametrize("case", ["nber2021", "no bias", "aer2026"])
def test_each_row_of_how_sure_is_what_its_link_shows(shown, few_nodes_for_robustness, case):
    values = SMALL | {"largest_start": 2.8} | CASES[case]
    table = shown("/robustness", **values)[0]["sure"]
    topics = {row[0] for row in table.rows}
    assert "How much overreaction" not in topics and len(topics) >= 6
    for _, link, gap, after_boom, unfitted, _, default, *_ in [*table.rows[6:9], *table.rows[:4]]:
        settings = {name: v for name, v in (values | link.settings).items() if v is not None}
        story = shown("/", **settings)[0]
        curve = line(story["fragility"], "current")
        assert [gap.value, after_boom.value] == pytest.approx([curve[0] - curve[-1], curve[-1]])
        assert default.value == pytest.approx(story["averages"].numbers[0].value)
        assert unfitted.value == pytest.approx(100 * story["forward"].series[0].y[1] / 2.65)
    assert numbers(shown("/crisis", **settings)[0]["spread"].caption)[0] == round(
        table.rows[3][5].value
    )
    assert [row[1].settings for row in table.rows[6:9]] == [
        {"largest_start": 7.5, "smallest_loan": 0.75},
        {"width_a": 1},
        {"width_a": 1.6},
    ]
    gaps = [row[2].value for row in table.rows]
    assert ("gap from" in table.title) == (min(gaps) < gaps[0] - 0.1)
    if "gap from" in table.title:
        assert numbers(table.title)[:2] == pytest.approx([gaps[0], min(gaps)], abs=0.06)


@pytest.mark.parametrize(
    ("sizes", "verdict"),
    [
        ((-7, -7.3, -3.5, -2), "Firms' beliefs drive it"),
        ((-7, -3, -6, -2), "Lenders' beliefs drive it"),
        ((-9, -8, -6, -2), "Both sides drive it, firms most"),
        ((-7, -6.5, -6.5, -2), "Either side is enough for it"),
        ((-7, -4.5, -4.5, -2), "Both sides' beliefs drive it"),
        ((1, 0.2, 0.2, 0), "It takes both"),
        ((-2.5, -2.5, -2, -2), "Firms' beliefs add to it"),
        ((-1, -1, -2, -2), "Beliefs lessen it"),
        ((-2.05, -2, -2, -2), "Beliefs hardly matter for it"),
        ((-2, -4, 0, -2), "Together, beliefs hardly matter for it"),
        ((math.nan, 0, 0, 0), "It is undefined"),
    ],
)
def test_attribution(sizes, verdict):
    by_side = dict(zip(("both", "firms", "lenders", "neither"), sizes, strict=True))
    assert attribution(by_side, ["firms", "lenders"], "it", 0.1) == verdict
