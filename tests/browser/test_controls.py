from tests.browser.driver import SMALL

GRIDS = {"grid": "paper", "n_k": "12", "n_b": "12", "n_z": "3", "n_a": "5", "v": "3"}


def test_the_link_survives_a_change_of_page_a_reload_and_going_back(tab):
    tab.open(f"/responses?{SMALL}")
    steps = tab.page.evaluate("history.length")
    tab.type("gamma", "0.3")
    tab.type("shock", "1.5")
    assert tab.page.evaluate("history.length") == steps
    curves = tab.curves
    tab.click("link", "2007-09")
    assert "/crisis?" in tab.page.url
    tab.page.reload()
    assert tab.settle().link == GRIDS | {"gamma": "0.3", "shock": "1.5"}
    assert tab.box("gamma").input_value() == "0.3"
    tab.page.go_back()
    tab.page.get_by_role("heading", name="Impulse responses").wait_for()
    assert tab.settle().curves == curves
    assert tab.box("shock").input_value() == "1.5"


def test_who_overreacts(tab):
    tab.open(f"/?{SMALL}")
    tab.click("button", "Firms only")
    assert tab.link == GRIDS | {"theta_lender_macro": "0", "theta_lender_micro": "0"}
    tab.type("theta", "0.6")
    assert [tab.box(side).input_value() for side in ("firms_theta", "lenders_theta")] == [
        "0.6",
        "0",
    ]
    tab.type("lenders_theta", "0.2")
    assert tab.link["theta_lender_micro"] == tab.link["theta_lender_macro"] == "0.2"
    tab.click("button", "Neither")
    current, rational, _ = tab.curves[0]
    assert current == rational
    assert tab.page.get_by_text("θ moves nobody").is_visible()
    tab.click("button", "Both")
    assert tab.link == GRIDS | {"theta": "0.6"}
    tab.click("button", "Reset")
    assert tab.link == {}


def test_a_preset_keeps_all_its_digits(tab):
    tab.open(f"/?{SMALL}&gamma=0.5")
    tab.control("preset").locator("input").first.click()
    tab.click("option", "2026 article, diagnostic")
    tab.box("theta").focus()
    tab.box("gamma").focus()
    tab.type("phi", "0.1")
    assert tab.link == GRIDS | {"preset": "aer2026", "phi": "0.1"}
    assert tab.box("theta").input_value() == "0.9134"


def test_an_invalid_value_is_named_and_the_last_result_stays(tab):
    tab.open(f"/?{SMALL}&gamma=0.2")
    before = tab.curves
    tab.type("gamma", "<b>7</b>")
    assert "Recovery (gamma) must be a number from 0 to 1, not “<b>7</b>”" in tab.text("#message")
    assert tab.curves == before
    tab.type("theta", "0.5")
    assert tab.text("#message") == ""
    assert tab.link["gamma"] == tab.box("gamma").input_value() == "0.2"


def test_a_bad_link_shows_the_rest_of_itself(tab):
    good = tab.open(f"/responses?{SMALL}").curves
    tab.open(f"/responses?{SMALL}&theta=9&gama=1&shock=-8")
    message = tab.text("#message")
    assert "from 0 to 2" in message
    assert "Did you mean gamma?" in message
    assert "largest feasible size" in message
    assert tab.curves == good


def test_only_the_last_of_many_moves_is_drawn(tab):
    expected = tab.open("/?grid=paper&theta=0.3&v=3").curves
    tab.open("/?grid=paper&theta=0.7&v=3")
    thumb = tab.control("theta").get_by_role("slider")
    for _ in range(8):
        thumb.press("ArrowLeft")
    tab.page.wait_for_url("**theta=0.3&v=3")
    assert tab.settle().curves == expected


def test_a_choice_by_mouse_and_by_keyboard(tab):
    level = tab.open(f"/nonlinearity?{SMALL}&reading=level").curves
    tab.click("radio", "Innovation")
    assert tab.link["reading"] == "innovation"
    assert tab.curves != level
    with tab.asking():
        tab.page.keyboard.press("ArrowLeft")
    assert tab.curves == level


def macro_nodes(tab):
    """What the panel shows, in a fold that is filled only once it is open."""
    tab.page.locator('details:has(.control[data-name="n_a"])').evaluate("fold => fold.open = true")
    tab.settle()
    return tab.box("n_a").input_value()


def test_each_grid_brings_its_own_macro_nodes_unless_a_number_was_chosen(tab):
    assert macro_nodes(tab.open("/beliefs")) == "9"
    tab.click("radio", "Paper's")
    assert (macro_nodes(tab), tab.link) == ("5", {"grid": "paper", "v": "3"})
    tab.click("radio", "Fine")
    assert (macro_nodes(tab), tab.link) == ("9", {})
    tab.type("n_a", "5")
    assert tab.link == {"n_a": "5", "v": "3"}
    assert "changed" not in (tab.page.locator("body").get_attribute("class") or "")
    tab.type("n_a", "7")
    tab.click("radio", "Paper's")
    assert macro_nodes(tab) == "7"


def test_an_older_link_and_its_pin_keep_five_nodes_when_a_slider_rewrites_it(tab):
    assert macro_nodes(tab.open("/beliefs?pin1=name%3DMild%26theta%3D0.5&v=2")) == "5"
    tab.drag("theta", 0.75)
    assert tab.link == {"pin1": "name=Mild&theta=0.5&n_a=5", "n_a": "5", "theta": "1.5", "v": "3"}
    assert "nodes" not in tab.text("#block-differences")
