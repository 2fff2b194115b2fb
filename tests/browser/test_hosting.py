"""Under a prefix, and over a connection that drops."""

from urllib.parse import urlsplit

from tests.browser.driver import LIGHT, SMALL, serving

PREFIX = {"CREDIT_CYCLES_PREFIX": "/macro/cycles", "CREDIT_CYCLES_WORKERS": ""}


def forgive(tab, *causes):
    """The browser logs each failed request. Any other error still fails the test."""
    tab.errors[:] = [text for text in tab.errors if not any(cause in text for cause in causes)]


def test_pages_stay_under_the_prefix_and_recover_from_a_dropped_connection(new_tab):
    with serving(**PREFIX) as (_, address):
        assert address.endswith("/macro/cycles")
        idle, active = new_tab(address=address), new_tab(address=address)
        assert idle.page.goto(f"{address}/no/such/page?{SMALL}").status == 404
        assert idle.settle().text("h1") == "Page not found"
        idle.click("link", "Credit Cycles")
        idle.visit(LIGHT)
        idle.type("theta", "0.5")
        assert idle.page.url.startswith(f"{address}{LIGHT}?")
        with idle.page.expect_download() as download:
            idle.export("CSV")
        assert "theta=0.5" in download.value.path().read_text(encoding="utf-8")
        before, held = idle.curves, []
        assert active.arrive(idle.page.url.removeprefix(address)).curves == before != []
        assert (active.errors, len(idle.errors)) == ([], 1)
        forgive(idle, "404")

        active.page.route("**/view/**", lambda route: held.append(route), times=1)
        active.box("theta").fill("0.4")
        active.box("theta").press("Enter")
        while not held:
            active.page.wait_for_timeout(20)
    held[0].continue_()  # the server died with this request under way
    for tab in (active, idle):
        assert "connection to the server dropped" in tab.text("#connection")
    assert idle.curves == before

    with serving(urlsplit(address).port, **PREFIX):
        for tab in (active, idle):
            tab.page.locator("#connection").wait_for(state="detached")
        idle.type("theta", "0.4")
        assert active.settle().curves == idle.curves != before
        for tab in (active, idle):
            forgive(tab, "net::ERR_")
            tab.page.close()


def test_a_proxys_error_and_a_lost_script_are_overcome(new_tab):
    tab = new_tab()
    broken = {"status": 502, "body": "Bad gateway"}
    tab.page.route("**/plotly.min.js", lambda route: route.abort(), times=1)
    with tab.page.expect_request("**/health"):
        tab.page.goto(f"{tab.address}{LIGHT}?{SMALL}")
    tab.page.wait_for_selector(".js-plotly-plot .main-svg")
    before = tab.settle().curves
    tab.errors.clear()  # Dash's own complaints about the script

    tab.page.route("**/health", lambda route: route.fulfill(**broken), times=1)
    tab.page.route("**/view/**", lambda route: route.fulfill(**broken), times=2)
    tab.type("theta", "0.3")
    assert tab.curves != before
    forgive(tab, "502")
