"""Links of earlier versions on a live server, and the controls for what they spell out."""

from playwright.sync_api import expect

from tests.browser.driver import LIGHT, SMALL

EARLIER = SMALL.replace("v=4", "v=3")


def test_one_click_takes_todays_rule_and_undo_brings_the_earlier_one_back(tab):
    given = {"preset": "nber2021-rational", "n_a": "3", "v": "4"}  # which takes one solve
    earlier = tab.arrive(f"{LIGHT}?preset=nber2021-rational&n_a=3&v=3").curves
    assert tab.link == given | {"largest_start": "7.5", "smallest_loan": "0.75"}
    expect(tab.box("largest_start")).to_have_value("7.5")
    expect(tab.page.locator("#block-earlier-rule button")).to_be_in_viewport()
    tab.click("button", "Use today's rule")
    assert (tab.link, tab.page.locator("#block-earlier-rule").count()) == (given, 0)
    assert tab.curves != earlier
    tab.click("button", "Undo")
    assert tab.curves == earlier


def test_a_link_to_the_page_of_channels_leads_to_its_chart(tab):
    tab.arrive(f"/fragility?{EARLIER}")
    expect(tab.page.locator("#block-channels .plot")).to_be_in_viewport()
    assert "/nonlinearity?" in tab.page.url and "#" not in tab.page.url
    tab.arrive(f"/fragility?{EARLIER}#embed=balance-sheets")
    assert (len(tab.curves), tab.page.locator("#block-balance-sheets").count()) == (1, 1)


def test_an_automatic_parameter_shows_its_value_and_can_be_set_and_put_back(tab):
    automatic = tab.open(f"{LIGHT}?{SMALL}").curves
    button = tab.unfolded("largest_start").get_by_role("button")
    expect(button).to_have_attribute("aria-pressed", "true")
    expect(tab.box("largest_start")).to_have_value("7.5")
    tab.type("largest_start", "3")
    assert "Largest restart 3" in tab.labels
    expect(button).to_have_attribute("aria-pressed", "false")
    tab.click("button", "Largest restart, automatic")
    assert ("largest_start" in tab.link, tab.curves) == (False, automatic)
    expect(tab.box("largest_start")).to_have_value("7.5")
