"""From observations to periods: the mean of each year, and then of each window's years."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from itertools import pairwise
from statistics import fmean, median_low
from typing import NamedTuple

from engine.base.errors import quoted
from engine.base.periods import MAX_PERIODS, window_name
from engine.readers.findings import Findings, Unsettled, counted, listed
from engine.readers.series.options import FileOptions

_FREQUENCIES = (  # the usual step in days, and the observations that make a year complete
    ("Daily", range(1, 4), 240),
    ("Weekly", range(6, 9), 52),
    ("Monthly", range(28, 34), 12),
    ("Quarterly", range(88, 95), 4),
    ("Half-yearly", range(180, 187), 2),
    ("Annual", range(362, 369), 1),
)


class Period(NamedTuple):
    name: str
    mean: float
    """In percent."""
    observations: int


def observations_a_year(days: Sequence[date], findings: Findings) -> int:
    """How many observations make a year complete, at the usual step between these dates."""
    step = median_low([(later - day).days for day, later in pairwise(sorted(set(days)))] or [365])
    known = ((name, count) for name, usual, count in _FREQUENCIES if step in usual)
    name, count = next(known, (f"About every {step} days", 365 // step))
    findings.add("Dates", f"{name}, {min(days)} to {max(days)}.")
    return count


def _windows(text: str) -> list[range]:
    """The years in each of "2001-2003, 2004-07, 2008"."""
    windows = []
    for item in re.findall(r"[^,; ]+", re.sub(r" ?[-–—:] ?", "-", " ".join(text.split()))):
        if not (found := re.fullmatch(r"([1-9]\d{3})(?:-(\d\d|\d{4}))?", item, re.ASCII)):
            message = f"The window {quoted(item)} is not a year or a span, such as 2001-2003."
            raise Unsettled(message, "windows")
        first, end = found[1], found[2] or found[1]
        last = int(first[: -len(end)] + end)
        if last < int(first):
            raise Unsettled(f"The window {quoted(item)} ends before it starts.", "windows")
        windows.append(range(int(first), last + 1))
    for before, window in pairwise(windows):
        if window[0] <= before[-1]:
            raise Unsettled(
                f"The window {window_name(window)} starts before {window_name(before)} is over. "
                "Windows must be in order, and must not overlap.",
                "windows",
            )
    return windows


def period_means(
    series: Mapping[date, float], full_year: int, options: FileOptions, findings: Findings
) -> list[Period]:
    """A year with fewer than `full_year` observations is reported as incomplete."""
    years: dict[int, list[float]] = defaultdict(list)
    for day, value in sorted(series.items()):
        years[day.year].append(value)
    windows = _windows(options.windows or "")
    yearly = options.yearly or not windows
    windows = windows or [range(min(years), max(years) + 1)]
    if yearly:
        windows = [range(year, year + 1) for window in windows for year in window]
    _check(windows, list(years))

    how = "each the mean of one year" if yearly else "each the mean of its years' means"
    findings.add("Periods", f"{len(windows)}, {how}. Each is one model year.")
    if between := [year for a, b in pairwise(windows) for year in range(a.stop, b.start)]:
        findings.add("Periods", f"Left out between the windows: {listed(between)}.")
    if short := [year for window in windows for year in window if len(years[year]) < full_year]:
        counts = [f"{year} has {counted(len(years[year]), 'observation')}" for year in short]
        findings.add("Incomplete years", f"{listed(counts)}. Each counts as a full year.")
    return [
        Period(
            window_name(window),
            fmean(fmean(years[year]) for year in window),
            sum(len(years[year]) for year in window),
        )
        for window in windows
    ]


def _check(windows: Sequence[range], years: Sequence[int]) -> None:
    if len(windows) > MAX_PERIODS:
        message = f"That makes {len(windows):,} periods, and the limit is {MAX_PERIODS}."
        raise Unsettled(message, "windows")
    if len(windows) < 2:
        message = f"Matching needs at least two periods, and {window_name(windows[0])} is only one."
        raise Unsettled(message, "windows")
    if empty := sorted({year for window in windows for year in window} - set(years)):
        span = f"it runs from {years[0]} to {years[-1]}"
        raise Unsettled(f"The column has no values in {listed(empty)}; {span}.", "windows")
