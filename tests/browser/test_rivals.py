from tests.browser.driver import LIGHT, SMALL


def test_a_rule_is_chosen_kept_across_pages_and_given_up(tab):
    diagnostic = tab.open(f"{LIGHT}?{SMALL}").curves
    tab.page.get_by_text("Other theories of belief").click()
    assert not tab.control("optimism").is_visible()
    tab.choose("firm_belief", "Optimistic")
    tab.choose("lender_belief", "Optimistic")
    optimistic = tab.curves
    assert optimistic != diagnostic
    assert tab.page.locator("#idle-theta").is_visible()
    tab.drag("optimism", 0.5)
    assert tab.curves != optimistic
    tab.visit("/model")
    assert "Lenders are optimistic (optimism 0.50)" in tab.settle().text("#block-beliefs")
    assert tab.box("optimism").input_value() == "0.5"
    tab.click("button", "Both")
    assert "firm_belief" not in tab.link
    assert tab.text("#warnings") == ""


def test_the_comparison_follows_each_strength_and_opens_a_rule(tab):
    before = tab.open(f"/rivals?{SMALL}").text("#block-facts")
    assert "US data" in before
    tab.drag("extrapolation", 0.45)
    assert tab.text("#block-facts") != before
    tab.click("radio", "Firms")
    tab.click("button", "Explore extrapolation")
    assert (tab.link["firm_belief"], tab.link["lender_belief"]) == ("extrapolative", "rational")
    assert "Extrapolative firms" in tab.text("#block-fragility")


def test_a_companion_brings_its_own_controls(tab):
    slider = "confidence_eta"
    before = tab.open(f"/confidence?gamma=0.3&{SMALL}").curves
    assert not tab.control("theta").is_visible()
    assert "illustrative" in tab.control(slider).locator(".name").inner_text()
    tab.drag(slider, 0.75)
    moved = tab.curves
    assert moved[0] != before[0]
    tab.start(tab.page.url.removeprefix(tab.address))
    assert tab.settle().curves == moved
    assert tab.control(slider).locator(".provenance:visible").all_inner_texts() == ["changed"]
    with tab.page.expect_download() as download:
        tab.export("CSV")
    assert f"{slider}={tab.link[slider]}" in download.value.path().read_text(encoding="utf-8")
    tab.click("button", "Reset")
    assert (tab.curves, tab.link["gamma"]) == (before, "0.3")
    tab.visit("/model")
    assert tab.box("gamma").input_value() == "0.3"
    assert tab.control(slider).count() == 0


def test_a_button_removes_barreros_bias_and_restores_it(tab):
    assert "Biased managers" in tab.open("/managers").text("#block-hiring h2")
    tab.click("button", "Remove the bias")
    assert tab.box("managers_rho_belief").input_value() == tab.box("managers_rho").input_value()
    assert "With no bias" in tab.text("#block-hiring h2")
    tab.click("button", "Restore Barrero's beliefs")
    assert "managers_rho_belief" not in tab.link


def test_a_click_on_the_chart_of_uncertainty_goes_there(tab):
    tab.open("/learning")
    tab.page.get_by_text("How this is measured", exact=True).click()
    assert "lenders' wedge" in tab.text("#block-rounding").lower()
    plot = tab.page.locator("#block-uncertainty .nsewdrag")
    plot.scroll_into_view_if_needed()
    with tab.asking():
        plot.click(force=True)  # in the middle
    assert tab.link["learning_variance"] == "0.3"
    tab.click("button", "Show rounding at the rational estimates")
    assert "Rounding can account for the gap" in tab.text("#block-rounding")


def test_no_stable_solution_is_explained_over_the_last_good_result(phone):
    tab = phone.open("/extrapolation")
    before = tab.curves
    assert not tab.control("extrapolation_beta").is_visible()
    tab.page.get_by_role("button", name="More", exact=True).click()
    tab.type("extrapolation_beta", "0.999")
    assert "wealth is infinite" in tab.text("#message")
    assert tab.curves == before


def test_the_presenters_keys_move_a_companions_slider(tab):
    tab.open("/confidence#present=1")
    with tab.asking():
        tab.page.keyboard.press("ArrowUp")
    assert tab.link == {"confidence_eta": "2.25", "v": "4"}
