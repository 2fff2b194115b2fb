"""The docs' headline figures are the engine's. Each test writes the words that a doc must have."""

import re

import pytest

from engine import Parameters
from engine.analysis.firms.published import targets_2026
from engine.experiments import policy, surprises
from engine.experiments.booms import boom_and_bust
from engine.experiments.catalogue import EXPERIMENTS
from engine.experiments.crisis_targets import SPREADS
from engine.experiments.surprise import Surprise, effects
from engine.experiments.surprises import USUAL
from tests.commands.support import ROOT
from tests.engine.cases import study_of

AUTHORS = {"largest_start": 7.5, "smallest_loan": 0.75}


@pytest.fixture(scope="module")
def result(solved):
    def run(name, **settings):
        return EXPERIMENTS[name].report(study_of(solved, grid="fine", **settings))["result"]

    return run


def require(doc, *phrases):
    text = " ".join((ROOT / doc).read_text("utf-8").replace("−", "-").split())
    assert [phrase for phrase in phrases if phrase not in text] == [], doc


def row(*cells):
    return f"| {' | '.join(cells)} |"


def fall(result, **settings):
    return f"{-result('nonlinearity', **settings)['change'][-1]:.1f}%"


def test_booms(result):
    found = result("booms")
    both, firms, neither = (found["sides"][side]["bust"] for side in ("both", "firms", "neither"))
    ours, rational = (f"{-bust['investment']:.1f}%" for bust in (both, neither))
    require("README.md", f"by {ours} after a boom, and by {rational} under rational beliefs")
    require(
        "docs/guide/tutorial.md",
        f"Investment falls {ours} after a boom",
        f"from {both['default_rate_otherwise']:.2f}% to {both['default_rate']:.2f}%",
        f"The fall after a boom is now {fall(result, theta=0.5)}",
        f"still there, at {-firms['investment']:.1f}%",
        f"rises only {firms['spread']:.2f} points, where it rose {both['spread']:.2f} before",
    )
    thirds = found["thirds"]
    splits = (*(thirds[by] for by in ("leverage", "size", "news")), thirds["rational"]["leverage"])
    parts = (split["investment"] for split in splits)
    require("docs/model/which-firms.md", *(row(*(f"{x:.1f}" for x in (*p, sum(p)))) for p in parts))


def test_the_story_and_the_crisis(result):
    story, periods = result("story")["sides"]["both"], result("crisis")
    rise, drop = (abs(story[year]["investment"]) for year in ("good_year", "year_after"))
    boom, bust = (period["observed_tfp"]["rollover_spread"] for period in periods[1:])
    require(
        "docs/guide/tutorial.md",
        f"rises {rise:.1f}% and then falls {drop:.1f}%",
        f"the model gives {periods[-1]['share_explained']:.0%} of the jump",
        f"it gives {100 * (bust - boom) / (SPREADS[2] - SPREADS[1]):.0%}.",
    )


def test_the_two_limits_on_restarts(result, solved):
    def column(**limits):
        study = study_of(solved, grid="fine", **limits)
        bust = vars(boom_and_bust(study, study.current()).bust)
        return (
            f"{solved(Parameters(**limits)).diagnostics.good_news_share:.0%}",
            f"{bust['default_rate_otherwise']:.2f}%, {bust['default_rate']:.2f}%",
            f"{bust['investment']:.1f}%",
            f"{result('steady', **limits)['rollover_spread']:.1%}",
            f"{result('steady', preset='aer2026', **limits)['default']:.2%}",
        )

    data = targets_2026().data
    require(
        "docs/model/equations.md",
        *map(row, column(), column(**AUTHORS)),
        f"(in the data, {data['mean_spread']:.1%})",
        f"(in the data, {data['mean_default']:.2%})",
    )


def test_the_range_of_macro_productivity(result):
    narrow, wide = (fall(result, width_a=width) for width in (1, 1.6))
    require(
        "docs/model/experiments.md", f"{narrow} after a boom if it is 1, and {wide} if it is 1.6"
    )


def test_policies(solved):
    laboratory = policy.Laboratory(study_of(solved, grid="fine"))
    without = laboratory.trial({})
    trials = {lever: laboratory.trial({lever: value}) for lever, value in policy.EXAMPLES.items()}
    none, rational = without.current, without.rational
    rows = [row(f"{none.after_boom:.1f}%", f"{none.default:.2%}", f"{none.output:.3f}")]
    for trial in trials.values():
        ours = trial.current
        gains = [ours.gain(name, none) for name in ("output", "surplus")]
        gains.append(trial.rational.gain("surplus", rational))
        rows.append(
            row(f"{ours.after_boom:.1f}%", f"{ours.default:.2%}", *(f"{x:+.1f}%" for x in gains))
        )
    require("docs/model/policy.md", *rows, row(f"{none.surplus:.4f}", f"{rational.surplus:.4f}"))
    require("docs/guide/tutorial.md", f"shrinks to {-trials['lean'].current.after_boom:.1f}%")


def test_other_years(result):
    found = result("history")["correlations"]
    names = ("investment_growth", "next_investment_growth", "gdp_growth")
    require(
        "docs/model/experiments.md",
        *(row(*(f"{economy[name]:.2f}" for name in names)) for economy in found.values()),
        row("Diagnostic", f"{found['current']['spread_change']:.2f}"),
    )


def test_the_main_fall_is_typed_into_no_other_doc(result):
    checked = {"README", "tutorial", "equations", "policy"}
    docs = [*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md")]
    figure = re.escape(fall(result))
    assert {d.stem for d in docs if re.search(rf"\b{figure}", d.read_text("utf-8"))} == checked


def test_the_readmes_python_example_runs(solved, monkeypatch):
    monkeypatch.setattr("engine.experiments.study.solve_model", lambda m, _: solved(m.parameters))
    (example,) = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.S)
    names = {}
    exec(example, names)
    assert names["s"].diagnostics.warnings == []


def test_surprises(solved, result):
    study, rows = study_of(solved, grid="fine"), []
    for name in ("rates", "crunch", "uncertainty", "optimism"):
        found = effects(study, Surprise(USUAL[name]), names=["investment"], years_after=0).at
        rows.append(row(*(f"{at['investment'][0]:+.1f}%" for at in found.values())))
    slump, *_, boom = result("nonlinearity", theta=0, recovery_cycle=50)["change"]
    require("docs/model/surprises.md", *rows, f"to {-surprises.bust(study):.1f}%")
    require("docs/model/equations.md", f"by {-boom:.1f}% after a boom and {-slump:.1f}% after a")
