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


@pytest.fixture
def new_tab(chromium, address):
    """Every tab must end with no console error, and no request to anywhere but its server."""
    tabs = []

    def make(width=1280, height=720, address=address, **options):
        page = chromium.new_page(viewport={"width": width, "height": height}, **options)
        tabs.append(Tab(page, address))
        return tabs[-1]

    yield make
    for tab in tabs:
        tab.page.context.close()
    for tab in tabs:
        assert tab.errors == []
        local = (tab.address, "data:", "blob:")
        assert [url for url in tab.requests if not url.startswith(local)] == []


@pytest.fixture
def tab(new_tab):
    return new_tab()
