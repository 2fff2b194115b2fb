import gzip
import html
import json
import re
import threading

import pytest
from plotly.io.json import to_json_plotly

from cache.workers import FOR_PAGES
from components.drawing.blocks import Prose
from components.page import Page
from engine.base.errors import InvalidInput
from pages.server import answers, line, tasks
from pages.server.dashboard import Dashboard
from pages.server.live import Asker
from pages.server.prefix import url_prefix
from pages.server.shell import page_frame
from pages.server.site import PAGES
from pages.server.tasks import Stage

SMALL = "n_k=8&n_b=8&n_z=3"
ANSWER = "/class/view/any"


@pytest.fixture
def dashboard(tmp_path, monkeypatch):
    monkeypatch.setenv("CREDIT_CYCLES_CACHE", str(tmp_path))
    made = Dashboard("/class")
    yield made
    made.close()


@pytest.fixture
def web(dashboard):
    return dashboard.server.test_client()


def ask(web, query=SMALL, **changes):
    """As assets/js/source/server.js does."""
    question = json.dumps({"client": "a", "turn": 1} | changes)
    return web.get(f"{ANSWER}/values?{query}", headers={"X-Question": question}).json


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


def test_the_page_names_the_link_that_replaces_an_earlier_one_as_text(web):
    def named(link):
        reply = web.get(f"/class{link}")
        return reply.status_code, html.unescape(re.search('data-upgraded="(.*?)"', reply.text)[1])

    assert named("/fragility/") == (200, "/nonlinearity?v=4#block-channels")
    assert named('/?a="><b>&v=3')[1].startswith("/?a=%22%3E%3Cb%3E&largest_start=7.5&")
    assert named('/"><b>?v=3')[1].startswith('/"><b>?largest_start')
    assert {named(link) for link in ("/", "/crisis?theta=1&v=4", "/crisis?v=9")} == {(200, "")}


def test_a_request_is_limited_to_16_mb(web):
    def status(size, route=f"{ANSWER}/values", **more):
        return web.post(
            route, data=b" " * size, content_type="application/json", **more
        ).status_code

    assert (status(16 * 2**20 - 1), status(16 * 2**20 + 1)) == (200, 413)
    assert status(16 * 2**20 + 1, "/class/download/csv") == 413
    assert status(9, headers={"Content-Encoding": "gzip"}) == 415


def test_text_is_packed_only_for_those_who_ask(web):
    library = re.search(r'src="([^"]*dash_renderer[^"]*)"', web.get("/class/").text)[1]
    for address in (library, "/class/_dash-layout"):
        plain = web.get(address, headers={"Accept-Encoding": "identity"})
        packed = web.get(address, headers={"Accept-Encoding": "br, gzip"})
        assert (plain.content_encoding, packed.content_encoding) == (None, "gzip")
        assert gzip.decompress(packed.data) == plain.data


def test_a_kept_reply_is_the_plain_answer_and_is_not_drawn_again(web, dashboard, monkeypatch):
    question = {"client": "b", "turn": 7, "query": SMALL}
    final(web)
    plain = answers.outcome(dashboard.views, answers.Question(path="/values", **question))
    assert final(web, query=f"{SMALL}&theta=0")["blocks"] != ask(web)["blocks"]
    monkeypatch.setattr(answers, "render", lambda block: pytest.fail("drawn again"))
    assert ask(web, **question) == json.loads(to_json_plotly(plain))
    frame = json.loads(to_json_plotly(page_frame(PAGES["/values"])))
    assert web.get("/class/frame/any/values").json == frame
    assert ask(web, cancel=True)["state"] == "cancelled"


def viewed(web, address, **question):
    headers = {"X-Question": json.dumps(question)} if question else {}
    while (reply := web.get(address, headers=headers)).json["state"] == "working":
        assert reply.cache_control.no_store
    return reply


def test_only_a_final_view_of_this_edition_may_be_used_without_asking(web):
    edition = re.search(r'data-edition="(\w+)"', web.get("/class/").text)[1]
    address = f"/class/view/{edition}/values?{SMALL}"
    unready = viewed(web, address, peek=True)
    assert (unready.json["state"], unready.cache_control.no_store) == ("unready", True)
    done = viewed(web, address)
    assert done.cache_control.max_age > 0
    assert done.json == final(web)
    assert web.get(address, headers={"If-None-Match": done.headers["ETag"]}).status_code == 304
    assert web.get(address, headers={"If-None-Match": 'W/"older"'}).data == done.data
    for checked in (
        viewed(web, address.replace(edition, "older")),
        viewed(web, address, peek=True),
    ):
        assert (checked.data, checked.headers["Cache-Control"]) == (done.data, "no-cache")
    assert viewed(web, f"{address}&theta=9").cache_control.no_store
    assert web.post(address.partition("?")[0], data=SMALL).data == done.data


@pytest.mark.parametrize(
    "header",
    [
        *("", "[]", "null", "[" * 5000, '{"seen": 3}', '{"turn": -1}', '{"turn": "x"}'),
        *map(json.dumps, ({"turn": 10**30}, {"client": "a" * 65})),
    ],
    ids=range(9),
)
def test_a_malformed_header_gets_a_quiet_400(web, header, caplog):
    assert web.get("/class/view/any/", headers={"X-Question": header}).status_code == 400
    assert caplog.records == []


def upload(value):
    output = {"id": "moments-report", "property": "children"}
    given = {"id": "moments-file", "property": "data", "value": value}
    return {"output": "moments-report.children", "outputs": output, "inputs": [given]}


def test_a_malformed_request_to_dash_gets_a_quiet_400_and_our_own_fault_a_500(
    web, caplog, monkeypatch
):
    def status(body):
        return web.post("/class/_dash-update-component", json=body).status_code

    sound = upload({"name": "a.csv", "content": ""})
    bodies = [[], 1, {}, {"output": "none.such"}, upload(7), upload({"content": 7})]
    bodies += [sound | {part: odd} for part in sound for odd in (7, [7], [{}])]
    assert (status(sound), {*map(status, bodies)}) == (200, {400})
    assert web.get("/class/_dash-component-suites/none/such.js").status_code == 400
    assert caplog.records == []
    monkeypatch.setattr("components.controls.moment_upload.examine", lambda _: {}["fault"])
    assert (status(sound), "KeyError" in caplog.text) == (500, True)


def test_overload_is_told_busy_while_stored_answers_go_on(web, monkeypatch):
    stored, gate, compose = final(web), threading.Event(), tasks.compose
    monkeypatch.setattr(tasks, "compose", lambda *a: gate.wait(60) and compose(*a))
    monkeypatch.setattr(answers, "WAIT", 0)
    room = FOR_PAGES + line.LONGEST_LINE
    tiny = "n_k=3&n_b=3&n_z=2&n_a=3"
    requests = [{"client": f"c{n}", "query": f"{tiny}&gamma={n / 1e3}"} for n in range(room + 2)]
    try:
        assert [ask(web, **request)["state"] for request in requests] == ["working"] * room + [
            "busy"
        ] * 2
        assert ask(web, client=f"c{room - 1}", turn=2)["blocks"] == stored["blocks"]
        assert ask(web, **requests[-2])["state"] == "working"  # in the place that was given up
        for request in requests[:room]:
            ask(web, client=request["client"], turn=3, cancel=True)
    finally:
        gate.set()
    assert final(web, **requests[-2])["state"] == "done"


def test_a_worker_without_the_draft_does_not_take_the_client_back(dashboard, monkeypatch):
    """Two dashboards on one cache stand for two workers. One computes, and the other waits."""
    gate, other = threading.Event(), Dashboard()

    def blocks(study):
        yield from (Prose(id=name, paragraphs=[]) for name in "ab")
        study.solve(study.parameters.replace(theta=0), "Another")
        gate.wait(60)

    tiny = {"grid": "paper", "n_k": 5, "n_b": 5}
    request = Page(path="/x", name="", summary="", blocks=blocks), [tiny]
    monkeypatch.setitem(PAGES, "/x", request[0])
    try:
        stage = dashboard.views.ask(Asker("a", 1), *request, wait=60).stage
        assert stage == Stage(blocks=2)
        for worker in (other, dashboard):
            progress = worker.views.ask(Asker("a", 1, stage), *request, wait=0.1)
            assert (progress.draft, progress.stage) == ([], stage)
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
