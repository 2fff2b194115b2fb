"""The shapes that most pages are made of: lines against a benchmark, and three kinds of note."""

from collections.abc import Iterable
from typing import Any

from components.drawing.blocks import Form, Prose, Series
from components.drawing.naming import current_label, rational_label
from components.drawing.theme import Role
from engine.experiments.study import Setup

Numbers = Iterable[Any]


def plotted(
    name: str, role: Role, x: Numbers, y: Numbers, form: Form = "line", **more: Any
) -> Series:
    """The series of `y` against `x`, in the colour and style of its `role`."""
    return Series(name=name, role=role, x=x, y=y, form=form, **more)


def against_benchmark(
    setup: Setup, x: Numbers, current: Numbers, *rational: Numbers, form: Form = "line"
) -> list[Series]:
    """The current economy's series and then, if it has been solved, the rational benchmark's."""
    benchmark = [plotted(rational_label(setup), "rational", x, y, form) for y in rational]
    return [plotted(current_label(setup), "current", x, current, form), *benchmark]


def note(id: str, title: str, *paragraphs: str, **more: Any) -> Prose:
    """Words under a heading, across the page. An empty paragraph is left out."""
    return Prose(id=id, title=title, paragraphs=[*filter(None, paragraphs)], **more)


def aside(title: str, *paragraphs: str, id: str = "why", **more: Any) -> Prose:
    """A note that stands beside a finding and gives its reason."""
    return note(id, title, *paragraphs, width="third", **more)


def method(title: str, *paragraphs: str, id: str = "method", **more: Any) -> Prose:
    """A note that is folded away under "How this is measured"."""
    return note(id, title, *paragraphs, region="method", **more)
