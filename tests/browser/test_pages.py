import pytest


def test_dragging_theta_redraws_the_full_model(tab):
    before = tab.open("/values").curves
    tab.drag("theta", 0.25)
    assert tab.link == {"theta": "0.5", "v": "4"}
    assert tab.curves[0] != before[0] or tab.curves[1] != before[1]
    assert "Bellman residual" in tab.page.locator("#block-quality").text_content()


def test_the_first_screen_shows_the_reference_curve(tab):
    diagnostic, _ = tab.open("/nonlinearity").curves[0]
    assert (diagnostic[0], diagnostic[-1]) == pytest.approx((1.1, -9.2), abs=0.6)
    plot = tab.page.locator(".plot").first.bounding_box()
    assert plot["y"] + plot["height"] < 720
    assert f"{-diagnostic[-1]:.1f}%" in tab.text("#lead .chart")


def test_a_version_1_link_says_that_it_is_on_the_papers_grid_and_offers_the_fine_one(tab):
    diagnostic, _ = tab.open("/nonlinearity?preset=nber2021").curves[0]
    assert (diagnostic[0], diagnostic[-1]) == pytest.approx((0.4, -12.2), abs=0.05)
    assert "paper's grid" in tab.text("#block-grid")
    coarse = tab.open("/sandbox?theta=0").curves[0]
    with tab.asking():
        tab.page.locator("#block-grid button").click()
    assert "grid" not in tab.link and tab.page.locator("#block-earlier-rule").is_visible()
    assert tab.page.locator("#block-grid").count() == 0
    assert tab.curves[0] != coarse


def test_a_phone_shows_theta_and_folds_the_rest(phone):
    tab = phone.open("/beliefs")
    assert tab.control("theta").is_visible()
    assert not tab.control("gamma").is_visible()
    tab.page.locator("#panel").get_by_role("button", name="More").click()
    assert tab.control("gamma").is_visible()


def test_a_solve_shows_progress_over_the_dimmed_old_chart(tab):
    before = tab.open("/sandbox?v=1").curves
    tab.box("n_k").fill("120")
    tab.box("n_k").press("Enter")
    tab.page.get_by_text("Solving: Current economy").wait_for()
    assert tab.page.locator("body[data-stale]").count() == 1
    assert tab.curves == before
    assert tab.settle().curves != before
    assert tab.page.locator("[data-stale]").count() == 0


def test_a_target_out_of_reach_is_explained(tab):
    tab.open("/crisis?v=1")
    assert "2 of 2" in tab.page.locator("#block-targets").text_content()
    tab.type("spreads", "3, 2, 30")
    assert "The spread in Period 2 is out of reach" in tab.text("#warnings")
    tab.click("button", "The data's changes")
    assert "out of reach" not in tab.text("#warnings")


def test_a_phone_shows_why_it_waits_at_the_top_of_a_page_and_further_down(phone):
    on_top = """(status) => {
        const { x, y } = status.getBoundingClientRect();
        return status.contains(document.elementFromPoint(x + 9, y + 9));
    }"""
    phone.open("/beliefs")
    phone.page.route(
        "**/view/**", lambda route: route.fulfill(json={"state": "busy", "message": "Away"})
    )
    phone.box("theta").fill("0.41")
    phone.box("theta").press("Enter")
    try:
        phone.page.locator("#status", has_text="Away").wait_for()
        for down in (0, 600):
            phone.page.evaluate("down => scrollTo(0, down)", down)
            assert phone.page.locator("#status").evaluate(on_top)
    finally:
        phone.page.unroute("**/view/**")
    phone.settle()
