from tests.browser.driver import SMALL


def test_elastic_labour_steadies_the_wage_and_leaves_the_fixed_wage_curves(tab):
    level, growth, *_ = tab.open(f"/equilibrium?{SMALL}").curves
    tab.page.get_by_text("How this is measured", exact=True).click()
    assert "Typical miss" in tab.text("#block-market-clearing")
    tab.type("frisch", "20")
    elastic_level, elastic_growth, *_ = tab.curves
    assert 0 < elastic_growth[0][-1] < growth[0][-1] / 4
    assert elastic_level[0] != level[0]
    assert elastic_level[2:] == level[2:]


def test_the_search_shows_progress_and_can_be_cancelled(tab):
    tab.start("/equilibrium?theta=0.95&n_k=40&n_b=40")
    tab.page.get_by_text("Current economy, wage round").wait_for()
    tab.page.locator("#block-equilibrium-level", has_text="clearing the labour market").wait_for()
    tab.page.get_by_role("button", name="Cancel").click()
    tab.page.get_by_role("button", name="Run again").wait_for()
    assert tab.page.locator("#block-market-clearing").count() == 0
