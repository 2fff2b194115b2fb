from playwright.sync_api import expect

from tests.browser.driver import LIGHT, SMALL

GRIDS = {"grid": "paper", "n_k": "12", "n_b": "12", "n_z": "3", "n_a": "5", "v": "4"}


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
    tab.control("shock").wait_for()
    assert tab.settle().curves == curves
    assert tab.box("shock").input_value() == "1.5"


def test_who_overreacts(tab):
    _, rational = tab.open(f"/?{SMALL}").curves[0]
    tab.click("button", "Firms")
    assert tab.link == GRIDS | {"theta_lender_macro": "0", "theta_lender_micro": "0"}
    tab.type("theta", "0.6")
    assert [tab.box(side).input_value() for side in ("firms_theta", "lenders_theta")] == [
        "0.6",
        "0",
    ]
    tab.type("lenders_theta", "0.2")
    assert tab.link["theta_lender_micro"] == tab.link["theta_lender_macro"] == "0.2"
    tab.click("button", "Neither")
    current, _ = tab.curves[0]  # a rational line that would lie on it is left out
    assert current == rational
    assert tab.page.get_by_text("θ moves nobody").is_visible()
    tab.click("button", "Both")
    assert tab.link == GRIDS | {"theta": "0.6"}
    tab.visit("/model")  # which solves nothing at the defaults
    tab.click("button", "Reset")
    assert tab.link == {}


def test_a_preset_keeps_all_its_digits(tab):
    tab.open(f"{LIGHT}?{SMALL}&gamma=0.5")
    tab.choose("preset", "Estimates of the 2026 article")
    assert tab.page.locator("body").get_attribute("data-preset") == "aer2026"
    tab.box("theta").focus()
    tab.box("gamma").focus()
    tab.type("phi", "0.1")
    assert tab.link == GRIDS | {"preset": "aer2026", "phi": "0.1"}
    assert tab.box("theta").input_value() == "0.9134"


def test_an_invalid_value_is_named_and_the_last_result_stays(tab):
    tab.open(f"{LIGHT}?{SMALL}&gamma=0.2")
    before = tab.curves
    tab.type("gamma", "<b>7</b>")
    refusal = "“Lenders recover” (recovery) must be a number from 0 to 1, not “<b>7</b>”"
    assert refusal in tab.text("#message")
    assert tab.curves == before
    tab.type("theta", "0.5")
    assert "(Lenders recover: <b>7</b>) has been dropped" in tab.text("#message")
    assert tab.link["gamma"] == tab.box("gamma").input_value() == "0.2"
    tab.type("theta", "0.6")
    assert tab.text("#message") == ""


def test_a_bad_link_shows_the_rest_of_itself(tab):
    good = tab.open(f"/responses?{SMALL}").curves
    tab.open(f"/responses?{SMALL}&theta=9&gama=1&shock=-8")
    message = tab.text("#message")
    assert "from 0 to 2" in message
    assert "Did you mean gamma?" in message
    assert "largest feasible size" in message
    assert tab.curves == good


def test_only_the_last_of_many_moves_is_drawn(tab):
    expected = tab.open(f"{LIGHT}?{SMALL}&theta=0.3").curves
    tab.open(f"{LIGHT}?{SMALL}&theta=0.7")
    thumb = tab.control("theta").get_by_role("slider")
    for _ in range(8):
        thumb.press("ArrowLeft")
    tab.page.wait_for_url("**theta=0.3&*")
    assert tab.settle().curves == expected


def test_a_choice_by_mouse_and_by_keyboard(tab):
    level = tab.open(f"/nonlinearity?{SMALL}&reading=level").curves
    tab.choose("reading", "Innovation")
    assert tab.link["reading"] == "innovation"
    assert tab.curves != level
    with tab.asking():
        tab.page.keyboard.press("ArrowLeft")
    assert tab.curves == level


def test_a_switch_of_method_is_reached_from_the_chart_and_a_grid_brings_its_nodes(tab):
    tab.open("/responses?grid=paper&n_k=12&n_b=12&n_z=3&v=4")
    tab.page.get_by_role("button", name="How this is measured").click()
    assert tab.page.locator("#measured[open] > summary:focus").is_visible()
    assert tab.box("n_a").input_value() == "5"
    tab.choose("grid", "Fine")
    expect(tab.box("n_a")).to_have_value("9")
    assert not {"grid", "n_a"} & tab.link.keys()


def test_a_held_key_does_not_flood_the_history(tab):
    tab.open("/beliefs#present=1")
    calls = tab.page.evaluate(
        """() => {
            let calls = 0;
            history.replaceState = (...given) => {
                calls += 1;
                History.prototype.replaceState.apply(history, given);
            };
            for (const key of [...Array(120).fill("ArrowUp"), "ArrowDown"]) {
                document.body.dispatchEvent(new KeyboardEvent("keydown", { key }));
            }
            delete history.replaceState;
            return calls;
        }"""
    )
    assert calls < 100
    assert tab.settle().link["theta"] == "1.95"
