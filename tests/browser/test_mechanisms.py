def test_beliefs_follow_the_slider_before_it_is_let_go(tab):
    before = tab.open("/beliefs").text("#block-densities h2")
    tab.control("theta").get_by_role("slider").hover()
    tab.page.mouse.down()
    tab.page.mouse.move(0, 130, steps=5)
    tab.page.locator("#block-densities h2", has_text="right on average").wait_for()
    assert tab.settle().text("#block-densities h2") != before
    diagnostic, rational, _ = tab.curves[0]
    assert diagnostic == rational

    out_of_sight = tab.page.locator("#block-errors")
    assert out_of_sight.get_attribute("data-stale") == ""
    with tab.asking():
        tab.page.mouse.up()
    assert "News does not predict" in out_of_sight.inner_text()
    assert tab.page.locator(".block[data-stale]").count() == 0


def test_pairs_appear_as_they_finish(tab):
    tab.start("/pairs?theta=0.85")
    tab.page.locator("#block-pair-rho_z").wait_for()
    assert tab.page.locator("#block-pair-eta_d").count() == 0
    tab.page.get_by_role("button", name="Cancel").click()
    tab.page.get_by_role("button", name="Run again").wait_for()


def test_a_row_of_the_scorecard_leads_to_its_number(tab):
    tab.open("/replication?gamma=0.4&v=4")
    tab.page.locator("summary", has_text="forecast errors are predictable").click()
    cells = tab.page.get_by_role("row", name="First-stage F").first.get_by_role("cell")
    ours = cells.nth(2).inner_text()
    tab.click("link", "First-stage F")
    assert "gamma" not in tab.link
    tab.page.locator("#block-two-stage summary").first.click()
    assert ours in tab.page.get_by_role("row", name="First-stage F").inner_text()


def test_the_scorecard_opens_with_the_claims_and_shows_its_failures(tab):
    assert "Depends on rounding" in tab.open("/replication").text("#results > .block:first-child")
    tab.page.locator("summary", has_text="debt and spreads vary").click()
    assert (
        "does not reproduce"
        in tab.page.get_by_role("row", name="Standard deviation of debt").first.inner_text()
    )
