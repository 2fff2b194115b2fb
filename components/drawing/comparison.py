"""Lay other economies over a view: the one before a what-if, and those that are pinned."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any, NamedTuple, TypeVar

from components.drawing.blocks import Amount, Block, Chart, KeyNumbers, Row, Series, Table, View
from components.drawing.changes import as_name, changes
from components.drawing.figures import vertical_range
from components.drawing.naming import CURRENT_LABELS, UNBIASED, label_of
from components.drawing.theme import PIN_ROLES, Role
from components.formats.links import in_full
from components.formats.scenarios import Pin
from engine.base.settings import Automatic, Choice, Setting, Settings
from engine.experiments.study import CURRENT, parameters_of
from engine.model.parameters import FOLLOWS, PRESET, Parameters

Drawn = TypeVar("Drawn", Chart, Table, KeyNumbers)


class Layer(NamedTuple):
    """The same page in another economy, and how that is drawn."""

    name: str
    role: Role
    view: View

    def twin(self, block: Drawn) -> Drawn | None:
        """The same block in this economy, if it has one."""
        alike = (other for other in self.view.blocks if isinstance(other, type(block)))
        return next((other for other in alike if other.id == block.id), None)


def _leading(chart: Chart) -> Series | None:
    """The series that stands for the current economy."""
    if chart.compared:
        return next((s for s in chart.series if s.name == chart.compared), None)
    return next((s for s in chart.series if s.role == "current" and s.form != "bars"), None)


def _overlay(chart: Chart, layer: Layer) -> list[Series]:
    if (twin := layer.twin(chart)) is None or (series := _leading(twin)) is None:
        return []
    earlier = [s for s in chart.series if s.role in ("rational", "before")]
    if layer.role == "before" and any(s.y == series.y for s in earlier):
        return []  # it is drawn already
    name, role = layer.name, layer.role
    if series.name not in CURRENT_LABELS:
        name = f"{series.name} (before)" if role == "before" else f"{name}: {series.name}"
    if any(s.role == role for s in chart.series):  # the page has a "before" of its own
        is_new = all(s.name != series.name for s in chart.series)
        name, role = series.name if is_new else name, "asked"
    form = "line" if series.form == "region" else series.form
    return [series.but(name=name, role=role, form=form)]


def _with_before(tiles: KeyNumbers, layers: Sequence[Layer]) -> KeyNumbers:
    twins = (layer.twin(tiles) for layer in layers if layer.role == "before")
    if not (twin := next(twins, None)):
        return tiles
    pairs = zip(tiles.numbers, twin.numbers, strict=True)
    numbers = [now.but(before=then.value) for now, then in pairs]
    return tiles.but(numbers=numbers)


def _with_pin(table: Table, pin: Layer) -> Table:
    """`table`, with the pinned economy's own column; or else with those of its rows that differ."""
    if pin.role == "before" or not (twin := pin.twin(table)):
        return table
    names = [twin.compared] if twin.compared else CURRENT_LABELS
    if own := [at for at, name in enumerate(twin.columns) if name in names]:
        if [row[0] for row in table.rows] != [row[0] for row in twin.rows]:
            return table
        rows = [[*row, other[own[0]]] for row, other in zip(table.rows, twin.rows, strict=True)]
        return table.but(columns=[*table.columns, pin.name], rows=rows)
    if twin.columns != table.columns:
        return table
    rows = [row for row in twin.rows if row[0] in CURRENT_LABELS] or twin.rows
    more = [[f"{pin.name}: {row[0]}", *row[1:]] for row in rows if row not in table.rows]
    return table.but(rows=[*table.rows, *more])


def layered(view: View, layers: Sequence[Layer]) -> View:
    """`view`, with the lines, numbers and warnings of the other economies added to it."""

    def overlaid(block: Block) -> Block:
        if isinstance(block, KeyNumbers):
            return _with_before(block, layers)
        if isinstance(block, Table):
            return reduce(_with_pin, layers, block)
        if not isinstance(block, Chart):
            return block
        more = [series for layer in layers for series in _overlay(block, layer)]
        first = [series for series in more if (series.role, series.form) == ("before", "columns")]
        last = [series for series in more if series not in first]
        return block.but(series=[*first, *block.series, *last])

    sharers: dict[str, list[str]] = {warning: [] for warning in view.warnings}
    for layer in layers:
        for warning in layer.view.warnings:
            sharers.setdefault(warning, []).append(f"“{layer.name}”")

    def worded(warning: str, names: str) -> str:
        if warning not in view.warnings:
            return f"{names}: {warning.removeprefix(f'{CURRENT}: ')}"
        return f"{warning} Likewise for {names}." if names else warning

    warnings = [worded(warning, ", ".join(names)) for warning, names in sharers.items()]
    return View(blocks=[*map(overlaid, view.blocks)], warnings=warnings)


def renamed(view: View, old: str, new: str) -> View:
    """Call the current economy `new` wherever a line, a column or a row is called `old`."""

    def name(text: Any) -> Any:
        return new + text[len(old) :] if text == old or str(text).startswith(f"{old}, ") else text

    def rename(block: Block) -> Block:
        if isinstance(block, Chart):
            series = [one.but(name=name(one.name)) for one in block.series]
            return block.but(series=series)
        if isinstance(block, Table):
            rows = [[name(first), *rest] for first, *rest in block.rows]
            return block.but(columns=[*map(name, block.columns)], rows=rows)
        return block

    return View(blocks=[*map(rename, view.blocks)], warnings=view.warnings)


def before_label(before: Mapping[str, Any], companion: type[Settings] | None = None) -> str:
    if companion:
        return "Before"
    return f"{label_of(parameters_of(before)).replace(UNBIASED, 'Rational')} (before)"


def what_if(view: View, values: Mapping[str, Any], before: Mapping[str, Any]) -> View:
    """`view`, with the credit economy of `values` named for how it differs from `before`."""
    name = as_name(changes(values, before))
    return renamed(view, label_of(parameters_of(values)), name) if name else view


@dataclass(frozen=True)
class Comparison:
    """Which economies are drawn together, and how their views become one."""

    values: Mapping[str, Any]
    start: Mapping[str, Any] | None = None
    """The economy from which a what-if departs. The current one is named for how it differs."""
    pins: Sequence[Pin] = ()
    companion: type[Settings] | None = None
    keeps_start: bool = False
    """Draw `start` even if it differs only in a page's options, as a lesson's step may."""

    @cached_property
    def others(self) -> list[tuple[str, Role, Mapping[str, Any]]]:
        """The name, the role and the settings of each economy but the current one."""
        roles = zip(self.pins, PIN_ROLES, strict=False)
        pinned = [(pin.name, role, pin.within(self.values)) for pin, role in roles]
        if self.start is not None:
            drawn = (self.values, *(case for *_, case in pinned))
            if self.keeps_start or all(changes(one, self.start, self.companion) for one in drawn):
                return [(before_label(self.start, self.companion), "before", self.start), *pinned]
        return [*pinned]

    @property
    def cases(self) -> list[Mapping[str, Any]]:
        """The settings of each economy to be drawn: the current one, the one before, the pins."""
        return [self.values, *(case for *_, case in self.others)]

    def merged(self, views: Sequence[View]) -> View:
        """One view, from those of `cases`, or of as many of them as are ready."""
        current, *others = views
        if self.start is not None and not self.companion:
            current = what_if(current, self.values, self.start)
        pairs = zip(self.others, others, strict=False)
        return layered(current, [Layer(name, role, view) for (name, role, _), view in pairs])


def on_one_scale(charts: Sequence[Chart]) -> list[Chart]:
    """The same charts, with axes that hold all of them."""
    if len({chart.y_label for chart in charts}) > 1:
        return list(charts)
    lows, highs = zip(*map(vertical_range, charts), strict=True)
    shared: dict[str, tuple[float, float]] = {"y_range": (min(lows), max(highs))}
    across = [x for c in charts for x in c.x_range or [x for s in c.series for x in s.x]]
    if (known := [x for x in across if isinstance(x, float)]) and str not in map(type, across):
        margin = 0 if all(chart.x_range for chart in charts) else 0.03 * (max(known) - min(known))
        shared["x_range"] = (min(known) - margin, max(known) + margin)
    return [chart.but(**shared) for chart in charts]


def _rows(cases: Sequence[Mapping[str, Any]], companion: type[Settings] | None) -> Iterator[Row]:
    """A row for each parameter that differs, unless it only follows another."""
    if companion:
        declared, economies = companion.declared(), [companion.pick(c).as_dict() for c in cases]
    else:
        declared = {"preset": PRESET} | Parameters.declared()
        economies = [in_full(case, ()) for case in cases]
    for name, setting in declared.items():
        values = [economy[name] for economy in economies]
        follows = name in FOLLOWS and values == [economy[FOLLOWS[name]] for economy in economies]
        if len(set(values)) > 1 and not follows:
            symbol = f", {setting.symbol}" if setting.symbol and not companion else ""
            yield [setting.label + symbol, *(_cell(setting, value) for value in values)]


def _cell(setting: Setting, value: Any) -> Amount | str:
    if isinstance(setting, Choice):
        return setting.options[value]
    unset = "Automatic" if isinstance(setting, Automatic) else "None"
    return Amount(value=value, text=unset if value is None else f"{value:.4g}")


def differences(
    values: Mapping[str, Any], pins: Sequence[Pin], companion: type[Settings] | None = None
) -> Table:
    """The table of the parameters in which the current and the pinned economies differ."""
    cases = [values, *(pin.within(values) for pin in pins)]
    rows = list(_rows(cases, companion))
    return Table(
        id="differences",
        title="What differs between the scenarios" if rows else "The scenarios are all the same",
        columns=["Parameter", "Current", *(pin.name for pin in pins)],
        rows=rows,
        caption="Pinned scenarios are added to the charts and tables. Titles and captions "
        "describe the current economy.",
    )
