"""What the companion economies' pages say is what they show, with any bias and with none."""

import re

import numpy as np
import pytest

from engine.companions.managers.parameters import ManagersParameters
from tests.pages.cases import words
from tests.pages.reading import agrees, line, numbers, row, said

pytestmark = pytest.mark.usefixtures("extrapolation_remembered")

PATHS = ("/managers", "/extrapolation", "/learning", "/confidence")


def peak(values):
    return max(values, key=abs)


def pressed(blocks, values):
    """The settings after the button beside the first chart."""
    (button,) = blocks["idea"].buttons
    return {name: x for name, x in (values | button.changes).items() if x is not None}


@pytest.mark.parametrize("path", PATHS)
def test_a_page_states_its_limits_calmly_and_a_button_removes_its_bias(shown, path):
    blocks, warnings = shown(path)
    first = next(iter(blocks.values()))
    assert warnings == []
    assert re.search("own results|for teaching", blocks["limits"].title)
    assert re.search("unverified|illustrative|inferred", first.source)

    unbiased = pressed(blocks, {})
    blocks, _ = shown(path, **unbiased)
    assert blocks[first.id].title.startswith("With no ")
    findings = [b for b in blocks.values() if b.kind in ("chart", "table") and b.region != "method"]
    headings = [b.title for b in findings] + [
        s.name for b in findings for s in getattr(b, "series", [])
    ]
    assert not re.search("[Bb]iased|Ambiguity|Extrapolation|Removing", " ".join(headings))
    assert pressed(blocks, unbiased) == {}


def test_the_sliders_of_managers_beliefs_stop_at_every_truth():
    sliders, p = ManagersParameters.declared(), ManagersParameters()
    for name in ("sigma", "rho"):
        stops = {getattr(p, name), *sliders[f"managers_{name}"].stops}
        assert stops <= set(sliders[f"managers_{name}_belief"].stops)
    assert 0 in sliders["managers_mu_belief"].stops


def test_the_managers_button_follows_the_truth(shown):
    values = {"managers_rho": 0.87, "managers_sigma": 0.1}
    blocks, _ = shown("/managers", **pressed(shown("/managers", **values)[0], values))
    assert line(blocks["value-gain"], "This economy") == [0] * 4
    assert "believe exactly the truth" in words(blocks["idea"])


@pytest.mark.parametrize(
    ("rho", "mistake"), [(0.911, "last longer"), (0.95, "last longer"), (0.75, "fade too fast")]
)
def test_managers(shown, rho, mistake):
    blocks, _ = shown("/managers", managers_rho_belief=rho)
    ours, due = (series.y[-1] - series.y[0] for series in blocks["hiring"].series)
    claim = said(blocks["hiring"].title, up="more than", down="less than", same="hardly")
    assert agrees(claim, ours - due, 0.1)
    assert (claim == "up") == (rho > 0.856)
    assert numbers(blocks["hiring"].caption) == pytest.approx([ours, due], abs=0.051)
    assert mistake in words(blocks["idea"])
    for chart in (blocks["value-gain"], blocks["welfare-gain"]):
        gain = chart.series[0].y[-1]
        assert agrees(said(chart.title, up="raises", down="lowers"), gain, 0.005)
        assert numbers(chart.title) == [pytest.approx(abs(gain), rel=0.05)]


@pytest.mark.parametrize("bias", [0, 0.02, 0.04])
def test_extrapolation(shown, bias):
    blocks, _ = shown("/extrapolation", extrapolation_bias=bias)
    for name, at in (("consumption", -1), ("productivity", -1), ("consumption-growth", 0)):
        chart = blocks[name]
        paths = [series.y[at] for series in chart.series[:2]]
        assert agrees(said(chart.title, up="more", same="just"), paths[0] - paths[-1], 0)
        assert numbers(chart.caption)[-len(paths) :] == pytest.approx(paths, rel=0.02)
    assert ("fades faster" in blocks["expected-growth"].title) == bool(bias)
    chart = blocks["predictability"]
    claim = said(chart.title, down="low returns", up="high returns", same="hardly")
    assert agrees(claim, chart.series[0].y[-1], 0.01)
    assert (claim == "down") == bool(bias)
    claim = said(blocks["yields"].title, down="less", up="more", same="about")
    assert agrees(claim, blocks["yields"].series[0].y[-1], 0.01)
    premiums = row(blocks["prices"], "Equity premium that investors expect")[::2]
    assert numbers(blocks["prices"].title) == pytest.approx(premiums[::-1], abs=0.0051)
    assert ("raises" in blocks["prices"].title) == (premiums[0] > premiums[-1])
    assert ("about as volatile" in blocks["risk"].title) == (not bias)


@pytest.mark.parametrize("eta", [0, 0.06, 1.98, 2.04])
def test_learning(shown, eta):
    blocks, _ = shown("/learning", learning_eta=eta)
    for name in ("output", "investment", "consumption"):
        chart = blocks[name]
        ours, plain = peak(chart.series[0].y), peak(line(chart, "No ambiguity"))
        assert numbers(chart.caption)[0] == chart.series[0].y.index(ours)
        if not eta:
            assert agrees(said(chart.title, up="rises", down="falls"), ours, 0)
        elif "around" in chart.title:
            assert ours * plain < 0
        else:
            claim = said(chart.title, up="magnifies", down="dampens", same="hardly")
            tolerance = max(0.005, 0.02 * max(abs(ours), abs(plain)))
            assert agrees(claim, abs(ours) - abs(plain), tolerance)
    paths = blocks["published"].series
    pairs = zip(paths[: len(paths) // 2], paths[len(paths) // 2 :], strict=True)
    worst = max(np.abs(np.subtract(a.y, b.y)).max() / max(b.y) for a, b in pairs)
    assert numbers(blocks["published"].title) == [round(100 * worst)]
    assert ("raises confidence" in words(blocks["idea"])) == bool(eta)
    usual, leaning = (max(series.y) for series in blocks["spread-rule"].series[:2])
    assert agrees(said(blocks["spread-rule"].title, down="lowers", up="raises"), leaning - usual, 0)
    assert numbers(blocks["spread-rule"].title) == pytest.approx([usual, leaning], abs=0.0051)


@pytest.mark.parametrize(
    "values",
    [
        {},
        {"eta": 0},
        {"eta": 8},
        {"rho_z": 0},
        {"size": 0},
        {"size": 20},
        {"size": -50, "eta": 4, "rho_z": 0.95},
    ],
    ids=str,
)
def test_confidence(shown, values):
    blocks, _ = shown("/confidence", **{f"confidence_{name}": x for name, x in values.items()})
    chart, learning = blocks["output"], blocks["learning"]
    ours, plain = np.array(chart.series[0].y), np.array(line(chart, "No ambiguity"))
    assert ("feeds on itself" in chart.title) == (abs(ours.sum()) > 1.02 * abs(plain.sum()))
    if "feeds on itself" in chart.title:
        added = float(re.search(r"adds ([\d.]+)%", chart.caption)[1])
        assert added == pytest.approx(100 * (ours.sum() / plain.sum() - 1), abs=0.51)
    linear = [series.y for series in chart.series if series.name == "Linear"]
    assert ("misses" in chart.caption) == bool(linear) == (values.get("size") == -50)
    for path in linear:
        assert numbers(chart.caption)[-1] == pytest.approx(np.abs(ours - path).max(), rel=0.01)
    assert agrees(said(chart.title, up="boom", down="slump", same="no shock"), peak(ours), 0)
    claim = said(blocks["confidence"].title, up="better", down="worse", same="stays")
    assert agrees(claim, peak(blocks["confidence"].series[0].y), 0.005)
    apart = not np.allclose(learning.series[0].y, line(learning, "No ambiguity"))
    assert ("comes back" in learning.caption) == apart == ("darkens" in words(blocks["idea"]))
