"""Turn a `Chart` into a Plotly figure.

Figures are plain dictionaries: building `plotly.graph_objects` would take longer than most
experiments do. The tests validate them.
"""

import html
from typing import Any

from components.drawing.blocks import Chart, Series
from components.drawing.labels import FONT_SIZE, Label, horizontal_range, least_height, place_labels
from components.drawing.theme import AXIS, FONT, GRID, INK, STYLES

CONFIG = {"displayModeBar": False, "showSendToCloud": False, "responsive": True}

_EITHER_AXIS = {"automargin": True, "fixedrange": True, "gridcolor": GRID, "linecolor": AXIS}
_LARGEST_BUBBLE = 30  # pixels
_FEW_WHOLES = 8  # along a shorter axis, Plotly may mark halves
_MOST_DOTS = 40  # on one line; more would hide its style


def plain_label(text: str) -> str:
    """Plotly reads tags in any label, and templates in hover text. Make it read neither."""
    return html.escape(text, quote=False).replace("%{", "%&#123;")


def _annotation(label: Label) -> dict[str, Any]:
    style, side = STYLES[label.series.role], ("center", "left", "right")[label.across]
    bold = label.series.form != "band" and label.series.role != "context"
    place: dict[str, Any] = {"showarrow": False, "yshift": label.lift - 2 * label.up}
    if label.is_distant:
        place = {"showarrow": True, "arrowcolor": style.colour, "ax": 0, "ay": -label.lift}
        place |= {"arrowwidth": 1, "arrowhead": 0, "standoff": 3}
    return place | {
        "text": "<br>".join(map(plain_label, label.lines)),
        "x": label.x,
        "y": label.y,
        "xanchor": side,
        "align": side,
        "yanchor": "bottom" if label.up > 0 else "top",
        "font": {"size": FONT_SIZE, "color": style.ink, "weight": 600 if bold else 400},
    }


def _horizontal_axis(chart: Chart) -> dict[str, Any]:
    places = [x for series in chart.series for x in series.x if x is not None]
    name = "" if chart.x_ticks else plain_label(chart.x_label)
    axis: dict[str, Any] = {
        **_EITHER_AXIS,
        "title": {"text": name, "standoff": 6, "font": {"size": 15}},
        "type": "category" if str in map(type, places) else "linear",
        "showgrid": False,
        "zeroline": False,
        "ticks": "" if chart.x_ticks else "outside",
        "tickcolor": AXIS,
    }
    wholes = [x for x in places if isinstance(x, float) and x.is_integer()]
    if chart.x_ticks:
        axis["tickvals"] = list(chart.x_ticks.values())
        axis["ticktext"] = [*map(plain_label, chart.x_ticks)]
        axis |= {"ticklabelstandoff": 5, "ticklabeloverflow": "allow"}
    elif wholes and wholes == places and max(wholes) - min(wholes) <= _FEW_WHOLES:
        axis["dtick"] = 1
    if across := horizontal_range(chart):
        axis["range"] = list(across)
    return axis


def figure(chart: Chart) -> dict[str, Any]:
    """The data and the layout that Plotly draws."""
    (low, high), forms = vertical_range(chart), {series.form for series in chart.series}
    below = 50 if chart.x_label and not chart.x_ticks else 28
    of_cells = {"autorange": not chart.y_range, "showgrid": False, "zeroline": False}
    layout = {
        "font": {"family": FONT, "size": 15, "color": INK},
        "margin": {"l": 48, "r": 14, "t": 8, "b": below},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "showlegend": False,
        "hovermode": "closest" if forms & {"bubbles", "cells"} else "x unified",
        "hoverlabel": {"bgcolor": "white", "namelength": -1},
        "dragmode": False,
        "barmode": "group" if "columns" in forms else "relative",
        "xaxis": _horizontal_axis(chart),
        "yaxis": {
            **_EITHER_AXIS,
            "ticksuffix": chart.y_unit,
            "range": [low, high],
            "showline": False,
            "ticklabelstandoff": 4,
            "zerolinecolor": AXIS,
            "hoverformat": ".4~g",
            "exponentformat": "power",
            **(of_cells if "cells" in forms else {}),
        },
        "annotations": [*map(_annotation, place_labels(chart, low, high))],
        "meta": {
            "sets": chart.sets,
            "draws": chart.draws,
            "fixed": bool(chart.y_range),
            "quantity": chart.y_label,
            "least_height": least_height(chart),
        },
    }
    traces = [_trace(series, high, chart.weight_label) for series in chart.series]
    return {"data": traces, "layout": layout}


def vertical_range(chart: Chart) -> tuple[float, float]:
    """The chart's own range, or else one that holds every series with a margin."""
    if chart.y_range:
        return chart.y_range
    heights = [y for series in chart.series for y in series.y + series.low if y is not None]
    stacks: dict[tuple[object, bool], float] = {}
    for series in chart.series:
        if series.form == "bars":
            for x, y in zip(series.x, series.y, strict=True):
                if y:
                    stacks[x, y > 0] = stacks.get((x, y > 0), 0) + y
    heights += [*stacks.values(), *([0.0] if chart.zero_line or not heights else [])]
    # A point at a peak or a trough can be named only beyond it.
    room = 0.08 * (max(heights) - min(heights))
    points = [y for s in chart.series if s.form == "point" for y in s.y if y is not None]
    heights += [y + side * room for y in points for side in (-1, 1)]
    low, high = min(heights), max(heights)
    margin = 0.07 * (high - low) if high - low > 1e-9 else max(0.1 * abs(high), 0.01)
    return low - margin, high + margin


def _trace(series: Series, top: float, weight_label: str) -> dict[str, Any]:
    style, name = STYLES[series.role], plain_label(series.name)
    x = [plain_label(x) if isinstance(x, str) else x for x in series.x]
    trace: dict[str, Any] = {"type": "scatter", "name": name, "x": x, "y": series.y}
    line = {"color": style.colour, "dash": style.dash, "width": style.width}
    marker: dict[str, Any] = {"color": style.colour, "symbol": style.symbol, "size": 9}
    if series.role in ("before", "context", "observed"):
        trace["zorder"] = -1 if series.is_line else 0
    match series.form:
        case "bars" | "columns":
            pattern = {"shape": style.hatch, "fillmode": "overlay", "fgcolor": "white", "size": 9}
            return trace | {"type": "bar", "marker": {"color": style.colour, "pattern": pattern}}
        case "dots":
            trace["cliponaxis"] = False  # a dot at the end of an axis is drawn whole
            outline = {"color": "white", "width": 1}
            return trace | {"mode": "markers", "marker": marker | {"size": 12, "line": outline}}
        case "point":
            ring = {"symbol": "circle", "size": 13, "color": "white"}
            outline = {"color": style.colour, "width": 3}
            return trace | {"mode": "markers", "marker": ring | {"line": outline}}
        case "band":
            known = [at for at, y in enumerate(series.y) if None not in (y, series.low[at])]
            return trace | {
                "x": [x[at] for at in known + known[::-1]],
                "y": [series.y[at] for at in known] + [series.low[at] for at in known[::-1]],
                "mode": "none",
                "fill": "toself",
                "fillcolor": style.colour + "22",
                "hoverinfo": "skip",
            }
        case "bubbles":
            largest = max((weight or 0 for weight in series.weight), default=0) or 1
            sizes = [_LARGEST_BUBBLE * ((weight or 0) / largest) ** 0.5 for weight in series.weight]
            return trace | {
                "mode": "markers",
                "marker": marker | {"symbol": "circle", "size": sizes, "sizemin": 1.5},
                "customdata": series.weight,
                "hovertemplate": "%{customdata:.2%} of firms<extra></extra>",
            }
        case "cells":
            title = {"text": plain_label(weight_label), "side": "right", "font": {"size": 13}}
            return trace | {
                "type": "heatmap",
                "z": series.weight,
                "colorscale": "Cividis",
                "colorbar": {"title": title, "thickness": 14, "outlinewidth": 0},
                "hoverongaps": False,
                "hovertemplate": "%{x:.4~g}, %{y:.4~g}: %{z:.4~g}<extra></extra>",
            }
        case "region":
            beyond = top + 10 * abs(top)  # far enough for any range that the axis holds still at
            return trace | {
                "x": [x[0], *x, x[-1]],
                "y": [beyond, *(beyond if y is None else y for y in series.y), beyond],
                "mode": "lines",
                "line": line,
                "fill": "toself",
                "fillcolor": style.colour + "26",
                "hoveron": "points",
            }
    dotted = series.form == "dotted line" and len(x) <= _MOST_DOTS
    trace["cliponaxis"] = not dotted
    return trace | {"mode": "lines+markers" if dotted else "lines", "line": line, "marker": marker}
