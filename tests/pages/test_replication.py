"""The stored scorecard is what the engine gives. If not: `credit-cycles replicate --into .`"""

import functools
import math

import pytest

from commands import replicate
from commands.dispatch import dispatch
from engine.replication import firms, headline
from engine.replication.grids import headlines
from engine.replication.row import Row
from engine.replication.ties import tie_rules
from pages.replication import stored
from tests.browser.driver import ROOT
from tests.engine.cases import study_of


def test_the_doc_and_the_page_hold_the_same_scorecard():
    assert (ROOT / replicate.DOC).read_text("utf-8") == replicate.document(stored())


@pytest.mark.parametrize("part", [firms, headline])
def test_the_stored_rows_are_current(solved, part):
    kept = {(row.source, row.quantity, row.preset): row.ours for row in stored().rows}
    for row in part.rows(functools.partial(study_of, solved)):
        assert kept[row.source, row.quantity, row.preset] == pytest.approx(row.ours, 1e-4, 1e-9)


def test_the_stored_grids_and_ties_are_current(solved):
    study, card = study_of(solved), stored()
    now, kept = dict(vars(headlines(study, card.grids[0].label))), dict(vars(card.grids[0]))
    assert now.pop("warnings") == kept.pop("warnings")
    assert now == pytest.approx(kept)
    assert vars(tie_rules(study.current())[2]) == pytest.approx(vars(card.ties["nber2021"][2]))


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
    ("ours", "verdict"),
    [(0.304, "same"), (0.34, "close"), (0.35, "differs"), (math.nan, "undefined")],
)
def test_verdicts(ours, verdict):
    assert Row(source="", quantity="", preset="", paper=0.3, ours=ours, digits=2).verdict == verdict
