"""A chart as a slide: 16:9, with type that reads from the back of a room."""

import io
import textwrap
import threading
import unicodedata
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from components.downloads.exhibits import Record, source_line
from components.downloads.fonts import families_for
from components.drawing.blocks import Chart, Series
from components.drawing.figures import counts_in_wholes, vertical_range
from components.drawing.theme import AXIS, GRID, INK, STYLES

FORMS = {"png": "image/png", "svg": "image/svg+xml", "pdf": "application/pdf"}

_WIDTH, _HEIGHT = 12.8, 7.2  # inches
_TITLE, _TEXT, _NOTE = 25, 19, 12.5  # points
_STYLE = {
    "font.size": _TEXT,
    "text.parse_math": False,  # users name their scenarios
    "text.color": INK,
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
    "axes.formatter.useoffset": False,
    "axes.edgecolor": AXIS,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "ytick.left": False,
}
_DASHES = {
    "solid": (),
    "dash": (3, 2),
    "dot": (1, 1.5),
    "dashdot": (3, 1, 1, 1),
    "longdash": (5, 2),
    "longdashdot": (5, 1, 1, 1),
}
_MARKERS = {"circle": "o", "square": "s", "diamond": "D", "cross": "P", "x": "X", "star": "*"}
_MARKERS |= {"triangle-up": "^", "triangle-down": "v"}

_one_at_a_time = threading.Lock()  # Matplotlib's settings are global


def as_slide(chart: Chart, record: Record, form: str) -> bytes:
    """The file's metadata has every setting. The picture names only what was changed.

    Raises InvalidInput if a PNG or PDF would have a letter that no font here can draw.
    """
    from matplotlib import style

    record = record.of(chart)
    file, field = io.BytesIO(), "Subject" if form == "pdf" else "Description"
    metadata = {"Title": chart.title, field: " ".join(record.lines)}
    with _one_at_a_time, style.context(["default", _STYLE]):  # whatever the host's settings are
        slide = _slide(chart, record)
        if form == "svg":  # it keeps its words as text, for the viewer's fonts to draw
            warnings.filterwarnings("ignore", "Glyph .* missing from")
        else:
            _choose_fonts(slide)
        slide.savefig(file, format=form, dpi=150, metadata=metadata)
    return file.getvalue()


def _choose_fonts(slide: Any) -> None:
    from matplotlib.text import Text

    for text in slide.findobj(Text):
        text.set_fontfamily(families_for(text.get_text(), text.get_fontweight()))


def _wrapped(text: str, letters: int) -> list[str]:
    """In lines as wide as so many ordinary letters. Chinese ones, and capitals, take more room."""
    widths = [2 if unicodedata.east_asian_width(c) == "W" else 1 + c.isupper() / 4 for c in text]
    return textwrap.wrap(text, round(letters * len(text) / sum(widths)) if text else letters)


def _slide(chart: Chart, record: Record) -> Any:
    from matplotlib.figure import Figure

    slide = Figure((_WIDTH, _HEIGHT))
    title = _wrapped(chart.title, 58)
    warned = " ".join(["Warning:", *record.warnings]) if record.warnings else ""
    notes = textwrap.wrap(warned, 140, max_lines=7) + _wrapped(source_line(chart, record), 140)
    heading = slide.text(0.025, 0.965, "\n".join(title), size=_TITLE, weight="bold", va="top")
    footing = slide.text(0.025, 0.02, "\n".join(notes), size=_NOTE, color="#595F66")

    lines = [series for series in chart.series if series.is_line]
    axes = slide.add_axes((0.13, 0.3, (0.77 if lines else 0.97) - 0.13, 0.4))
    names = list(dict.fromkeys(x for s in chart.series for x in s.x if isinstance(x, str)))
    drawn = _draw(axes, chart, names)
    axes.set(xlabel=chart.x_label, ylabel=textwrap.fill(chart.quantity, 28), xlim=chart.x_range)
    if not any(series.form == "cells" for series in chart.series):
        axes.set_ylim(vertical_range(chart))
        axes.grid(axis="y", color=GRID)
        axes.axhline(0, color=AXIS, linewidth=1, zorder=0.9)
    _mark_horizontal_axis(axes, chart, names)

    key = _key(slide, chart, drawn, top=_share(heading).y0 - 0.01)
    top = _share(key or heading).y0 - 0.035
    bottom = _share(footing).y1 + 0.02 + axes.get_position().y0 - _share(axes.xaxis).y0
    for plot in slide.axes:  # a heat map has its scale beside it
        left, _, width, _ = plot.get_position().bounds
        plot.set_position((left, bottom, width, max(top - bottom, 0.1)))
    _label_ends(axes, lines, line_height=0.038 / max(top - bottom, 0.1))
    return slide


def _share(artist: Any) -> Any:
    """The box around something that is drawn, in shares of the slide's width and height."""
    with warnings.catch_warnings(action="ignore"):  # of letters whose font is chosen later
        return artist.get_tightbbox().transformed(artist.figure.transFigure.inverted())


def _mark_horizontal_axis(axes: Any, chart: Chart, names: Sequence[str]) -> None:
    """Every bar keeps its name, which is slanted if the names would run into each other."""
    if chart.x_ticks:
        axes.set_xticks(list(chart.x_ticks.values()), list(chart.x_ticks))
    elif names:
        size = _TEXT - 5 * (len(names) > 5)
        room = int(72 * _WIDTH * axes.get_position().width / len(names) / (0.62 * size))
        if max(len(word) for name in names for word in name.split() or [""]) <= room:
            ticks = [textwrap.fill(name, room, break_on_hyphens=False) for name in names]
            axes.set_xticks(range(len(names)), ticks, size=size)
        else:
            slant = {"rotation": 40, "ha": "right", "rotation_mode": "anchor"}
            axes.set_xticks(
                range(len(names)), names, size=min(size, 2.4 * size * room / 5), **slant
            )
    elif counts_in_wholes(chart):
        axes.locator_params(axis="x", integer=True, min_n_ticks=1)


def _key(slide: Any, chart: Chart, drawn: Sequence[Any], top: float) -> Any:
    """The full name of each series that is not a line, in as many columns as fit. None if none."""
    pairs = zip(chart.series, drawn, strict=True)
    keyed = [(s, handle) for s, handle in pairs if s.name and not s.is_line and s.form != "cells"]
    if not keyed:
        return None
    handles = [handle for _, handle in keyed]
    words = [" " + "\n ".join(_wrapped(series.caption, 85)) for series, _ in keyed]
    place = {"loc": "upper left", "bbox_to_anchor": (0.02, top), "borderaxespad": 0}
    look = {"frameon": False, "fontsize": 16, "columnspacing": 1, "handletextpad": 0.1}
    for columns in (4, 3, 2):
        key = slide.legend(handles, words, ncols=columns, **place, **look)
        if _share(key).x1 < 0.98:
            return key
        key.remove()
    return slide.legend(handles, words, **place, **look)


def _draw(axes: Any, chart: Chart, names: list[str]) -> list[Any]:
    """Draw each series, and return what stands for it in a legend."""
    columns = [series for series in chart.series if series.form == "columns"]
    stacks: dict[tuple[float, bool], float] = {}
    drawn = []
    for series in chart.series:
        style = STYLES[series.role]
        x = np.array([names.index(x) if isinstance(x, str) else x for x in series.x], float)
        y, weight = np.array(series.y, float), np.array(series.weight, float)
        dashes = (0, _DASHES[style.dash])
        line = {"color": style.colour, "linewidth": style.width * 4 / 3, "linestyle": dashes}
        bar = {"color": style.colour, "hatch": style.hatch, "edgecolor": "white"}
        marker = {"marker": _MARKERS[style.symbol], "markersize": 11}
        match series.form:
            case "columns":
                width = 0.8 / len(columns)
                handle = axes.bar(x - 0.4 + width * (columns.index(series) + 0.5), y, width, **bar)
            case "bars":
                places = list(zip(x, y > 0, strict=True))
                base = np.array([stacks.get(place, 0.0) for place in places])
                stacks |= dict(zip(places, base + np.nan_to_num(y), strict=True))
                handle = axes.bar(x, y, bottom=base, **bar)
            case "bubbles":
                handle = axes.scatter(x, y, 900 * weight / weight.max(initial=1e-12), style.colour)
            case "cells":
                across, up = np.unique(x), np.unique(y)
                cells = weight.reshape(across.size, up.size).T
                handle = axes.pcolormesh(across, up, cells, cmap="cividis")
                axes.figure.colorbar(handle, label=textwrap.fill(chart.weight_label, 30))
            case "region":
                top = vertical_range(chart)[1]
                handle = axes.fill_between(x, y, top, facecolor=style.colour + "26", linewidth=0)
                axes.plot(x, y, **line)
            case "band":
                low = np.array(series.low, float)
                handle = axes.fill_between(x, low, y, facecolor=style.colour + "22", linewidth=0)
            case "dots" | "point":
                (handle,) = axes.plot(x, y, color=style.colour, linestyle="", zorder=4, **marker)
            case _:
                marker = marker if series.form == "dotted line" and x.size <= 40 else {}
                (handle,) = axes.plot(x, y, zorder=3 - (series.role == "before"), **line, **marker)
        drawn.append(handle)
    return drawn


def _label_ends(axes: Any, lines: Sequence[Series], line_height: float) -> None:
    """Each line's name, as near to its end as the others allow. Heights are shares of the axes."""
    low, high = axes.get_ylim()
    ends = [next(y for y in reversed(series.y) if y is not None) for series in lines]
    order = np.argsort(ends)
    texts = [_wrapped(lines[at].caption, 19) for at in order]
    heights = np.array([line_height * (len(text) + 0.3) for text in texts])
    centres = np.clip([(ends[at] - low) / (high - low) for at in order], heights / 2, 1)
    gaps = (heights[1:] + heights[:-1]) / 2
    for at, gap in enumerate(gaps):
        centres[at + 1] = max(centres[at + 1], centres[at] + gap)
    centres[-1:] = np.minimum(centres[-1:], 1.05 - heights[-1:] / 2)
    for at, gap in reversed(list(enumerate(gaps))):
        centres[at] = min(centres[at], centres[at + 1] - gap)
    for at, text, centre in zip(order, texts, centres, strict=True):
        colour = "#96704F" if lines[at].role == "before" else STYLES[lines[at].role].colour
        place = {"transform": axes.transAxes, "va": "center"}
        axes.text(1.015, centre, "\n".join(text), color=colour, size=16, weight="bold", **place)
