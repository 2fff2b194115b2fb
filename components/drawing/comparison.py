"""Lay pinned scenarios over a view, and say how they differ."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from components.drawing.blocks import Amount, Block, Chart, Series, Table, View
from components.drawing.theme import PIN_ROLES, Role
from components.drawing.wording import CURRENT_LABELS
from components.formats.scenarios import Pin
from engine.base.settings import Choice, Setting, Settings
from engine.experiments.study import SharedOptions, parameters_of
from engine.model.parameters import FOLLOWS, PRESET, Parameters


def _leading(chart: Chart) -> Series | None:
    """The series that stands for the current economy."""
    if chart.compared:
        return next((s for s in chart.series if s.name == chart.compared), None)
    return next((s for s in chart.series if s.role == "current" and s.form != "bars"), None)


def _overlay(chart: Chart, pin: Pin, role: Role, view: View) -> list[Series]:
    twin = next((b for b in view.blocks if isinstance(b, Chart) and b.id == chart.id), None)
    if twin is None or (series := _leading(twin)) is None:
        return []
    name = pin.name if series.name in CURRENT_LABELS else f"{pin.name}: {series.name}"
    form = "line" if series.form == "region" else series.form
    return [series.model_copy(update={"name": name, "role": role, "form": form})]


def with_pins(view: View, pins: Sequence[Pin], pinned: Sequence[View]) -> View:
    """`pinned` holds the same page in each pinned economy."""
    layers = list(zip(pins, PIN_ROLES, pinned, strict=False))

    def overlaid(block: Block) -> Block:
        if not isinstance(block, Chart):
            return block
        more = [series for layer in layers for series in _overlay(block, *layer)]
        return block.model_copy(update={"series": [*block.series, *more]})

    sharers: dict[str, list[str]] = {warning: [] for warning in view.warnings}
    for pin, _, other in layers:
        for warning in other.warnings:
            sharers.setdefault(warning, []).append(f"“{pin.name}”")

    def worded(warning: str, names: str) -> str:
        if warning not in view.warnings:
            return f"{names}: {warning}"
        return f"{warning} Likewise for {names}." if names else warning

    warnings = [worded(warning, ", ".join(names)) for warning, names in sharers.items()]
    return View(blocks=[*map(overlaid, view.blocks)], warnings=warnings)


Row = list[Amount | str]


def _row(label: str, setting: Setting, values: Sequence[Any]) -> Row:
    if isinstance(setting, Choice):
        return [label, *(setting.options[value] for value in values)]
    return [label, *(Amount(value=x, text=f"{x:.4g}") for x in values)]


def _credit_rows(cases: Sequence[Mapping[str, Any]]) -> Iterator[Row]:
    economies = [
        {"preset": SharedOptions.pick(c).preset} | parameters_of(c).as_dict() for c in cases
    ]
    for name, setting in ({"preset": PRESET} | Parameters.declared()).items():
        values = [economy[name] for economy in economies]
        follows = name in FOLLOWS and values == [economy[FOLLOWS[name]] for economy in economies]
        if len(set(values)) > 1 and not follows:
            yield _row(", ".join(filter(None, [setting.label, setting.symbol])), setting, values)


def _companion_rows(cases: Sequence[Mapping[str, Any]], group: type[Settings]) -> Iterator[Row]:
    economies = [group.pick(case).as_dict() for case in cases]
    for name, setting in group.declared().items():
        if len(set(values := [economy[name] for economy in economies])) > 1:
            yield _row(setting.label, setting, values)


def differences(
    values: Mapping[str, Any], pins: Sequence[Pin], companion: type[Settings] | None = None
) -> Table:
    cases = [values, *(pin.within(values) for pin in pins)]
    rows = list(_companion_rows(cases, companion) if companion else _credit_rows(cases))
    return Table(
        id="differences",
        title="What differs between the scenarios" if rows else "The scenarios are all the same",
        columns=["Parameter", "Current", *(pin.name for pin in pins)],
        rows=rows,
        caption="Pinned scenarios are drawn on the charts. Titles, captions and other tables "
        "describe the current economy.",
    )
