"""A lecturer's three jobs, each from a cold start."""

import re
import struct
import zlib
from xml.etree import ElementTree

from components.teaching.course import LESSONS
from tests.browser.driver import LIGHT, SMALL
from tests.browser.test_sharing import download


def on_screen(tab, selector):
    box = tab.page.locator(selector).first.bounding_box()
    return (
        box["y"] >= 0 and box["y"] + box["height"] <= tab.page.locator("#panel").bounding_box()["y"]
    )


def axes(tab):
    return tab.page.evaluate("document.querySelector('.js-plotly-plot').layout.yaxis.range")


def press(tab, key):
    with tab.asking():
        tab.page.keyboard.press(key)


def test_the_long_lesson_with_the_keyboard_alone(tab):
    tab.open("/lessons")
    with tab.asking():
        tab.page.get_by_role("button", name="The paper in twenty minutes").press("Enter")
    tab.page.keyboard.press("f")
    steps = len(written := LESSONS["the-paper"].steps)
    for step in range(1, steps + 1):
        assert re.findall(r"\d+ of \d+", tab.settle().text("body")) == [f"{step} of {steps}"]
        if not written[step - 1].question:
            assert on_screen(tab, "[data-key=next]")
            press(tab, "PageDown")
            continue
        asked = axes(tab)
        press(tab, "1" if step == 3 else ["PageDown", "ArrowRight"][step % 2])
        assert tab.text("#block-verdict h2").startswith("Answer: ")
        assert axes(tab) == asked
        assert tab.page.get_by_role("button", name="Next").count() == 1
        assert on_screen(tab, ".plot") and on_screen(tab, "[data-key=next]")
        if step == 4:
            with tab.asking():  # quick presses all count
                for key in ("PageUp", "PageUp", "PageDown", "PageDown"):
                    tab.page.keyboard.press(key)
            assert (tab.link["step"], tab.link["guess"]) == ("4", "7")
        press(tab, "PageDown")
    assert tab.text("#block-question .place").endswith("the end")


def test_a_what_if_while_presenting_and_then_on_a_slide_and_a_course_page(tab, new_tab, tmp_path):
    tab.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    before = tab.open("/").curves[0][0]
    tab.page.keyboard.press("f")
    tab.click("button", "Firms")
    tab.type("gamma", "40%")
    [(after, _, kept)] = tab.curves
    assert kept == before != after
    name = "Rational lenders, recovery 40%"
    assert {name, "Overreaction (before)"} <= set(tab.labels)
    assert tab.page.locator(".plot").bounding_box()["height"] > 720 / 2
    press(tab, "p")
    assert (tab.link, tab.curves[0][0]) == ({}, before)
    press(tab, "Control+z")
    tab.page.keyboard.press("Escape")

    picture = download(tab, "PNG", tmp_path).read_bytes()
    assert struct.unpack(">II", picture[16:24]) == (1920, 1080)
    length = struct.unpack(">I", picture[33:37])[0]
    record, checksum = picture[37 : 41 + length], picture[41 + length : 45 + length]
    assert b"gamma=0.4" in record and checksum == struct.pack(">I", zlib.crc32(record))
    page = download(tab, "PDF", tmp_path).read_bytes()
    assert b"/MediaBox [0 0 960. 540.]" in page and b"/FontFile2" in page
    drawing = ElementTree.parse(download(tab, "SVG", tmp_path))
    words = " ".join("".join(text.itertext()) for text in drawing.iterfind(".//{*}text"))
    assert "2021 paper, with rational lenders and recovery 40%." in words
    assert "gamma=" not in words

    tab.export("embed")
    tab.page.get_by_text("embeds this chart is copied").wait_for()
    course = tmp_path / "course.html"
    course.write_text(f"<h1>Week 3</h1>{tab.page.evaluate('navigator.clipboard.readText()')}")
    reader = new_tab(900, 720)
    reader.page.goto(course.as_uri())
    frame = reader.page.frame_locator("iframe")
    frame.locator(f'.plot[aria-label*="{name}"] .main-svg').first.wait_for()
    assert frame.locator(".block").count() == 1
    assert not frame.locator("header").is_visible()
    frame.get_by_role("button", name="Both").click()
    frame.locator('.plot[aria-label*="Recovery 40%"]').wait_for()
    reader.requests.remove(course.as_uri())


def test_warnings_leave_the_caption_on_the_screen(tab):
    tab.open(f"/crisis?{SMALL}&wage=0.25&spread_noise=0&lender_belief=optimistic#present=1")
    assert tab.page.locator("#warnings p").count() > 3
    assert on_screen(tab, "#warnings") and on_screen(tab, ".caption")


def test_the_usual_questions_take_one_click_each_and_one_back(tab):
    before = tab.open(f"/?preset=aer2026-rational&{SMALL}").curves
    assert tab.page.get_by_text("lenders were rational?").is_disabled()
    for label in ("the 2026 estimates held?", "lenders were rational?", "lenders recovered 40%?"):
        tab.click("button", label)
    assert "2026 estimates, rational lenders, recovery 40%" in tab.labels
    assert tab.curves[0][-1] == before[0][0]
    assert tab.page.locator("#credit-panel .preset > small").is_visible()
    tab.click("button", "lenders recovered 40%?")
    assert "gamma" not in tab.link
    tab.click("button", "Back to the preset")
    assert tab.curves == before
    assert not tab.page.locator("#credit-panel .preset > small").is_visible()


def test_a_drag_shows_the_stops_that_are_solved_and_dims_the_others(tab):
    solved = tab.open(f"{LIGHT}?{SMALL}&phi=0.2&theta=0.5").curves[0]
    start = tab.open(f"{LIGHT}?{SMALL}&phi=0.2&theta=1").curves[0]
    track = tab.control("theta").locator(".slider-track").bounding_box()

    def drag_to(theta, stale):
        tab.page.mouse.move(track["x"] + theta / 2 * track["width"], track["y"])
        tab.page.locator("body[data-stale]").wait_for(state="attached" if stale else "detached")

    tab.control("theta").get_by_role("slider").hover()
    tab.page.mouse.down()
    drag_to(0.75, stale=True)
    assert tab.curves[0] == start
    drag_to(0.5, stale=False)
    assert (tab.settle().curves[0], tab.link["theta"]) == (solved, "1")
    with tab.asking():
        tab.page.mouse.up()
    assert tab.link["theta"] == "0.5"


def test_a_symbol_leads_to_its_control_which_takes_a_decimal_comma(tab):
    tab.open("/model")
    tab.page.get_by_role("button", name="Corporate tax: 0.2").first.click()
    assert tab.control("tau").locator("[role=slider]:focus").is_visible()
    tab.type("tau", "0,31")
    assert tab.link["tau"] == "0.31"
    assert tab.page.get_by_role("button", name="Corporate tax: 0.31").count() == 3
