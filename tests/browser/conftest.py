import os

import pytest
from playwright.sync_api import Error, sync_playwright

from benchmarks.browser import launch
from tests.browser.driver import Tab, serving


@pytest.fixture(scope="package")
def chromium():
    with sync_playwright() as playwright:
        try:
            browser = launch(playwright)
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
    """A tab with `options` gets a profile of its own."""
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
        tab.check()


@pytest.fixture(scope="package")
def _lasting_tab(profile, address):
    return Tab(profile.new_page(), address)


@pytest.fixture
def tab(_lasting_tab):
    """At the size of a projector. One test after another uses it."""
    _lasting_tab.page.set_viewport_size({"width": 1280, "height": 720})
    _lasting_tab.page.emulate_media(color_scheme="light")
    _lasting_tab.page.bring_to_front()
    yield _lasting_tab
    _lasting_tab.page.mouse.up()
    _lasting_tab.check()


@pytest.fixture
def phone(tab):
    tab.page.set_viewport_size({"width": 390, "height": 780})
    return tab
