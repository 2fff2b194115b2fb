from tests.browser.driver import SMALL


def test_a_question_is_asked_by_its_button_and_then_changed(tab):
    assert "a rise in rates cuts" in tab.open(f"/surprises?{SMALL}").text("#lead h2 >> nth=0")
    tab.click("button", "Credit crunch")
    tab.choose("surprise_when", "Bust")
    tab.type("surprise_size", "2")
    tab.type("surprise_years", "3")
    assert "In the bust, a credit crunch" in tab.text("#lead h2 >> nth=0")
    assert "For 3 years, “Lenders' premium” goes from 0% to 2%" in tab.text("#lead .caption")

    tab.type("surprise_what", "Capital nodes: 40")
    assert "cannot change in a surprise" in tab.text("#message")
    tab.errors.clear()
