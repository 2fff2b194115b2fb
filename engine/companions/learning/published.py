"""Output in percent, read from Figures 1 to 6 of Ilut and Saijo's appendix. For comparison only."""

import csv
from importlib.resources import files


def _curves() -> dict[str, dict[str, tuple[float, ...]]]:
    text = (files("engine.companions.learning") / "published-output.csv").read_text("utf-8")
    curves: dict[str, dict[str, tuple[float, ...]]] = {}
    for shock, version, *by_quarter in csv.reader(text.splitlines()[1:]):
        curves.setdefault(shock, {})[version] = tuple(map(float, by_quarter))
    return curves


OUTPUT = _curves()
"""Each quarter's output, by the shock and the version of the model."""
