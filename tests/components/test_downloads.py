import csv
import io
import json
import shlex

import pytest

from commands.dispatch import dispatch
from components.charts.fragility import SHOCKS
from components.downloads.exhibits import Record, as_csv, slide_words
from components.downloads.latex import as_latex
from components.drawing.blocks import Amount, Chart, Exhibit, Table
from components.formats.scenarios import Pin, write_query
from components.teaching.us_spread import US_SPREAD
from engine import run
from engine.experiments.study import Study
from engine.version import VERSION
from pages.server.dashboard import Dashboard
from pages.server.requests import PageRequest
from pages.server.site import PAGES
from pages.server.views import compose

SMALL = {"grid": "paper", "n_k": 12, "n_b": 12, "n_z": 3, "n_a": 3}
NAME = "=1+1 <b>&_%$\\x"
QUERY = write_query(SMALL | {"gamma": 0.3}, [Pin(NAME, SMALL | {"theta": 0.5, "wage": 0.25})])


@pytest.fixture(scope="module")
def download():
    dashboard = Dashboard()

    def ask(form, block, path="/nonlinearity"):
        question = {"client": "a", "turn": 1, "path": path, "query": QUERY, "block": block}
        while True:
            reply = dashboard.server.test_client().post(f"/download/{form}", json=question)
            if reply.status_code != 202:
                return reply

    yield ask
    dashboard.close()


def test_a_charts_csv_holds_the_engines_numbers_and_their_origin(download):
    rows = list(csv.DictReader(io.StringIO(download("csv", "fragility").data.decode("utf-8-sig"))))

    def curve(name):
        return [
            float(row[SHOCKS["change"].sized.format("0.7% (%)")])
            for row in rows
            if row["Series"] == name
        ]

    assert curve("Recovery 30%") == run("nonlinearity", gamma=0.3, **SMALL)["result"]["change"]
    assert (
        curve(f"'{NAME}") == run("nonlinearity", theta=0.5, wage=0.25, **SMALL)["result"]["change"]
    )
    assert rows[0]["Version"] == VERSION
    assert "gamma=0.3 recovery_cycle=0" in rows[0]["Settings"]
    assert "theta=0.5" in rows[0]["Pinned"]
    assert all("limited by the grid" in row["Warnings"] for row in rows)


def test_the_table_of_differences_escapes_names_in_latex(download):
    text = download("tex", "differences").text
    body = [line for line in text.splitlines() if not line.startswith("%")]
    assert r"\&\_\%\${\textbackslash}x" in "".join(body)
    assert r"{Recovery, \ensuremath{\gamma}} & {0.3} & {0.087} \\" in body
    assert sum(line.endswith(r"\\") for line in body) == 4  # the header, θ, γ and the wage
    assert f"Credit Cycles {VERSION}" in text


def test_a_slide_has_its_warnings_and_its_economy_in_words(download):
    words = download("slide", "fragility").json
    warning, source = words["notes"]
    assert warning.startswith("Warning:")
    assert "recovery 30%" in source
    assert "gamma=0.3" in words["record"] and "limited by the grid" in words["record"]


@pytest.mark.parametrize("page", [PAGES["/replication"], US_SPREAD], ids=["scorecard", "data"])
def test_what_no_setting_changes_is_credited_to_none(page):
    record = Record("gamma=0.3", [], [], "2021 estimates, with recovery 30%")
    for block in (block for block in page.blocks(None) if isinstance(block, Exhibit)):
        other = slide_words if isinstance(block, Chart) else as_latex
        text = as_csv(block, record) + str(other(block, record))
        assert "gamma=0.3" not in text
        assert "recovery 30%" not in text


def test_a_wrong_request_gets_its_reason(download):
    reply = download("tex", "fragility")
    assert (reply.status_code, "no “fragility” to download" in reply.text) == (400, True)


@pytest.mark.parametrize("text", ["=A1", "+1", "-1+1", "@x", " =A1"])
def test_text_is_never_a_formula_and_numbers_stay_numbers(text):
    table = Table(
        id="t", title=text, columns=[text, "x"], rows=[[text, Amount(value=-1.5, text="")]]
    )
    header, row = csv.reader(io.StringIO(as_csv(table, Record("", [], []))))
    assert header[0] == row[0] == row[2] == f"'{text}"
    assert row[1] == "-1.5"
    assert "\n\\input" not in as_latex(table, Record("a\n\\input", [], []))


@pytest.mark.parametrize("path", ["/responses", "/crisis"])
def test_reproduce_this_runs_both_ways(path, capsys):
    asked = PageRequest.read(
        path, write_query(SMALL | {"preset": "aer2026", "shock": 2, "spreads": (3, 2)})
    )
    view = asked.view([compose(PAGES[path], Study(asked.values))])
    command, python = view.blocks[-1].listings.values()
    assert dispatch(shlex.split(command)[1:]) == 0
    scope = {}
    exec(python, scope)
    assert scope["result"] == json.loads(capsys.readouterr().out)["result"]
    if path == "/responses":
        assert scope["result"]["current"]["investment"] == view.blocks[1].series[0].y
