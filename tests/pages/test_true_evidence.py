"""What the pages of simulated evidence say is what their charts and tables show."""

import re

import pytest

from components.charts.fragility import SAME_GAP
from components.drawing.blocks import Chart, Table
from engine.experiments import pairs
from engine.experiments.rivals import YARDSTICKS, Rival
from pages.rivals import cost_chart, facts_table, fragility_chart
from tests.pages.cases import CASES, SMALL, UNBIASED, each_case, words
from tests.pages.reading import agrees, gap, line, numbers, row, said

FIRMS_ERR = [case for case in CASES if case not in (*UNBIASED, "lenders only")]
LENDERS_ERR = [case for case in CASES if case not in (*UNBIASED, "firms only")]


def is_plain(blocks):
    """No code name, and no number that failed."""
    return not re.search(
        r"\b(nan|inf|None|undefined|[a-z]+_[a-z]+)\b", " ".join(map(words, blocks))
    )


@each_case
def test_cycles(shown, case):
    blocks, _ = shown("/cycles", history_years=600, **CASES[case])
    first, why, *_ = blocks.values()
    after = first.series[0].y[first.series[0].x.index(1)]
    fate = said(first.title, down="end in disappointment", same="no clear")
    assert (fate == "down") == (case in FIRMS_ERR) == ("Firms overreact" in words(why))
    assert fate == "same" or after < -0.1
    assert numbers(first.caption)[0] == pytest.approx(abs(after), rel=0.06, abs=5e-4)
    assert ("Lenders overreact" in words(why)) == (case in LENDERS_ERR)

    for name, year in (("spread", 1), ("debt", 0), ("investment", 1), ("output", 1)):
        chart = blocks[f"boom-{name}"]
        for text, series in zip((chart.title, chart.caption), chart.series, strict=True):
            claim = said(text, up=" above ", down=" below ", same=" is at ")
            assert agrees(claim, series.y[series.x.index(year)], 5e-4)

    for name in ("investment", "debt", "output", "spread"):
        title = blocks[f"history-{name}"].title
        ours, theirs, *_ = row(blocks["moments"], f"Standard deviation of {name}")
        claim = said(title, up="times as much", down="less than", same="about as much")
        assert agrees(claim, ours - theirs, 0.1 * max(ours, theirs))
        assert claim != "up" or numbers(title) == [pytest.approx(ours / theirs, rel=0.05)]

    claim = said(blocks["moments"].title, down="is low", up="spread is high", same="hardly")
    assert agrees(claim, row(blocks["moments"], "Correlation of investment and spread")[0], 0.1)

    table = blocks["surprises"]
    verdicts = re.findall(r"are (\w+)", table.title)
    for name, verdict, errs in (
        ("Bond return", verdicts[0], LENDERS_ERR),
        ("Forecast error", verdicts[-1], FIRMS_ERR),
    ):
        ours, rational = row(table, f"{name}: share known")
        assert (verdict == "predictable") == (ours > 0.5) == (case in errs)
        assert rational < 0.5
    assert "bond returns and forecast errors are unpredictable" in table.caption
    assert ("fall short" in table.caption) == (row(table, "Forecast error: average")[0] < -0.1)
    assert is_plain(blocks.values())


@each_case
def test_firms(shown, case):
    blocks, _ = shown("/firms", panel_firms=100, **CASES[case])
    first, why, *_ = blocks.values()
    fate = said(first.title, down="predictably disappointed", same="does not predict")
    assert (fate == "down") == (case in FIRMS_ERR) == ("that overreacts" in words(why))
    assert agrees(fate, numbers(first.caption)[0], 0.3)
    errors = first.series[0].y
    assert fate == "same" or errors[-1] < max(errors) - 5
    assert ("line bends" in first.caption) == (errors[0] < -5)

    debt = line(blocks["life-debt"], "Debt")
    claim = said(blocks["life-debt"].title, up="rises", down="falls", same="stays")
    assert agrees(claim, debt[-1] - debt[-4], 0.1)
    actual, forecast = (series.y[-1] for series in blocks["life-tfp"].series)
    claim = said(blocks["life-tfp"].title, up="above", down="below", same="is at")
    assert agrees(claim, actual - forecast, 0.5)

    table = blocks["error-regressions"]
    assert agrees(said(table.title, down="too high", same="hardly"), row(table, "Forecast")[0], 0.1)
    stages = blocks["two-stage"]
    assert ("too weak" in stages.title) == (row(stages, "First-stage F")[0] < 10)
    if "cuts" in stages.title:
        effect = 10 * row(stages, "Bond return, by 2SLS")[0]
        assert numbers(stages.title)[-1] == pytest.approx(effect, rel=0.06)

    table = blocks["moments-2026"]
    ours, rational, _ = row(table, "Distance")
    claim = said(table.title, down="closer", up="further", same="about as close")
    assert agrees(claim, ours - rational, 0.05 * max(ours, rational))
    assert ("heaviest miss" in table.caption) == (claim == "up")
    assert all(blocks[name].folded for name in ("moments-2021", "moments-2026"))


def named(text, names):
    return {name for name in names if name.lower() in text}


@each_case
def test_rivals(shown, case):
    grids = {"n_a": 3} if case == "aer2026-rational" else SMALL  # on which its slopes are undefined
    blocks, warnings = shown("/rivals", **grids, **CASES[case])
    facts, curves, cost = (blocks[name] for name in ("facts", "rival-curves", "cost"))
    for title, values, tolerance in (
        (facts.title, {cells[0]: cells[1].value for cells in facts.rows[:-1]}, 1),
        (curves.title, {series.name: abs(gap(series)) for series in curves.series}, SAME_GAP),
        (cost.title, {series.name: series.y[0] for series in cost.series}, 0.05),
    ):
        most = max(values.values())
        leading = {name for name, x in values.items() if x >= most - tolerance}
        assert title.startswith("None") == (most <= tolerance)
        if most > tolerance:
            assert leading == (set(values) if "every belief" in title else named(title, values))
    gaps = {series.name: gap(series) for series in curves.series}
    negative = curves.caption.partition("It is negative")[2]
    assert named(negative, gaps) == {name for name, x in gaps.items() if x < -SAME_GAP}
    assert "illustrations" in words(blocks["limits"])
    assert not any("illustrative" in warning or "simplification" in warning for warning in warnings)
    assert is_plain(blocks.values())


def rivals_with(**sizes):
    """Each has one size for its share of the crisis, its gap and its cost."""
    return {
        name: Rival(name, dict.fromkeys(YARDSTICKS, x), {}, [0] * 6 + [-x], None, x)
        for name, x in ({"rational": 0.0} | sizes).items()
    }


def titles(rivals):
    return (
        facts_table(rivals, "").title,
        fragility_chart(rivals, "change").title,
        cost_chart(rivals).title,
    )


def test_rivals_that_tie_are_not_ranked():
    for title in titles(rivals_with(diagnostic=40.0, optimistic=40.0, pessimistic=3.0)):
        assert named(title, ("Overreaction", "Optimism", "Pessimism")) == {
            "Overreaction",
            "Optimism",
        }
    assert all(title.startswith("None") for title in titles(rivals_with(diagnostic=0.0)))


def test_the_widest_gap_may_be_negative():
    title = titles(rivals_with(diagnostic=0.8, overprecise=-12.0))[1]
    assert title.endswith("widest under overprecision (−12.0 points)")


@each_case
def test_pairs(shown, case, monkeypatch):
    monkeypatch.setattr(pairs, "PAIRS", {"eta_k": pairs.PAIRS["eta_k"]})  # each costs two solves
    monkeypatch.setattr("pages.pairs.PAIRS", pairs.PAIRS)
    blocks, _ = shown("/pairs", **SMALL, **CASES[case])
    summary, why, chart, *_ = blocks.values()
    now, low, high, rational = map(gap, chart.series)
    assert [series.y[0] for series in summary.series] == pytest.approx([now, rational, low, high])
    fragile = said(summary.title, every="stay fragile", some="in some", none="not fragile in any")
    assert fragile == ["none", "some", "every"][(low > SAME_GAP) + (high > SAME_GAP)]
    assert numbers(summary.caption)[-1] == pytest.approx(rational, abs=0.051)
    assert ("Beliefs add" in words(why)) == (now > rational + SAME_GAP)
    assert ("No variant" in words(why)) == (max(abs(low - now), abs(high - now)) <= SAME_GAP)
    assert numbers(chart.caption) == pytest.approx([low, now, high], abs=0.051)
    claim = said(chart.title, up="increases", down="reduces", same="hardly")
    moved = {"Raising": [high], "Lowering": [low]}.get(chart.title.split()[0], [low, high])
    assert all(agrees(claim, value - now, SAME_GAP) for value in moved)
    assert is_plain(blocks.values())


@each_case
def test_equilibrium(shown, case):
    blocks, _ = shown("/equilibrium", **SMALL, **CASES[case])
    for reading in ("innovation", "level", "change"):
        chart = blocks[f"equilibrium-{reading}"]
        market, _, fixed, _ = map(gap, chart.series)
        claim = said(
            chart.title,
            down="narrow",
            up="widen",
            same="hardly change",
            none="hardly a gap",
            turned="reverse",
        )
        if claim == "none":
            assert max(abs(market), abs(fixed)) <= SAME_GAP
            continue
        assert numbers(chart.title) == pytest.approx([fixed, market], abs=0.051)
        if claim == "turned":
            assert market * fixed < 0
        else:
            assert agrees(claim, abs(market) - abs(fixed), SAME_GAP)
    expected, _, actual = (series.y[-1] for series in blocks["wage-growth"].series)
    assert ("the gap narrows" in words(blocks["why"])) == (claim == "down" and expected > 0.02)
    claim = said(blocks["wage-growth"].title, up="more", down="less", same="about")
    assert agrees(claim, expected - actual, 0.02)
    assert (claim == "up") == (case in FIRMS_ERR)
    on_top = [
        b.id for b in blocks.values() if isinstance(b, Chart | Table) and b.region != "method"
    ]
    assert on_top[:2] == ["equilibrium-change", "wage-growth"]
    assert is_plain(blocks.values())
