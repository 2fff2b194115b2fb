from tests.browser.driver import SMALL


def test_the_draws_move_the_panel_and_theta_its_verdict(tab):
    before = tab.open(f"/firms?{SMALL}&panel_firms=300").curves
    assert "predictably disappointed" in tab.text("#block-errors h2")
    tab.type("panel_seed", "7")
    assert tab.link["panel_seed"] == "7"
    assert tab.curves[0] != before[0]
    tab.type("theta", "0")
    assert "does not predict" in tab.text("#block-errors h2")
    assert "weak" in tab.text("#block-two-stage summary >> nth=0")
    current, benchmark, _ = tab.curves[0]
    assert current == benchmark
