"""The stored scorecard is the engine's own, and its verdicts follow one rule."""

import functools
import math
import re

import pytest

from commands import replicate
from commands.dispatch import dispatch
from components.drawing.blocks import Amount, Link
from components.drawing.wording import number
from engine.replication import claims, cycles, firms, headline
from engine.replication.row import Row
from engine.replication.scorecard import verdict_on
from pages.replication import link, stored
from pages.server.site import PAGES
from pages.server.views import compose
from tests.browser.driver import ROOT
from tests.engine.cases import study_of


def test_the_doc_and_the_page_hold_the_same_scorecard():
    assert (ROOT / replicate.DOC).read_text("utf-8") == replicate.document(stored())


@pytest.mark.parametrize(
    ("rows", "grid"),
    [
        (firms.rows, "paper"),
        (functools.partial(cycles.rows, draws=1), "paper"),
        (headline._fragility, "fine"),
    ],
    ids=["firms", "cycles", "fragility"],
)
def test_the_stored_rows_are_current(solved, rows, grid):
    kept = {(row.source, row.quantity, row.preset): row for row in stored().rows}
    for row in rows(functools.partial(study_of, solved, grid=grid)):
        old = kept[row.source, row.quantity, row.preset]
        if grid == "paper":
            assert (old.ours, old.cause) == (pytest.approx(row.ours, 1e-4, 1e-9), row.cause)
            assert old.settings == row.settings
        else:
            assert old.fine == pytest.approx(row.ours, rel=0.005, abs=0.02)


def test_every_row_is_a_link_and_the_headline_counts_the_claims(shown):
    blocks, _ = shown("/replication")
    names = [row[0] for name, b in blocks.items() if name.startswith("claim-") for row in b.rows]
    assert len(names) == len(stored().rows)
    assert all(isinstance(name, Link) and name.path in PAGES for name in names)
    verdicts = [row[1] for row in blocks["claims"].rows]
    assert f"{len(verdicts)} claims, {verdicts.count('Reproduces')} repro" in blocks["claims"].title


def _by_link():
    groups = {}
    for row in stored().rows:
        groups.setdefault((row.experiment, *row.settings.items()), []).append(row)
    return groups.values()


@pytest.mark.parametrize("rows", _by_link(), ids=lambda rows: f"{rows[0].source} {rows[0].preset}")
def test_every_link_opens_a_page_that_prints_its_number_whatever_was_set_before(solved, rows):
    before = {
        "gamma": 0.4,
        "theta_firm_micro": 0,
        "n_a": 7,
        "largest_start": 2,
        "spread": "rollover",
    }
    followed = {name: x for name, x in (before | link(rows[0]).settings).items() if x is not None}
    view = compose(PAGES[link(rows[0]).path], study_of(solved, **followed))
    cells = [cell for block in view.blocks for row in getattr(block, "rows", []) for cell in row]
    in_tables = [c.value for c in cells if isinstance(c, Amount) and re.search(r"\d", c.text)]
    captions = " ".join(getattr(block, "caption", "") for block in view.blocks)

    def is_printed(row):
        in_words = (
            rf"{re.escape(number(row.ours, digits))}(%| points|\. )" for digits in (0, 1, 3)
        )
        return pytest.approx(row.ours, 1e-4, 1e-9) in in_tables or (
            "Table" not in row.source and any(re.search(words, captions) for words in in_words)
        )

    assert [row.quantity for row in rows if not is_printed(row)] == []


def test_the_2021_texts_conventions_give_its_numbers():
    on_firms = [row for row in stored().rows if row.source.endswith(("Table 7", "Table 10"))]
    ours = {row.quantity: row.ours for row in on_firms if row.preset == "nber2021"}
    assert ours["Standard deviation of investment"] == pytest.approx(0.076, abs=0.002)
    assert ours["Correlation of error and investment"] == pytest.approx(-0.119, abs=0.004)
    assert ours["First stage"] == pytest.approx(-0.703, abs=0.015)


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        (claims.SPREADS, "figures on spreads (depend on rounding)"),
        (claims.DEBT, "(do not reproduce), among them the volatility of firms' debt"),
    ],
)
def test_what_the_readme_says_reproduces_is_the_scorecards_verdict(claim, words):
    said = re.search(words, " ".join((ROOT / "README.md").read_text("utf-8").split()))[1]
    assert said.replace("depend", "depends").replace("do ", "does ") == verdict_on(
        stored().by_claim[claim]
    )


def test_the_command_writes_both_files(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("engine.replication.scorecard.scorecard", lambda studies: stored())
    assert dispatch(["replicate", "--into", str(tmp_path)]) == 2
    assert "docs and pages" in capsys.readouterr().err
    for name in ("docs", "pages"):
        (tmp_path / name).mkdir()
    assert dispatch(["replicate", "--into", str(tmp_path)]) == 0
    monkeypatch.setattr("pages.replication.STORED", tmp_path / replicate.DATA)
    assert replicate.document(stored()) == (ROOT / replicate.DOC).read_text("utf-8")
    assert (tmp_path / replicate.DOC).read_bytes() == (ROOT / replicate.DOC).read_bytes()


@pytest.mark.parametrize(
    ("numbers", "verdict"),
    [
        ({"ours": 0.34, "fine": 0.27}, "reproduces"),
        ({"ours": 0.34, "fine": 0.36}, "reproduces"),
        ({"ours": 0.3, "fine": 0.1}, "depends on the grid"),
        ({"ours": 0.35, "fine": 0.3}, "does not reproduce"),
        ({"ours": math.nan, "fine": 0.3}, "does not reproduce"),
        ({"ours": 0.3, "fine": 0.3, "comparable": False}, "does not reproduce"),
        ({"ours": 0.3, "fine": 0.3, "band": (0.1, 0.6)}, "depends on rounding"),
        ({"ours": 0.3, "fine": 0.3, "band": (0.4, 0.6)}, "does not reproduce"),
        ({"ours": 0.3, "fine": 0.3, "band": (0.29, 0.31)}, "reproduces"),
        ({"ours": 1, "fine": -1, "paper": (0, 4)}, "depends on the grid"),
    ],
)
def test_verdicts(numbers, verdict):
    words = dict.fromkeys(("claim", "source", "quantity", "experiment"), "") | {"settings": {}}
    assert Row(**words, **{"paper": 0.3, "digits": 2} | numbers).verdict == verdict
