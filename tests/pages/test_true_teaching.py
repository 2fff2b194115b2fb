"""What the model, beliefs, sandbox, maps and estimation pages say is what their numbers show."""

import re

import numpy as np
import pytest

from engine.experiments.study import parameters_of
from engine.experiments.summaries import SUMMARIES
from engine.model.parameters import Parameters
from pages.maps import meaning
from pages.server.site import PAGES
from tests.pages.cases import CASES, UNBIASED, each_case, words

NUMBER = r"(−?[\d,]*\.?\d+)"


def said(pattern, text):
    """The number where `pattern` has #, to within the rounding of its digits."""
    found = re.search(pattern.replace("#", NUMBER), text)
    assert found, text
    digits = found[1].replace("−", "-").replace(",", "")
    return pytest.approx(float(digits), abs=0.51 * 10 ** -len(digits.partition(".")[2]))


def overreacting(case):
    return {"firms only": ["firms"], "lenders only": ["lenders"]}.get(
        case, [] if case in UNBIASED else ["firms", "lenders"]
    )


def curves(chart):
    """By "firms", "lenders" and "rational", who may share a line."""
    return {
        who: np.nan_to_num(np.array(series.y, float))
        for series in chart.series
        for who in series.name.lower().split(" and ")
    }


@each_case
def test_the_model_says_how_much_of_the_argument_applies(shown, case):
    caption = shown("/model", **CASES[case])[0]["chain"].caption
    who = re.search(r"economy (?:both|only)? ?(.*?) overreact", caption)[1]
    assert who == (" and ".join(overreacting(case)) or "nobody")


@each_case
@pytest.mark.parametrize("surprise", [-1, 0, 1])
def test_a_forecast_is_called_wrong_only_where_its_curve_has_moved(shown, case, surprise):
    blocks, _ = shown("/beliefs", surprise=surprise, **CASES[case])
    chart = blocks["densities"]
    means = {who: np.average(chart.series[0].x, weights=y) for who, y in curves(chart).items()}
    for who in ("firms", "lenders"):
        verdict = re.search(f"{who}.*? (too much|too little|right)", chart.title)[1]
        gap = np.sign(round(means[who] - means["rational"], 1))
        assert verdict == {1: "too much", -1: "too little", 0: "right"}[gap]
        assert gap == surprise * (who in overreacting(case))
    if surprise:
        assert abs(means["rational"]) == said("on average be #%", chart.caption)
    assert ("counted again" in blocks["equation"].title) == (case not in UNBIASED)


@each_case
@pytest.mark.parametrize("surprise", [-1, 0, 1])
def test_the_bond_is_called_mispriced_only_where_it_is(shown, case, surprise):
    blocks, _ = shown("/beliefs", surprise=surprise, **CASES[case])
    spread, earned = blocks["bond-spread"], blocks["bond-return"]
    ours, rational = (series.y[1] for series in spread.series)
    assert ("too little" in spread.title, "too much" in spread.title) == (
        ours < rational,
        ours > rational,
    )
    assert (ours, rational) == (
        said("ask for #", spread.caption),
        said("ones for #", spread.caption),
    )
    if gain := earned.series[0].y[1]:
        assert abs(gain) == said(f"{'gain' if gain > 0 else 'lose'} #%", earned.title)
    else:
        assert "break even" in earned.title


@each_case
def test_errors_and_their_equivalents_are_those_on_the_charts(shown, case):
    blocks, _ = shown("/beliefs", **CASES[case])
    chart, biased = blocks["errors"], overreacting(case)
    assert [who for who in ("firms", "lenders") if who in chart.title] == biased
    if biased:
        errors = curves(chart)
        slope = np.polyfit(chart.series[0].x, errors[biased[0]] - errors["rational"], 1)[0]
        assert -slope == said(f"lowers the error of {biased[0]} by #", chart.caption)
    assert ("too much" in blocks["path"].title) == bool(biased)
    assert curves(blocks["path"])["firms"].std() == said("forecasts is #", blocks["path"].caption)
    persistence, wedge = blocks["persistence"], blocks["wedge"]
    if "firms" in biased:
        growth = 100 * (persistence.series[-1].y[0] - 1)
        assert abs(growth) == said(f"{'grow' if growth > 0 else 'fade'} by #%", persistence.title)
        assert -wedge.series[0].y[wedge.series[0].x.index(1)] == said("#% cheaper", wedge.title)
    else:
        assert "no mistake" in persistence.title
        assert "cheaper" not in wedge.title


@each_case
def test_the_sandbox_describes_its_lines(shown, case):
    blocks, _ = shown("/sandbox", **CASES[case])
    for name in ("investment", "rollover_spread", "new_debt", "default"):
        chart = blocks[name]
        ours, rational = (np.subtract(series.y, series.y[0]) for series in chart.series[:2])
        if "barely moves" in chart.title:
            assert abs(ours).max() <= 0.05
            continue
        year = int(re.search(r"furthest in year (\d+)", chart.title)[1])
        assert abs(ours[year]) == abs(ours).max() == said("to #", chart.title)
        assert ("above" in chart.title) == (ours[year] > 0)
        if "about where it started" in chart.caption:
            assert abs(rational[year]) <= 0.05
        else:
            side = "above" if rational[year] > 0 else "below"
            assert abs(rational[year]) == said(f"it is #(?:%| points) {side}", chart.caption)
    why, (ours, rational, _) = words(blocks["why"]), blocks["investment"].series
    assert ("firms overreact" in why) == ("In year" in why) == ("firms" in overreacting(case))
    for year, news in re.findall(r"In year (\d+) productivity (falls|has not fallen)", why):
        tfp, cut, rational_cut = (
            np.diff(series.y)[int(year) - 1] for series in (blocks["tfp"].series[0], ours, rational)
        )
        assert (tfp < 0) == (news == "falls")
        assert cut < min(0, rational_cut)


def test_the_sandbox_draws_the_path_that_it_used(shown):
    blocks, warnings = shown("/sandbox", tfp_path="9, 1.25, -20")
    assert blocks["tfp"].series[0].y == [0, 2.8, 1.25, -2.8]
    assert "cut off" in blocks["tfp"].caption
    assert any("cut off" in warning for warning in warnings)
    replayed, _ = shown("/sandbox", tfp_path=blocks["tfp"].series[0].y[1:])
    assert "cut off" not in replayed["tfp"].caption
    ours, again = (page["investment"].series[0].y for page in (blocks, replayed))
    assert again == pytest.approx(ours, abs=0.05)


@each_case
def test_a_map_says_when_the_current_economy_is_off_it(shown, case):
    across = {"map_x": "firms_theta", "map_x_points": 2, "map_x_range": "0,1.069"}
    chart = shown("/maps", map_number="forecast_bias", **across, **CASES[case])[0]["map"]
    first, last = chart.series[0].y
    assert (first, last) == (said("rises from #", chart.title), said("points to #", chart.title))
    assert (said("result is #", chart.caption) == 0) == ("firms" not in overreacting(case))
    assert ("off this chart" in chart.caption) == (case == "strong bias")


@each_case
def test_a_map_of_fragility_states_its_ends_and_the_current_economy(shown, case):
    """It runs from no bias to the case's own θ, so that few economies are solved for it alone."""
    top = parameters_of(CASES[case]).theta or 1.069
    chart = shown("/maps", map_x_points=2, map_x_range=(0, top), **CASES[case])[0]["map"]
    first, last = chart.series[0].y
    verb = "rises" if last > first else "falls"
    assert (first, last) == (said(f"{verb} from #", chart.title), said("points to #", chart.title))
    assert (first if case in UNBIASED else last) == said("result is #", chart.caption)


def test_a_map_reports_the_quality_of_every_point(shown):
    values = {"map_x": "wage", "map_x_range": "0.5,1", "map_x_points": 2, "n_a": 3, "theta": 0}
    assert "fine, but limited" in words(shown("/maps", **values)[0]["quality"])


def test_every_mapped_number_is_defined_and_leads_to_a_page():
    assert {path for name in SUMMARIES for path in meaning(name).links.values()} <= {*PAGES}


@each_case
def test_the_fit_counts_the_moments_that_are_close(shown, case):
    blocks, _ = shown("/estimation", **CASES[case])
    chart, gaps = blocks["fit"], np.abs(blocks["fit"].series[0].y)
    assert (gaps <= 2).sum() == said("on # of 16", chart.title)
    assert gaps.max() == said("widest gap is #", chart.caption)
    assert blocks["moments"].rows[gaps.argmax()][0].lower() in chart.caption


@pytest.mark.parametrize("path", ["/model", "/beliefs", "/sandbox", "/estimation", "/exercises"])
def test_no_code_name_or_bare_abbreviation_is_shown(shown, path):
    blocks, _ = shown(path)
    prose = [b for b in blocks.values() if b.kind not in ("code", "formulas") and b.id != "quality"]
    text = " ".join(words(b.model_copy(update={"draws": ""})) for b in prose)
    for group in PAGES[path].options:
        text += " ".join(f" {one.label} {one.meaning} " for one in group.declared().values())
    names = [name for name in Parameters.declared() if "_" in name]
    assert re.findall(rf"\b(?:{'|'.join(names)}|theta|gamma|sd)\b", text) == []
