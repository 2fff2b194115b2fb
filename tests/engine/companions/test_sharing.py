"""What the three economies have in common: provenance, links, pins and the command line."""

import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from components.downloads.exhibits import as_csv
from components.drawing.blocks import Exhibit
from components.drawing.glossary import explained
from engine import InvalidInput, run
from engine.base.settings import Count
from engine.experiments.catalogue import EXPERIMENTS
from engine.experiments.study import Study
from pages.server.neighbours import neighbours
from pages.server.requests import PageRequest
from pages.server.site import PAGES
from pages.server.views import compose, view_key

pytestmark = pytest.mark.usefixtures("extrapolation_remembered")

NAMES = ("managers", "extrapolation", "learning", "confidence")
each = pytest.mark.parametrize("name", NAMES)


def lead(name):
    """The main slider's name, and its lowest value."""
    setting_name, setting = next(iter(EXPERIMENTS[name].companion.declared().items()))
    return setting_name, setting.low


def shown(name, query=""):
    asked = PageRequest.read(f"/{name}", query)
    return asked, asked.view([compose(asked.page, Study(case)) for case in asked.cases])


@each
def test_every_value_has_a_provenance_and_a_changed_one_loses_it(name):
    setting, low = lead(name)
    usual, changed = (run(name, **given)["result"]["parameters"] for given in ({}, {setting: low}))
    assert list(usual) == list(EXPERIMENTS[name].companion.declared())
    assert changed[setting] == {
        "value": low,
        "status": "illustrative",
        "note": "Changed from the default.",
    }
    assert usual[setting] != changed[setting]


@each
def test_a_download_disclaims_the_result_and_records_only_this_economy(name):
    asked, view = shown(name, "gamma=0.3&theta=oops")
    text = as_csv(view.blocks[0], asked.record(view))
    assert re.search("not the authors?'s? own results", text)
    assert f"{lead(name)[0]}=" in text
    assert not re.search(r"\b(gamma|preset|theta)=", text)
    assert view_key(asked.page, asked.values) == view_key(asked.page, {})
    assert view.blocks[-1].listings["From Python"].endswith(f"run('{name}')['result']")


@each
def test_a_pinned_economy_is_drawn_and_told_apart(name):
    setting, low = lead(name)
    _, view = shown(name, f"pin1=name%3DLow%26{setting}%3D{low}%26gamma%3D0.3")
    current, *_, pinned = view.blocks[0].series
    assert pinned.name.startswith("Low")
    assert pinned.y != current.y
    (row,) = next(block for block in view.blocks if block.id == "differences").rows
    assert row[-1].value == low


def test_a_warning_that_a_pinned_economy_shares_is_given_once():
    stuck = "managers_rho_belief=0.6"
    _, view = shown("managers", f"{stuck}&pin1=name%3DLow%26{stuck.replace('=', '%3D')}")
    (warning,) = view.warnings
    assert warning.endswith("Likewise for “Low”.")


@each
def test_no_symbol_gets_its_meaning_in_the_credit_model(name):
    for block in shown(name)[1].blocks:
        if isinstance(block, Exhibit):
            text = (block.title + block.caption).replace("R²", "")
            assert explained(text) == text


@each
def test_the_main_sliders_neighbours_are_prepared(name):
    setting, low = lead(name)
    companion = EXPERIMENTS[name].companion
    (above,) = neighbours({setting: low}, [""], companion.pick({setting: low}))
    assert above == {setting: pytest.approx(low + companion.declared()[setting].step)}


def test_a_credit_parameter_is_refused_with_the_companions_name_for_it():
    with pytest.raises(InvalidInput, match="Did you mean managers_alpha"):
        run("managers", alpha=0.65)
    with pytest.raises(InvalidInput, match="no setting called “preset”"):
        run("confidence", preset="aer2026")


def _anywhere(setting):
    if isinstance(setting, Count):
        return st.integers(int(setting.low), int(min(setting.high, 100)))
    return st.floats(setting.low, setting.high, allow_subnormal=False)


@each
@pytest.mark.filterwarnings("error::RuntimeWarning")
@settings(max_examples=2)
@given(data=st.data())
def test_any_setting_gives_a_page_and_strict_json_or_a_reason(name, data):
    declared = EXPERIMENTS[name].companion.declared()
    values = data.draw(st.fixed_dictionaries({n: _anywhere(s) for n, s in declared.items()}))
    try:
        report = run(name, **values)
    except InvalidInput as refusal:
        assert re.match("There is no|No wage", str(refusal))
        assert set(refusal.names) <= set(declared)
        return
    assert json.loads(json.dumps(report, allow_nan=False)) == report
    view = compose(PAGES[f"/{name}"], Study(values))
    assert not re.search(r"\b(nan|inf|None)\b", view.model_dump_json())
