"""While nobody waits, prepare what the last user is likely to ask for next."""

import contextlib
import logging
import math
import threading
import time
from collections.abc import Iterator, Sequence
from typing import Any

from cache.tasks import Dropped
from components.controls.panel import WHO_OVERREACTS
from engine.base.errors import InvalidInput
from engine.base.settings import Count, Number, Settings
from engine.experiments.study import parameters_of
from engine.model.parameters import Parameters
from pages.server.live import Views
from pages.server.requests import PageRequest

REST = 0.4
"""Seconds to wait after an answer, so that a browser on this machine can draw it first."""

UNUSED = 60.0
"""Seconds without a question from any tab, after which guessing stops. This may be a laptop."""

_LARGEST = 2  # times the usual grid, beyond which a guess costs too much

_log = logging.getLogger(__name__)

Values = dict[str, Any]


def neighbours(values: Values, moved: Sequence[str], economy: Settings) -> Iterator[Values]:
    """`values` with the parameters in `moved`, or else the first, at the next stop up and down."""
    sliders = {
        name: setting
        for name, setting in economy.declared().items()
        if isinstance(setting, Number) and not isinstance(setting, Count)
    }
    names = [name for name in moved if name in sliders] or list(sliders)[:1]
    setting = sliders[names[0]]
    value = economy.as_dict()[names[0]]
    if isinstance(economy, Parameters):
        value = economy.in_force(names[0])
    value = setting.last_position if value is None else value
    position = round((value - setting.low) / setting.step, 6)
    for stop in (math.floor(position) + 1, math.ceil(position) - 1):
        if 0 <= stop < len(setting.stops):
            yield values | dict.fromkeys(names, setting.stops[stop])


def guesses(
    values: Values, moved: Sequence[str], companion: type[Settings] | None = None
) -> Iterator[Values]:
    """The likeliest first: the neighbours, each choice of who overreacts, and every stop of θ."""
    economy = companion.pick(values) if companion else parameters_of(values)
    if not isinstance(economy, Parameters):
        yield from neighbours(values, moved, economy)
    elif economy.grid_size <= _LARGEST:
        yield from neighbours(values, moved, economy)
        for changes in WHO_OVERREACTS.values():
            yield {name: value for name, value in (values | changes).items() if value is not None}
        theta = Parameters.declared()["theta"]
        assert isinstance(theta, Number)
        for stop in sorted(theta.stops, key=lambda stop: abs(stop - economy.theta)):
            yield values | {"theta": stop}


class Neighbours:
    """One lasting thread, which knows only the latest answer.

    It starts with the first answer, since a host may fork the process before then.
    """

    def __init__(self, views: Views) -> None:
        self._views, self._news = views, threading.Condition()
        self._latest: tuple[str, str, Sequence[str]] | None = None
        self._thread: threading.Thread | None = None
        self._used = self._answered = -math.inf
        self.idle = threading.Event()
        """Set while there is nothing left to guess."""
        self.idle.set()

    def note_use(self) -> None:
        """A tab has asked for something."""
        self._used = time.monotonic()

    def after(self, path: str, query: str, moved: Sequence[str]) -> None:
        """This link has just been answered."""
        with self._news:
            if self._latest is None:  # or it is resting already, and need not be woken
                self._news.notify()
            self._latest = (path, query, moved)
            self._used = self._answered = time.monotonic()
            self.idle.clear()
            if not (self._thread and self._thread.is_alive()):
                self._thread = threading.Thread(target=self._work, name="neighbours", daemon=True)
                self._thread.start()

    def _next(self) -> tuple[str, str, Sequence[str]]:
        with self._news:
            while self._latest is None:
                self.idle.set()
                self._news.wait()
            while (rest := self._answered + REST - time.monotonic()) > 0:  # answers keep coming
                self._news.wait(rest)
            latest, self._latest = self._latest, None
            return latest

    def _work(self) -> None:
        while True:
            latest = self._next()
            try:
                self._prepare(*latest)
            except Dropped:
                pass
            except Exception:  # a user who goes there will be told
                _log.debug("Could not prepare what follows %s", latest[0], exc_info=True)

    def _prepare(self, path: str, query: str, moved: Sequence[str]) -> None:
        asked = PageRequest.read(path, query)
        if not (asked.page.slow or asked.page.instant):
            for values in guesses(asked.values, moved, asked.page.companion):
                if self._outdated():
                    return
                with contextlib.suppress(InvalidInput):
                    self._views.guess(asked.page, values, self._outdated)

    def _outdated(self) -> bool:
        return self._latest is not None or time.monotonic() - self._used > UNUSED
