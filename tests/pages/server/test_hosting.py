import gzip
import json
import re
import threading

import pytest
from plotly.io.json import to_json_plotly

from components.drawing.blocks import Prose
from components.page import Page
from engine.base.errors import InvalidInput
from pages.server import answers
from pages.server import views as views_module
from pages.server.dashboard import Dashboard
from pages.server.prefix import url_prefix
from pages.server.shell import page_frame
from pages.server.site import PAGES
from pages.server.views import Asker

SMALL = "n_k=8&n_b=8&n_z=3"
ANSWER = "/class/answer"


@pytest.fixture
def dashboard(tmp_path, monkeypatch):
    monkeypatch.setenv("CREDIT_CYCLES_CACHE", str(tmp_path))
    made = Dashboard("/class")
    yield made
    made.close()


@pytest.fixture
def web(dashboard):
    return dashboard.server.test_client()


def ask(web, **changes):
    question = {"client": "a", "turn": 1, "path": "/values", "query": SMALL} | changes
    return web.post(ANSWER, json=question).json


def final(web, **changes):
    while (reply := ask(web, **changes))["state"] == "working":
        pass
    return reply


@pytest.mark.parametrize(
    ("given", "prefix"), [("", "/"), ("/", "/"), ("a", "/a/"), ("/~me/ec.1/", "/~me/ec.1/")]
)
def test_a_prefix_needs_no_slashes(given, prefix):
    assert url_prefix(given) == prefix


@pytest.mark.parametrize("given", ["a b", "a//b", "/../a", "http://a/b", "<a>", "a?b", "é"])
def test_a_bad_prefix_is_named_by_its_source(given, monkeypatch):
    with pytest.raises(InvalidInput, match="--prefix"):
        url_prefix(given)
    monkeypatch.setenv("CREDIT_CYCLES_PREFIX", given)
    with pytest.raises(InvalidInput, match="CREDIT_CYCLES_PREFIX"):
        url_prefix()


def test_statuses_tell_the_truth(web):
    assert web.get("/class/health").json["status"] == "ok"
    assert {web.get(f"/class{path}").status_code for path in [*PAGES, "/crisis/"]} == {200}
    unknown = web.get("/class/nowhere")
    assert (unknown.status_code, "react-entry-point" in unknown.text) == (404, True)
    assert web.get("/crisis").status_code == 404
    assert web.get("/class?theta=1").location == "/class/?theta=1"


@pytest.mark.parametrize(
    "body",
    [
        "",
        "[]",
        "[" * 100_000,
        "null",
        json.dumps({"client": "a", "turn": "x", "path": "/"}),
        json.dumps({"client": "a", "turn": 10**30, "path": "/"}),
        json.dumps({"client": "a" * 65, "turn": 1, "path": "/"}),
    ],
    ids=range(7),
)
def test_a_malformed_question_gets_a_quiet_400(web, body, caplog):
    assert web.post(ANSWER, data=body, content_type="application/json").status_code == 400
    assert caplog.records == []


def test_a_request_is_limited_to_16_mb(web):
    def status(size, route=ANSWER, **more):
        return web.post(
            route, data=b" " * size, content_type="application/json", **more
        ).status_code

    assert (status(16 * 2**20 - 1), status(16 * 2**20 + 1)) == (400, 413)
    assert status(16 * 2**20 + 1, "/class/download/csv") == 413
    assert status(9, headers={"Content-Encoding": "gzip"}) == 415


def test_text_is_packed_only_for_those_who_ask(web):
    library = re.search(r'src="([^"]*dash_renderer[^"]*)"', web.get("/class/").text)[1]
    for address in (library, "/class/_dash-layout"):
        plain = web.get(address, headers={"Accept-Encoding": "gzip;q=0"})
        packed = web.get(address, headers={"Accept-Encoding": "br, gzip"})
        assert (plain.content_encoding, packed.content_encoding) == (None, "gzip")
        assert gzip.decompress(packed.data) == plain.data


def test_a_kept_reply_is_the_plain_answer_and_is_not_drawn_again(web, dashboard, monkeypatch):
    question = {"client": "b", "turn": 7, "path": "/values", "query": SMALL, "framed": False}
    final(web)
    plain = answers.outcome(dashboard.views, answers.Question(**question))
    plain |= {"turn": 7, "frame": page_frame(PAGES["/values"])}
    assert final(web, query=f"{SMALL}&theta=0")["blocks"] != ask(web)["blocks"]
    monkeypatch.setattr(answers, "render", lambda block: pytest.fail("drawn again"))
    assert ask(web, **question) == json.loads(to_json_plotly(plain))
    assert "frame" not in ask(web)
    assert ask(web, cancel=True)["state"] == "cancelled"


def test_overload_is_told_busy_while_stored_answers_go_on(web, monkeypatch):
    stored, gate, compose = final(web), threading.Event(), views_module.compose
    monkeypatch.setattr(views_module, "compose", lambda *a: gate.wait(60) and compose(*a))
    monkeypatch.setattr(answers, "WAIT", 0)
    room = views_module.WORKERS + views_module.QUEUE
    requests = [{"client": f"c{n}", "query": f"{SMALL}&gamma={n / 100}"} for n in range(room + 2)]
    try:
        assert [ask(web, **request)["state"] for request in requests] == ["working"] * room + [
            "busy"
        ] * 2
        assert ask(web, client=f"c{room - 1}", turn=2)["blocks"] == stored["blocks"]
        assert ask(web, **requests[-1])["state"] == "working"  # in the place that was given up
    finally:
        gate.set()
    assert final(web, **requests[-1])["state"] == "done"


def test_a_worker_without_the_draft_does_not_take_the_client_back(dashboard):
    """Two dashboards on one cache stand for two workers. One computes, and the other waits."""
    gate, other = threading.Event(), Dashboard()

    def blocks(study):
        yield from (Prose(id=name, paragraphs=[]) for name in "ab")
        study.solve(study.parameters.replace(theta=0), "Another")
        gate.wait(60)

    request = Page(path="/x", name="", summary="", blocks=blocks), [{"n_k": 5, "n_b": 5}]
    try:
        number = dashboard.views.ask(Asker("a", 1), *request, wait=60).draft_number
        assert number == 2
        for worker in (other, dashboard):
            progress = worker.views.ask(Asker("a", 1, number), *request, wait=0.1)
            assert (progress.draft, progress.draft_number) == (None, number)
    finally:
        gate.set()
        other.close()


@pytest.mark.parametrize(
    ("variable", "served"),
    [("DASH_REQUESTS_PATHNAME_PREFIX", ["/", "/a/b/"]), ("DASH_URL_BASE_PATHNAME", ["/a/b/"])],
)
def test_dashs_own_prefixes_are_honoured(monkeypatch, variable, served):
    monkeypatch.setenv(variable, "/a/b/")
    dashboard = Dashboard()
    web = dashboard.server.test_client()
    for prefix in served:
        scripts = re.findall(r'<script src="(.*?)"', web.get(f"{prefix}values").text)
        assert {script[:5] for script in scripts} == {"/a/b/"}
        assert web.get(scripts[0].replace("/a/b/", prefix)).mimetype.endswith("javascript")
        assert web.get(f"{prefix}health").json["status"] == "ok"
    dashboard.close()
