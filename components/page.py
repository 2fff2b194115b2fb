"""What it takes to be a page."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from dash import Dash
from dash.development.base_component import Component

from components.drawing.blocks import Block, Chart
from engine.base.settings import Settings
from engine.companions.provenance import Companion
from engine.experiments.study import Study

Blocks = Iterable[Block]


def provisional(*charts: Chart) -> list[Chart]:
    """`charts`, marked as still lacking the economies that they are compared with."""
    return [chart.model_copy(update={"provisional": True}) for chart in charts]


@dataclass(frozen=True)
class Tool:
    """A part of a page with its own callbacks, such as an upload. It acts by changing the link."""

    layout: Callable[[], Component]
    connect: Callable[[Dash], None] = lambda app: None


@dataclass(frozen=True, kw_only=True)
class Page:
    """`blocks` yields the page from the top. What it has yielded is shown while it solves more.

    A block that is yielded again replaces the earlier one with its id. So a page yields its first
    chart as soon as the current economy is solved, as `provisional` until it has its benchmark. A
    band may be added later still.
    """

    path: str
    name: str
    summary: str
    blocks: Callable[[Study], Blocks]
    options: tuple[type[Settings], ...] = ()
    leads: bool = False
    """Its first chart's title is the page's headline, and its options go under that chart."""
    shortcuts: Mapping[str, Mapping[str, object]] = field(default_factory=dict)
    """Buttons beside the options: each label, and the settings that it changes."""
    slow: bool = False
    """It costs more than a solve, so it waits in a lane of its own, clear of the sliders."""
    slow_with: str = ""
    """The setting without which it is quick after all."""
    instant: bool = False
    """It solves nothing, so it skips the queue."""
    hidden: tuple[type[Settings], ...] = ()
    """Further options, which have no controls."""
    tool: Tool | None = None
    experiment: str = ""
    """The one that gives this page's numbers on the command line."""
    compares: bool = True
    """Whether other economies are drawn: those that are pinned, and the one before a what-if."""
    departs_from_preset: bool = True
    """Not where the charts compare parameters already, or have a before of their own."""
    judges_policy: bool = False
    """The panel then opens the levers. Any other page says in a notice that a policy is set."""
    tries_every_rule: bool = False
    """The panel then offers the strengths of all rules of belief, and not only of those held."""
    charts: tuple[str, ...] = ()
    """The ids of the charts that a lesson may take from it, so that one is checked unsolved."""
    lacks: Callable[[Study], Iterable[str]] = lambda study: ()
    """Those of `charts` that it does not draw at a study's settings. This must solve nothing."""
    compares_at: Callable[[Mapping[str, object]], bool] = lambda values: True
    """False at settings where a pinned economy would give an answer away."""
    companion: type[Companion] | None = None
    """The parameters of an economy of its own, which take the credit model's place."""

    @property
    def settings(self) -> tuple[type[Settings], ...]:
        return (*filter(None, [self.companion]), *self.options, *self.hidden)

    def is_compared(self, values: Mapping[str, object]) -> bool:
        return self.compares and self.compares_at(values)

    def chart_names(self, study: Study) -> list[str]:
        """Those of `charts` that are drawn at the study's settings."""
        return [name for name in self.charts if name not in self.lacks(study)]

    def is_slow(self, values: Mapping[str, object]) -> bool:
        return self.slow and (not self.slow_with or bool(values.get(self.slow_with)))
