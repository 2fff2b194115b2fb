"""The code and the surroundings of the pages, taken from the same application that is served."""

import json
import posixpath
import re
from collections.abc import Callable
from typing import Any

from pages.server.application import ASSETS, MODULES, application
from pages.server.publishing.coverage import Coverage
from pages.server.publishing.links import Link
from pages.server.publishing.pruning import surroundings
from pages.server.publishing.trees import as_data
from pages.server.shell import page_frame
from pages.server.site import PAGES

_ON_DEMAND = (
    "plotly/package_data/plotly.min.js",
    "dash/dcc/async-graph.js",
    "dash/dcc/async-datepicker.js",
)
"""Dash fetches these when it first draws a chart, unless they are there already."""

_OF_THE_HOST = ("python_version", "dash_version_url", "end_id")


def _module(path: str) -> str:
    """Its source, importing others by their paths, which boot.js maps to their content."""

    def named(found: re.Match[str]) -> str:
        return f' from "{posixpath.normpath(posixpath.join(posixpath.dirname(path), found[1]))}";'

    return re.sub(r' from "(\.[^"]+)";', named, (ASSETS / path).read_text("utf-8"))


def published_shell(
    coverage: Coverage, has: Callable[[Link], bool]
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The code, which is the same in every edition; and what Dash would ask a server for."""
    browser = application("/", "/").server.test_client()
    page = browser.get("/").text
    scripts = re.findall(r'<script src="([^"]+)"', page)
    scripts += [f"/_dash-component-suites/{path}" for path in _ON_DEMAND]
    code = {
        "libraries": [
            re.sub(r"//# sourceMappingURL=\S+\s*$", "", browser.get(s).text) for s in scripts
        ],
        "styles": "".join(sheet.read_text("utf-8") for sheet in sorted(ASSETS.glob("*.css"))),
        "modules": {path: _module(path) for path in MODULES},
    }
    (config,) = re.findall(r'<script id="_dash-config"[^>]*>(.*?)</script>', page, re.S)
    frames = {path: as_data(page_frame(PAGES[path])) for path in coverage.paths}
    for path, frame in frames.items():
        surroundings([*frame["slots"].values()], coverage.home.after({}, path), coverage, has)
    layout = surroundings(as_data(browser.get("/_dash-layout").json), coverage.home, coverage, has)
    return code, {
        "config": {name: v for name, v in json.loads(config).items() if name not in _OF_THE_HOST},
        "dash": {
            "_dash-layout": layout,
            "_dash-dependencies": browser.get("/_dash-dependencies").json,
        },
        "frames": frames,
    }
