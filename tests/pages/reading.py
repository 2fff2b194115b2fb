"""Read a page as a student would: the numbers in its sentences, and those in its tables."""

import re


def numbers(text):
    return [
        float(x.replace("−", "-").replace(",", "")) for x in re.findall(r"−?\d[\d,]*\.?\d*", text)
    ]


def said(text, **claims):
    """The name of the one claim whose words are in `text`."""
    (found,) = (name for name, words in claims.items() if words in text)
    return found


def agrees(claim, change, tolerance):
    """Whether "up", "down" or "same" is true of `change`."""
    return {"up": change > tolerance, "down": change < -tolerance}.get(
        claim, abs(change) <= tolerance
    )


def row(table, label):
    """The values of the first row that starts with `label`, with None for a cell of words."""
    cells = next(cells for cells in table.rows if cells[0].startswith(label))
    return [getattr(cell, "value", None) for cell in cells[1:]]


def line(chart, name):
    return next(series.y for series in chart.series if series.name.startswith(name))


def gap(series):
    """Between slump and boom."""
    return series.y[0] - series.y[-1]
