"""The experiments and their settings as help text, taken from their declarations."""

import textwrap
from collections.abc import Iterator

from engine.base.settings import Settings
from engine.experiments.catalogue import EXPERIMENTS
from engine.experiments.study import SharedOptions
from engine.model.parameters import Parameters

_WIDTH, _MARGIN = 79, 22


def describe_experiments() -> str:
    sections = {
        "experiments": [_entry(name, found.summary) for name, found in EXPERIMENTS.items()],
        "settings of the credit model's experiments": list(_settings(SharedOptions)),
        "parameters (defaults come from the preset; the four beliefs follow theta)": list(
            _settings(Parameters, defaults=False)
        ),
    }
    for name, experiment in EXPERIMENTS.items():
        if entries := [entry for group in experiment.own_settings for entry in _settings(group)]:
            sections[f"settings of {name}"] = entries
    return "\n\n".join("\n".join([f"{title}:", *entries]) for title, entries in sections.items())


def _settings(group: type[Settings], *, defaults: bool = True) -> Iterator[str]:
    for name, setting in group.declared().items():
        text = f"{setting.label}: {setting.allowed}"
        if defaults and (default := group.defaults()[name]) is not None:
            items = default if isinstance(default, tuple) else [default]
            text += f" (default: {','.join(map(str, items))})"
        origin = f" The default is {setting.provenance.status}." if setting.provenance else ""
        yield _entry(name, f"{text}. {setting.meaning}{origin}")


def _entry(name: str, text: str) -> str:
    return textwrap.fill(
        text,
        _WIDTH,
        initial_indent=f"  {name} ".ljust(_MARGIN),
        subsequent_indent=" " * _MARGIN,
        break_on_hyphens=False,
    )
