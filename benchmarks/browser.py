"""Chromium, for the benchmark that times a page and for the tests."""

import shutil

from playwright.sync_api import Browser, Playwright

_NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
_QUIET = ("background-networking", "component-update", "sync", "quic")


def launch(playwright: Playwright) -> Browser:
    """The one on the PATH, or else Playwright's own. The build without a window is lighter."""
    path = next(filter(None, map(shutil.which, _NAMES)), None)
    flags = ["--no-first-run", *(f"--disable-{feature}" for feature in _QUIET)]
    return playwright.chromium.launch(executable_path=path, args=flags)
