"""A lesson on a phone, under a clicker and in a frame. None of these steps solves anything."""

from components.formats.scenarios import write_query
from tests.pages.test_lesson_steps import QUESTION, read

SLIDE = {"text": r"<i>Half</i> is $\frac{1}{x_t}$, in $$\color{red} \text{<img src=x>}$$"}
PACKED = read(SLIDE, QUESTION | {"question": "Does θ matter? " * 20}, QUESTION).packed()


def link(**place):
    return "/lessons?" + write_query({"lesson": "own", "own_lesson": PACKED, **place})


def test_maths_is_typeset_and_a_clicker_stops_at_both_ends(tab):
    page = tab.open(link() + "#present=1").page
    above, below = (part.bounding_box() for part in page.locator("mfrac > *").all())
    assert above["y"] + above["height"] <= below["y"]
    assert "<i>Half</i>" in tab.text("#block-question")
    assert page.locator("#block-question :is(i, img, [style])").count() == 0
    for key, place, formulas in (("PageDown", "the end", 0), ("PageUp", "step 1 of 3", 2)):
        with tab.asking():
            for _ in range(8):
                page.keyboard.press(key)
        assert tab.text("#block-question .place") == f"Mine: {place}"
        assert page.locator("math").count() == formulas


def test_next_brings_the_question_into_view_on_a_phone(phone):
    phone.open(link(step=2, guess=1))
    phone.page.get_by_role("button", name="Next").evaluate("button => button.scrollIntoView()")
    assert phone.page.locator("#block-question").bounding_box()["y"] < 0
    phone.click("button", "Next →")
    assert 0 <= phone.page.locator("#block-question").bounding_box()["y"] < 300


def test_an_embedded_chart_fills_its_frame(tab):
    page = tab.open(link(step=2, guess=1) + "#embed=densities").page
    plot, frame = page.locator(".plot").bounding_box(), page.viewport_size
    assert plot["width"] > 0.9 * frame["width"]
    assert plot["height"] > 0.55 * frame["height"]
