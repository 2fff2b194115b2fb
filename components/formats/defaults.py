"""Where the dashboard's defaults differ from those of Python and the command line."""

DASHBOARD_DEFAULTS: dict[str, str | float] = {
    "grid": "fine",
    "reading": "change",
    "spread_noise": 0.25,
}

BY_VERSION: dict[int, dict[str, str | float]] = {
    1: {"grid": "paper", "reading": "level", "spread_noise": 0.0},
    2: DASHBOARD_DEFAULTS,
}
"""What these settings are in a link, scenario file or lesson that leaves them out.

The versions of those formats differ in nothing else. Each is spelt out as it is read, so that the
rest of the dashboard never meets an old format.
"""

FORMAT_VERSION = max(BY_VERSION)
