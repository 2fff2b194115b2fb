"""What it takes to be a page."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from components.blocks import Block
from engine.settings import Settings
from engine.study import Study

Blocks = Iterable[Block]


@dataclass(frozen=True, kw_only=True)
class Page:
    """`blocks` yields the page from the top. What it has yielded is shown while it solves more.

    A block that is yielded again replaces the earlier one with its id.
    """

    path: str
    name: str
    summary: str
    blocks: Callable[[Study], Blocks]
    options: tuple[type[Settings], ...] = ()
    shortcuts: Mapping[str, Mapping[str, object]] = field(default_factory=dict)
    """Buttons beside the options: each label, and the settings that it changes."""
    slow: bool = False
    """It takes many solves, so it waits in a lane of its own and cannot hold up the sliders."""
    instant: bool = False
    """It solves nothing, so it skips the queue, and follows θ while the slider is dragged."""
