"""One control for each kind of setting. `assets/js/controls` ties them to the link."""

from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from components.drawing.render import attributes, shortcut
from engine.base.settings import AUTOMATIC, Automatic, Choice, Number, Setting

_MOST_BUTTONS = 3


def control(name: str, setting: Setting, likely: tuple[float, float] | None = None) -> Component:
    """A control starts empty, and the browser fills it from the link. `likely` is shaded."""
    symbol = [html.I([setting.symbol[0], html.Sub(setting.symbol[1:])])] if setting.symbol else []
    name_parts: list[str | Component] = [setting.label, *symbol]
    tip = setting.meaning
    if origin := setting.provenance:
        tags = (origin.status, "changed")  # the second stands in once the default is left
        name_parts += [html.Small(tag, className=f"provenance {tag}") for tag in tags]
        tip += f" The default is {origin.status}. {origin.note}"
    title = html.Span(name_parts, className="name")
    if isinstance(setting, Choice):
        form, parts = "choice", [title, _choice(name, setting)]
    elif isinstance(setting, Automatic):
        named = attributes(aria_label=f"{setting.label}, automatic")
        unset = shortcut(AUTOMATIC, {name: None}, **named)
        form = "number automatic"
        parts = [title, unset, _text(name, setting), _track(name, setting, likely)]
    elif isinstance(setting, Number):
        form, parts = "number", [title, _text(name, setting), _track(name, setting, likely)]
    else:
        form, parts = "text", [title, _text(name, setting)]
    return html.Div(
        [*parts, html.Span(tip, className="tip", role="tooltip")],
        className=f"control {form}",
        role="group",
        **attributes(data_name=name, aria_label=setting.label),
    )


def _id(form: str, name: str) -> dict[str, Any]:
    return {"form": form, "name": name}


def _track(name: str, setting: Number, likely: tuple[float, float] | None) -> Component:
    parts = [_slider(name, setting)]
    if likely:
        low, high = ((end - setting.low) / (setting.high - setting.low) for end in likely)
        style = {"--from": f"{max(low, 0):.3f}", "--to": f"{min(high, 1):.3f}"}
        parts.append(html.Span(className="likely", style=style))
    return html.Div(parts, className="track")


def _slider(name: str, setting: Number) -> Component:
    return dmc.Slider(
        id=_id("slider", name),
        min=setting.low,
        max=setting.last_position,
        step=setting.step,
        value=setting.low,
        thumbLabel=setting.label,
        showLabelOnHover=False,
        thumbSize=18,
        size="sm",
        classNames={part: f"slider-{part}" for part in ("root", "track", "bar", "thumb", "mark")},
    )


def _text(name: str, setting: Setting) -> Component:
    """Text, not a number box: those round a preset's value, and swallow invalid ones unseen."""
    label = attributes(aria_label=f"{setting.label}, typed")
    return dmc.TextInput(
        id=_id("text", name),
        value="",
        debounce=True,
        size="xs",
        classNames={"input": "box"},
        **label,
    )


def _choice(name: str, setting: Choice) -> Component:
    options: Any = [{"value": value, "label": label} for value, label in setting.options.items()]
    if len(options) <= _MOST_BUTTONS:
        names = {"root": "radio"} | {part: f"radio-{part}" for part in ("body", "inner", "label")}
        buttons = [dmc.Radio(**option, classNames=names) for option in options]
        radios = html.Div(buttons, className="segments")
        return dmc.RadioGroup(radios, id=_id("choice", name), name=name)
    label = attributes(aria_label=setting.label)
    return dmc.Select(
        id=_id("choice", name),
        data=options,
        allowDeselect=False,
        classNames={"input": "select"},
        **label,
    )
