import os
import shutil

import pytest
from playwright.sync_api import Error, sync_playwright

from tests.browser.driver import Tab, serving

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]


@pytest.fixture(scope="package")
def chromium():
    """Chromium from the PATH, or else Playwright's own."""
    names = ("chromium", "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    with sync_playwright() as playwright:
        try:
            browser = playwright.chromium.launch(executable_path=path, args=QUIET)
        except Error:
            if os.environ.get("CI"):
                raise
            pytest.skip("Browser tests need Chromium: put it on the PATH, or `playwright install`.")
        yield browser
        browser.close()


@pytest.fixture(scope="package")
def address(chromium):
    with serving() as (_, found):
        yield found


@pytest.fixture(scope="package")
def profile(chromium):
    """Tabs that share it have the scripts cached and compiled, as a returning user has."""
    return chromium.new_context()


@pytest.fixture
def new_tab(chromium, profile, address):
    """Every tab must end with no console error, and no request to anywhere but its server.

    A tab with `options` gets a profile of its own.
    """
    tabs = []

    def make(width=1280, height=720, address=address, **options):
        page = chromium.new_page(**options) if options else profile.new_page()
        page.set_viewport_size({"width": width, "height": height})
        tabs.append(Tab(page, address))
        return tabs[-1]

    yield make
    for tab in tabs:
        tab.page.close()
    for tab in tabs:
        assert tab.errors == []
        local = (tab.address, "data:", "blob:")
        assert [url for url in tab.requests if not url.startswith(local)] == []


@pytest.fixture
def tab(new_tab):
    return new_tab()
