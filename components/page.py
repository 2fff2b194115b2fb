"""What it takes to be a page."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from dash import Dash
from dash.development.base_component import Component

from components.drawing.blocks import Block, Chart
from engine.base.caveats import Kind
from engine.base.settings import Settings
from engine.companions.provenance import Companion
from engine.experiments.catalogue import EXPERIMENTS, stages_of
from engine.experiments.memory import Memory
from engine.experiments.study import Setup, Study

Blocks = Iterable[Block]

MEASURED = Memory()
"""What the experiments of this process's pages remember, from one request to the next."""


def provisional(*charts: Chart, until: object = None) -> list[Chart]:
    """`charts`, marked as lacking the economies that they are compared with.

    `until` is the part of a result that they wait for. Once it is there, they are not marked.
    """
    return [chart.but(provisional=not until) for chart in charts]


@dataclass(frozen=True)
class Tool:
    """A part of a page with its own callbacks, such as an upload. It acts by changing the link."""

    layout: Callable[[], Component]
    connect: Callable[[Dash], None] = lambda app: None


@dataclass(frozen=True, kw_only=True)
class Page:
    """A page draws the result of one `experiment`, and draws it anew at each of its stages.

    `draw` is given the settings and the result so far, and has no means to solve anything. A chart
    is `provisional` until it has its benchmark, and a band may be added to it later still.
    """

    path: str
    name: str
    summary: str
    experiment: Callable[[Study], Any] = lambda study: None
    draw: Callable[[Setup, Any], Blocks] = lambda setup, found: ()
    explains: tuple[Kind, ...] = ()
    """The kinds of caveat that the page puts in its own words, and so not among its warnings."""
    blocks: Callable[[Study], Blocks] | None = None
    """In place of those, for a page with no experiment of its own, such as a lesson.

    A block that is yielded again replaces the earlier one with its id.
    """
    options: tuple[type[Settings], ...] = ()
    leads: bool = False
    """Its first chart's title is the page's headline, and its options go under that chart."""
    shortcuts: Mapping[str, Mapping[str, object]] = field(default_factory=dict)
    """Buttons beside the options: each label, and the settings that it changes."""
    slow: bool = False
    """It costs more than a solve, so it never takes the last worker from the sliders."""
    slow_with: str = ""
    """The setting without which it is quick after all."""
    instant: bool = False
    """It solves nothing, so it skips the queue."""
    hidden: tuple[type[Settings], ...] = ()
    """Options with no controls, beyond those that the catalogue lists for its experiment."""
    tool: Tool | None = None
    compares: Literal["", "pins", "what-ifs and pins"] = "what-ifs and pins"
    """Which other economies are drawn: those that are pinned, and the one before a what-if."""
    compares_at: Callable[[Mapping[str, object]], bool] = lambda values: True
    """False at settings where a pinned economy would give an answer away."""
    levers: Literal["", "policy", "beliefs"] = ""
    """What the page is about, whose controls are then open in the panel and when presenting."""
    charts: Callable[[Setup], Iterable[str]] = lambda setup: ()
    """The ids of the charts that a lesson may take from it, so that one is checked unsolved."""

    @property
    def command(self) -> str:
        """The name under which `credit-cycles run` prints this page's result, if it does."""
        return next((name for name, one in EXPERIMENTS.items() if one.run is self.experiment), "")

    @property
    def companion(self) -> type[Companion] | None:
        """The parameters of an economy of its own, which take the credit model's place."""
        return EXPERIMENTS[self.command].companion if self.command else None

    @cached_property
    def settings(self) -> tuple[type[Settings], ...]:
        """Every group of settings that it reads, beyond those of the credit model."""
        listed = EXPERIMENTS[self.command].own_settings if self.command else ()
        return tuple(dict.fromkeys((*listed, *self.options, *self.hidden)))

    @property
    def draws_what_ifs(self) -> bool:
        return self.compares == "what-ifs and pins"

    def drafts(self, study: Study) -> Iterator[list[Block]]:
        """The whole page, each time that there is more of it. `study` collects its warnings."""
        if self.blocks:
            by_id: dict[str, Block] = {}
            for block in self.blocks(study):
                by_id[block.id] = block
                yield list(by_id.values())
            return
        study.memory, setup = MEASURED, Setup(study.values)
        study.explain(*self.explains)
        for found in stages_of(self.experiment, study):
            yield list(self.draw(setup, found))

    def is_compared(self, values: Mapping[str, object]) -> bool:
        return bool(self.compares) and self.compares_at(values)

    def is_slow(self, values: Mapping[str, object]) -> bool:
        return self.slow and (not self.slow_with or bool(values.get(self.slow_with)))
