from tests.browser.driver import SMALL


def test_own_moments_are_estimated_and_open_as_a_scenario(tab, tmp_path):
    table = tmp_path / "mine.csv"
    table.write_text("moment,value,se\nvar_error,0.05,0.01\nvar_debt,0.01,0.001\n")
    tab.open(f"/estimation?{SMALL.replace('n_a=5', 'n_a=3')}&solve_budget=16")
    tab.page.get_by_text("Your own moments: upload").click()
    with tab.page.expect_file_chooser() as chooser:
        tab.page.get_by_role("button", name="Choose a file").click()
    chooser.value.set_files(table)
    tab.click("button", "Use these moments")
    assert "of 2 moments" in tab.text("#block-fit")
    assert not tab.page.locator("#block-estimates").count()

    tab.click("button", "Start: at most 22 solves")
    estimates = tab.text("#block-estimates")
    tab.click("button", "Open the estimate as a scenario")
    assert "started" not in tab.link
    assert f"{float(tab.link['sigma_pi']):.3g}" in estimates
