"""A published site in a subfolder of several kinds of file host, and a lesson as one file."""

import csv
import io
import json
from xml.etree import ElementTree

import pytest

from benchmarks.publish import hosting
from commands.dispatch import dispatch
from components.formats.lessons import Lesson
from tests.browser import hosts
from tests.browser.driver import SMALL, Tab
from tests.publishing import GRIDS, LESSON, TITLE, key_of

FOLDER = "/econ%20101/cycles"


@pytest.fixture(scope="module")
def _visitor(chromium, assigned_site):
    with hosting(assigned_site.parents[1]) as host:
        page = chromium.new_page(viewport={"width": 1280, "height": 720})
        yield Tab(page, host + FOLDER)
        page.close()


@pytest.fixture
def visitor(_visitor):
    yield _visitor
    _visitor.check()


def saved(tab, label):
    with tab.page.expect_download() as download:
        tab.export(label)
    return download.value.path().read_bytes()


def finish_the_lesson(tab):
    assert tab.page.locator("#block-question math mfrac").count() == 1
    assert TITLE in tab.text("#block-question")
    with tab.asking():
        tab.page.keyboard.press("PageDown")
    assert "Debt is" not in tab.text("#main")
    tab.page.get_by_role("button", name="It is high").click()
    tab.page.get_by_text("as you predicted").wait_for()
    assert "Debt is" in tab.settle().text("#block-verdict")
    assert b"theta=0.7" in saved(tab, "CSV")
    with tab.asking():
        tab.page.keyboard.press("PageDown")
    tab.page.keyboard.press("PageDown")
    assert tab.settle().link["step"] == "3"


def test_a_slider_snaps_to_solved_stops_and_the_csv_is_the_commands(visitor, capsys):
    visitor.arrive("/responses/?theta=1")  # typed, so it changes the settings at which it opens
    assert (visitor.text("#message"), "θ = 1" in visitor.labels) == ("", True)
    visitor.click("button", "Reset")
    at_the_preset = visitor.curves[0][0]
    visitor.drag("theta", 0.22)
    assert visitor.link["theta"] == "0.5"
    assert "Overreaction (before)" in " ".join(visitor.labels)
    assert at_the_preset in visitor.curves[0]

    rows = list(csv.reader(io.StringIO(saved(visitor, "CSV").decode("utf-8-sig"))))
    capsys.readouterr()
    dispatch(["run", "girf", "--format", "csv", "--set", *GRIDS, "theta=0.5", "reading=change"])
    printed = [row["investment"] for row in csv.DictReader(io.StringIO(capsys.readouterr().out))]
    assert [row[2] for row in rows if row[0] == "θ = 0.5"] == printed

    words = "".join(ElementTree.fromstring(saved(visitor, "SVG")).itertext())
    assert "cuts investment" in words and "θ = 0.5" in words and "Source: Credit Cycles" in words
    assert saved(visitor, "PNG").startswith(b"\x89PNG")
    assert b"/FontFile2" in saved(visitor, "PDF")
    with visitor.asking():
        visitor.control("theta").get_by_role("slider").press("ArrowRight")
    assert visitor.link["theta"] == "1"


def test_what_was_not_solved_says_so_and_what_needs_a_server_is_absent(visitor):
    visitor.open(f"/responses/?theta=0.6&{SMALL}")
    said = visitor.text("#message")
    assert "not solved ahead" in said and "credit-cycles serve" in said and "theta=0.6" in said
    assert visitor.curves == []
    visitor.click("button", "Show the nearest: θ = 0.5")
    assert (visitor.link["theta"], visitor.text("#message")) == ("0.5", "")
    absent = ["#compare", '[data-page="/sandbox"]', '.control[data-name="gamma"]', "#block-check"]
    assert not any(visitor.page.locator(part).is_visible() for part in absent)

    with visitor.asking():
        visitor.page.keyboard.press("f")
        visitor.page.keyboard.press("ArrowDown")
    assert (visitor.link["theta"], len(visitor.curves)) == ("0", 1)
    visitor.page.keyboard.press("Escape")


class IISApacheAndS3(hosts.IIS, hosts.Apache, hosts.S3):
    """A site that is not troubled by one habit acts alike with all three, so one visit will do."""


@pytest.mark.parametrize("kind", [IISApacheAndS3, hosts.Canvas])
def test_a_student_does_a_problem_and_a_lesson_on_each_host(profile, assigned_site, kind):
    row = key_of(assigned_site)[0]
    with hosting(assigned_site.parents[1], kind) as host, profile.new_page() as page:
        student = Tab(page, host + FOLDER)
        student.open(f"/{row['Link']}")
        assert f"variant {row['Variant']}" in student.text("#main").lower()
        with student.asking():
            page.get_by_role("button", name="Open this economy").first.click()
        assert f"{row['1a. Default rate, %']}%" in student.text("#main")
        student.visit("/lessons")
        student.click("button", TITLE)
        if kind is not hosts.Canvas:
            page.reload()
        finish_the_lesson(student.settle())
        assert [error for error in student.errors if not is_of_the_copy(kind, error)] == []


def is_of_the_copy(kind, error):
    """The site's policy refuses the redirect of the code's smaller copy, and it does without."""
    return kind is hosts.Canvas and ".bin" in error


def test_a_whole_lesson_is_exported_as_one_file_that_works_from_disk(tab, new_tab, tmp_path):
    packed = Lesson.read(json.dumps(LESSON).encode()).packed()
    tab.open(f"/lessons?lesson=own&own_lesson={packed}&step=2&guess=1&theta=0.7&{SMALL}")
    tab.page.locator("#share summary").click()
    with tab.page.expect_download() as download:
        tab.page.get_by_role("button", name="Export this whole lesson").click()
    download.value.save_as(file := tmp_path / "lesson.html")
    offline = new_tab(address=file.as_uri(), offline=True)
    offline.page.goto(file.as_uri())
    finish_the_lesson(offline.settle())
    assert offline.page.locator("#main button:visible").all_inner_texts()[0] == "← Back"


def test_a_link_of_an_earlier_version_never_shows_other_numbers_unasked(visitor):
    said = visitor.arrive(f"/responses/?theta=0.5&{'&'.join(GRIDS)}&v=3").text("#message")
    assert "earlier release" in said and "largest_start=7.5" in said
    assert visitor.curves == []
    visitor.page.locator("#message button").click()
    visitor.page.locator(".js-plotly-plot").first.wait_for()
    assert "θ = 0.5" in " ".join(visitor.settle().labels)
