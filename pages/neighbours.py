"""While nobody waits, prepare the stops on either side of the slider that was last moved."""

import contextlib
import logging
import math
import threading
from collections.abc import Iterator, Sequence
from typing import Any

from cache.pool import Dropped
from engine.errors import InvalidInput
from engine.parameters import Parameters
from engine.settings import Count, Number, Settings
from engine.study import parameters_of
from pages.links import Wish
from pages.views import Views

REST = 0.4
"""Seconds to wait after an answer, so that a browser on this machine can draw it first."""

_LARGEST = 2 * Parameters().n_states  # beyond which a guess costs too much

_log = logging.getLogger(__name__)


def neighbours(
    values: dict[str, Any], moved: Sequence[str], companion: type[Settings] | None = None
) -> Iterator[dict[str, Any]]:
    """`values` with the parameters in `moved`, or else the first, at the next stop up and down."""
    parameters = companion.pick(values) if companion else parameters_of(values)
    if isinstance(parameters, Parameters) and parameters.n_states > _LARGEST:
        return
    sliders = {
        name: setting
        for name, setting in parameters.declared().items()
        if isinstance(setting, Number) and not isinstance(setting, Count)
    }
    names = [name for name in moved if name in sliders] or list(sliders)[:1]
    setting = sliders[names[0]]
    position = round((parameters.as_dict()[names[0]] - setting.low) / setting.step, 6)
    for stop in (math.floor(position) + 1, math.ceil(position) - 1):
        if setting.low <= (value := round(setting.low + stop * setting.step, 8)) <= setting.high:
            yield values | dict.fromkeys(names, value)


class Neighbours:
    """One thread, which knows only the latest answer."""

    def __init__(self, views: Views) -> None:
        self._views, self._news = views, threading.Condition()
        self._latest: tuple[str, str, Sequence[str]] | None = None
        self._working = False

    def after(self, path: str, query: str, moved: Sequence[str]) -> None:
        """This link has just been answered."""
        with self._news:
            self._latest = (path, query, moved)
            if not self._working:
                self._working = True
                threading.Thread(target=self._work, name="neighbours", daemon=True).start()
            self._news.notify()

    def _next(self) -> tuple[str, str, Sequence[str]] | None:
        with self._news:
            while self._news.wait(REST):  # until answers stop coming
                pass
            latest, self._latest = self._latest, None
            self._working = latest is not None
            return latest

    def _work(self) -> None:
        while latest := self._next():
            path, query, moved = latest
            try:
                wish = Wish.read(path, query)
                if wish.page.slow or wish.page.instant:
                    continue
                for values in neighbours(wish.values, moved, wish.page.companion):
                    with contextlib.suppress(InvalidInput):
                        self._views.store_if_idle(wish.page, values)
            except Dropped:
                pass
            except Exception:  # a user who goes there will be told
                _log.debug("Could not prepare the neighbours of %s", path, exc_info=True)
