import json

from tests.browser.driver import SMALL
from tests.browser.test_presenting import serious


def test_a_prediction_sets_the_controls_and_is_explained(tab):
    tab.open("/lessons?gamma=0.5&preset=aer2026")
    tab.click("button", "What it means to overreact")
    assert tab.box("theta").input_value() == "0"
    assert "gamma" not in tab.link
    tab.click("button", "Too low")
    assert tab.box("theta").input_value() == "1"
    assert "Too high. You predicted “Too low”" in tab.text("#block-verdict")
    assert serious(tab) == []
    tab.type("theta", "0")
    assert "moved the controls" in tab.text("#block-verdict")
    tab.click("button", "Next →")
    tab.click("button", "Too low")
    assert "as you predicted" in tab.text("#block-verdict")


def test_a_copied_lesson_loads_and_its_words_stay_words(tab, tmp_path):
    tab.open("/lessons")
    tab.page.get_by_text("Copy a lesson's file").click()
    with tab.page.expect_download() as started:
        tab.page.get_by_role("link", name="What it means to overreact").click()
    lesson = json.loads(started.value.path().read_text("utf-8")) | {"title": "<b>Mine</b>"}
    (tmp_path / "mine.json").write_text(json.dumps(lesson), "utf-16")
    with tab.page.expect_file_chooser() as chooser:
        tab.page.get_by_role("button", name="Load your own").click()
    with tab.asking():
        chooser.value.set_files(tmp_path / "mine.json")
    tab.start(tab.page.url.removeprefix(tab.address))
    assert tab.settle().text("#block-question .place") == "<b>Mine</b>: step 1 of 3"


def test_a_drawn_path_plays_out(tab):
    before = tab.open(f"/sandbox?{SMALL}&tfp_path=0,0,0").curves
    box = tab.page.locator(".drawable .nsewdrag").bounding_box()
    with tab.asking():
        tab.page.mouse.move(box["x"] + 0.35 * box["width"], box["y"] + 0.25 * box["height"])
        tab.page.mouse.down()
        tab.page.mouse.move(box["x"] + 0.95 * box["width"], box["y"] + 0.75 * box["height"])
        tab.page.mouse.up()
    assert tab.link["tfp_path"] == "1.5, 0, -1.5"
    assert tab.curves[1] != before[1]
    tab.page.get_by_role("button", name="Play").click()
    tab.page.get_by_role("heading", name="After year 3").wait_for()


def test_an_exercise_leads_to_its_answer(tab):
    tab.open("/exercises?gamma=0.5").click("button", "Check it on “Beliefs”")
    assert "gamma" not in tab.link
    assert "expect it to be 10.0% above its mean" in tab.text("#block-densities")
