"""What a worker is given to do, and how it keeps in touch while it does it.

A task is a function of a `Channel`. It may travel to another process or machine, so it must be
picklable, and its result small.
"""

import pickle
import traceback
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import AbstractContextManager
from typing import Any, NamedTuple, Protocol

from engine.base.errors import InvalidInput
from engine.solver.kernels.threads import one_thread
from engine.version import ENGINE_VERSION

SAME_RELEASE = "Install the same release of credit-cycles on every machine, and restart them all."
KEPT_DYING = "Several workers in turn died on the same task. They may be short of memory."


class Dropped(Exception):
    """The work is no longer wanted."""


class WorkersFailed(InvalidInput):
    """The workers are at fault, and not the task's settings."""


class News(NamedTuple):
    """What a task says about itself."""

    doing: str = "Starting"
    share: float = 0.0
    draft: Any = None
    """A partial result, if there is a new one. A later draft compares as greater."""
    shown: bool = False
    """Its drafts hold the part that is urgent, such as a page's first chart."""
    at_a_break: bool = False
    """All that it has done is stored, so it would lose little by starting again later."""


Hear = Callable[[News], None]


class Channel(NamedTuple):
    tell: Hear
    is_stopped: Callable[[], bool]
    is_crowded: Callable[[], bool] = bool
    """Whether its machine has a task for every core, so that each does best to keep to one."""

    def check(self, *progress: object) -> None:
        """Raises `Dropped` if the task has been stopped. It can stand for a study's `report`."""
        if self.is_stopped():
            raise Dropped

    def between_kernels(self, *, alone: bool = False) -> AbstractContextManager[None]:
        """A context in which the task checks before each kernel. `alone` keeps it to one core."""

        def checked() -> bool:
            self.check()
            return alone or self.is_crowded()

        return one_thread(when=checked)


Task = Callable[[Channel], Any]


class Workers(Protocol):
    """Somewhere to run tasks."""

    size: int
    """How many can run at once."""
    trouble: str
    """Why none can run at present, if that is so."""

    def run(self, task: Task, hear: Hear, stop: Future[None], priority: int) -> Any:
        """The result of `task`, which raises `Dropped` soon after `stop` is done."""

    def close(self) -> None: ...


def carry_out(task: Task, channel: Channel) -> Any:
    """Run `task` in this thread. If it is stopped, it ends before its next kernel."""
    channel.check()
    with channel.between_kernels():
        return task(channel)


def pack(task: Task) -> bytes:
    return pickle.dumps((ENGINE_VERSION, pickle.dumps(task)))


def answer(packed: bytes, channel: Channel) -> bytes:
    """Run a packed task on a worker, which may have been started from another release."""
    version, task = pickle.loads(packed)
    try:
        if version != ENGINE_VERSION:
            raise WorkersFailed(
                f"A worker runs engine {ENGINE_VERSION}, and this program {version}. {SAME_RELEASE}"
            )
        outcome = carry_out(pickle.loads(task), channel)
    except (Dropped, WorkersFailed) as error:
        outcome = error
    except InvalidInput as problem:  # some of its subclasses cannot be unpickled
        outcome = InvalidInput(str(problem), *problem.names)
    except Exception:
        outcome = RuntimeError(f"A task failed on its worker.\n{traceback.format_exc()}")
    return pickle.dumps(outcome)


def unpack(answered: bytes) -> Any:
    """Return or raise what the task did."""
    if isinstance(outcome := pickle.loads(answered), Exception):
        raise outcome
    return outcome
