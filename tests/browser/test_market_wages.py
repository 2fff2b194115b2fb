def test_the_search_shows_progress_and_can_be_cancelled(tab):
    tab.start("/equilibrium?theta=0.95&n_k=40&n_b=40")
    tab.page.get_by_text("Current economy, wage round").wait_for()
    tab.page.locator("#block-equilibrium-level", has_text="clearing the labour market").wait_for()
    tab.page.get_by_role("button", name="Cancel").click()
    tab.page.get_by_role("button", name="Run again").wait_for()
    assert tab.page.locator("#block-market-clearing").count() == 0
