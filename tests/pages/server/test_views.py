import re

import plotly.graph_objects as go
import pytest

from components.downloads.exhibits import Record
from components.downloads.latex import as_latex
from components.drawing.blocks import Chart, Table, View
from components.drawing.figures import figure
from components.drawing.render import render
from components.formats.links import SHARED
from pages.server.site import OPTIONS, PAGES
from pages.server.views import compose
from tests.engine.cases import study_of
from tests.typesetting import faults

pytestmark = pytest.mark.usefixtures("extrapolation_remembered", "few_nodes_for_robustness")

SMALL = {"grid": "paper", "n_k": 12, "n_b": 12, "n_z": 3, "n_a": 5}
CASES = {
    "default": {},
    "rational": {"theta": 0},
    "other frame": {"preset": "aer2026", "benchmark": "estimated", "spread": "issue"},
    "no defaults": {"tau": 0, "gamma": 1, "phi": 0},
    "rivals": {"firm_belief": "ambiguity_averse", "lender_macro_belief": "overprecise"},
    "tiny": {"grid": "paper", "n_k": 3, "n_b": 3, "n_z": 2, "n_a": 3, "gamma": 0, "firm_tfp": 2.5},
}


@pytest.fixture
def view_of(solved):
    return lambda path, values: compose(PAGES[path], study_of(solved, **SMALL | values))


@pytest.mark.parametrize(
    ("path", "case"),
    [
        (path, case)
        for place, path in enumerate(PAGES)
        for turn, case in enumerate(CASES)  # each page takes every fourth case, in its turn
        if case == "default" or not (PAGES[path].companion or (place + turn) % 4)
    ],
)
def test_every_page_is_well_formed(view_of, path, case):
    view = view_of(path, CASES[case])
    assert View.model_validate_json(view.model_dump_json()) == view
    assert not re.search(r"\b(nan|inf|None(?! of))\b", view.model_dump_json())
    for block in view.blocks:
        render(block)
        if isinstance(block, Chart):
            assert not re.search(r"[a-z]_[a-z]", block.title + block.caption + block.y_label)
            assert all(len(series.x) == len(series.y) for series in block.series)
            if case == "default":
                go.Figure(figure(block))  # raises on any property that Plotly does not know

    record = Record("", [], view.warnings)
    tables = [as_latex(block, record) for block in view.blocks if isinstance(block, Table)]
    if tables and case in ("default", "rivals"):
        assert faults(*tables) == []


def test_a_name_means_one_thing_on_every_page():
    meanings = {}
    for group in (*SHARED, *OPTIONS):
        for name, setting in group.declared().items():
            meaning = (setting, group.defaults()[name])
            assert meanings.setdefault(name, meaning) == meaning


def test_a_page_warns_of_its_solutions(view_of):
    view = view_of("/", {"wage": 0.25})
    assert any("limited by the grid" in warning for warning in view.warnings)


def test_at_theta_zero_the_sentences_claim_no_effect_of_news(view_of):
    value = view_of("/values", {"theta": 0}).blocks[0]
    assert "does not change" in value.title


@pytest.mark.parametrize("path", ["/", "/beliefs", "/values", "/responses", "/crisis", "/firms"])
def test_a_rival_rule_changes_a_page_and_is_labelled(view_of, path):
    rival = dict.fromkeys(("firm_belief", "lender_belief"), "ambiguity_averse")
    usual, view = (view_of(path, values) for values in ({}, rival))
    assert view.blocks != usual.blocks
    assert any("without their learning" in warning for warning in view.warnings)
    names = {s.name for block in view.blocks if isinstance(block, Chart) for s in block.series}
    assert "Overreaction" not in names


@pytest.mark.parametrize(("path", "block"), [("/maps", "map-numbers"), ("/estimation", "moments")])
def test_where_theta_would_vary_nothing_the_rules_own_strength_is_offered(view_of, path, block):
    values = dict.fromkeys(("firm_belief", "lender_belief"), "optimistic")
    said, offer = view_of(path, values).blocks
    assert "“How much” (overreaction) has no effect" in said.paragraphs[0]
    (button,) = offer.buttons
    changes = {name: value for name, value in button.changes.items() if value}
    view = view_of(path, values | changes)
    assert block in [one.id for one in view.blocks]
    assert sum("not the paper's" in warning for warning in view.warnings) == 1
