from tests.browser.driver import SMALL


def test_the_history_follows_its_controls(tab):
    diagnostic, rational = tab.open(f"/cycles?{SMALL}&history_years=600").curves[-1]
    assert len(diagnostic) == 60
    assert diagnostic != rational
    assert "forecast errors are predictable" in tab.text("#block-surprises h2")

    tab.type("history_seed", "7")
    assert tab.link["history_seed"] == "7"
    assert tab.curves[-1][0] != diagnostic

    tab.type("theta", "0")
    diagnostic, rational, _ = tab.curves[-1]
    assert diagnostic == rational
    assert "forecast errors are unpredictable" in tab.text("#block-surprises h2")
