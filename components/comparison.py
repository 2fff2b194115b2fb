"""Lay pinned scenarios over a view, and say how they differ."""

from collections.abc import Mapping, Sequence
from typing import Any

from components.blocks import Amount, Block, Chart, Series, Table, View
from components.scenarios import Pin
from components.theme import PIN_ROLES, Role
from components.wording import CURRENT_LABELS
from engine.parameters import BELIEFS, PRESET, Parameters
from engine.study import Frame, parameters_of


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
    form = "steps" if series.form == "region" else series.form
    return [series.model_copy(update={"name": name, "role": role, "form": form})]


def with_pins(view: View, pins: Sequence[Pin], pinned: Sequence[View]) -> View:
    """`pinned` holds the same page in each pinned economy."""
    layers = list(zip(pins, PIN_ROLES, pinned, strict=False))

    def overlaid(block: Block) -> Block:
        if not isinstance(block, Chart):
            return block
        more = [series for layer in layers for series in _overlay(block, *layer)]
        return block.model_copy(update={"series": [*block.series, *more]})

    warnings = [
        f"“{pin.name}”: {warning}" for pin, _, other in layers for warning in other.warnings
    ]
    return View(blocks=[*map(overlaid, view.blocks)], warnings=[*view.warnings, *warnings])


def differences(values: Mapping[str, Any], pins: Sequence[Pin]) -> Table:
    cases = [values, *(pin.economy for pin in pins)]
    economies = [parameters_of(case).as_dict() for case in cases]
    presets = [PRESET.options[Frame.pick(case).preset] for case in cases]
    rows: list[list[Amount | str]] = [[PRESET.label, *presets]] if len(set(presets)) > 1 else []
    for name, setting in Parameters.declared().items():
        numbers = [economy[name] for economy in economies]
        follows_theta = name in BELIEFS and numbers == [economy["theta"] for economy in economies]
        if len(set(numbers)) > 1 and not follows_theta:
            label = f"{setting.label}, {setting.symbol}" if setting.symbol else setting.label
            rows.append([label, *(Amount(value=x, text=f"{x:.4g}") for x in numbers)])
    return Table(
        id="differences",
        title="What differs between the scenarios" if rows else "The scenarios are all the same",
        columns=["Parameter", "Current", *(pin.name for pin in pins)],
        rows=rows,
        caption="Pinned scenarios are drawn on the charts. Titles, captions and other tables "
        "describe the current economy.",
    )
