"""Under a prefix, and over a connection that drops."""

from urllib.parse import urlsplit

from tests.browser.driver import LIGHT, SMALL, serving

PREFIX = {"CREDIT_CYCLES_PREFIX": "/macro/cycles"}


def forgive(tab, *causes):
    """The browser logs each failed request. Any other error still fails the test."""
    tab.errors[:] = [text for text in tab.errors if not any(cause in text for cause in causes)]


def test_everything_stays_under_the_prefix(new_tab):
    with serving(**PREFIX) as (_, address):
        assert address.endswith("/macro/cycles")
        tab = new_tab(address=address).open(f"?{SMALL}")
        with tab.asking():
            tab.page.locator('a[data-page="/responses"]').first.click()
        tab.type("theta", "0.5")
        assert tab.page.url.startswith(f"{address}/responses?")
        curves = tab.curves
        with tab.page.expect_download() as download:
            tab.export("CSV")
        assert "theta=0.5" in download.value.path().read_text(encoding="utf-8")
        tab.page.reload()
        assert tab.settle().curves == curves != []
        assert tab.errors == []

        assert tab.page.goto(f"{address}/no/such/page?{SMALL}").status == 404
        assert tab.settle().text("h1") == "Page not found"
        tab.click("link", "Credit Cycles")
        assert tab.curves
        forgive(tab, "404")
        tab.page.close()


def test_an_open_page_says_that_the_connection_dropped_and_recovers(new_tab):
    with serving(**PREFIX) as (_, address):
        idle, active = (new_tab(address=address).open(f"{LIGHT}?{SMALL}") for _ in range(2))
        before, held = idle.curves, []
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
