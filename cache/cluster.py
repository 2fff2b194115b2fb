"""Workers on a Dask cluster. Dask orders and cancels their tasks, and replaces a lost worker's."""

import contextlib
import importlib
import logging
import pickle
import re
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from functools import partial
from typing import Any

from cache.tasks import (
    KEPT_DYING,
    SAME_RELEASE,
    Channel,
    Dropped,
    Hear,
    News,
    Task,
    WorkersFailed,
    answer,
    pack,
    unpack,
)
from engine.base.errors import InvalidInput, quoted
from engine.base.mapping import Result
from engine.version import ENGINE_VERSION

CONNECT_SECONDS = 5.0
SILENT_SECONDS = 5.0
"""How long a scheduler may leave a simple question unanswered."""
FIRST_WORKER_SECONDS = 5.0
REPLACEMENT_SECONDS = 60.0
"""How long a command that has lost all its workers waits for another."""

_POLL_SECONDS = 1.0
_TOPIC = "credit-cycles"  # one for all, since the scheduler keeps each topic's last events for good
_ADDRESS = re.compile(r"((tcp|tls)://)?([\w.-]+|\[[0-9a-fA-F:.]+\]):(?P<port>[0-9]{1,5})")
_AWAY = (
    "The cluster that solves the model {}. Stored pages still work, and this one will be drawn "
    "when the cluster is back."
)


def _engine_version() -> str:
    return ENGINE_VERSION


def _on_a_worker(key: str, packed: bytes) -> bytes:
    """Dask cannot interrupt a task that it has cancelled, so the task looks at its own state."""
    worker = importlib.import_module("distributed").get_worker()

    def is_stopped() -> bool:
        return getattr(worker.state.tasks.get(key), "state", "") != "executing"

    def tell(news: News) -> None:
        worker.log_event(_TOPIC, (key, pickle.dumps(news)))

    return answer(packed, Channel(tell, is_stopped))


def _started(call: Callable[[], Result]) -> Future[Result]:
    """`call`, in a thread that can be abandoned.

    Dask's `timeout` covers only connecting. Its other calls wait for ever on a frozen scheduler.
    """
    future: Future[Result] = Future()

    def carry_out() -> None:
        try:
            future.set_result(call())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=carry_out, daemon=True).start()
    return future


class Cluster:
    """Raises InvalidInput unless the scheduler answers, and has workers with this engine.

    If the cluster goes away later, a `patient` one says so in `trouble`, and waits for its return.
    """

    def __init__(self, address: str, *, patient: bool = False) -> None:
        if not (found := _ADDRESS.fullmatch(address)) or not 0 < int(found["port"]) < 2**16:
            raise InvalidInput(
                f"A scheduler's address looks like tcp://HOST:8786, not {quoted(address)}."
            )
        try:
            self._dask = importlib.import_module("distributed")
        except ImportError:
            raise InvalidInput(
                "--scheduler needs Dask, which is not installed. It is this package's extra "
                '`dask`: in the project\'s folder, run `pip install ".[dask]"`.'
            ) from None
        # Dask logs a traceback for each failure that is explained here in a sentence.
        for name in ("distributed", "distributed.client"):
            logging.getLogger(name).setLevel(logging.CRITICAL + 1)
        self._address, self._patient, self._lock = address, patient, threading.Lock()
        self._client: Any = None
        self._listeners: dict[str, Hear] = {}
        self.size, self.trouble, self._seen = 1, "", 0.0
        try:
            self._check(self._connected())
        except BaseException:
            self.close()
            raise

    def run(self, task: Task, hear: Hear, stop: Future[None], priority: int) -> Any:
        packed = pack(task)
        while not stop.done():
            try:
                answered = self._attempt(self._connected(), packed, hear, stop, priority)
            except self._dask.KilledWorker:
                raise WorkersFailed(KEPT_DYING) from None
            except WorkersFailed as failure:
                if not self._patient:
                    raise
                if not self.trouble:
                    logging.getLogger(__name__).warning("%s", failure)
                self.trouble = _AWAY.format("cannot be reached")
                wait([stop], _POLL_SECONDS)
            else:
                return unpack(answered)
        raise Dropped

    def close(self) -> None:
        if client := self._client:
            self._client = None
            wait([_started(lambda: client.close(timeout=_POLL_SECONDS))], 2 * _POLL_SECONDS)

    def _connected(self) -> Any:
        with self._lock:
            if self._client and self._client.status == "running":
                return self._client
            self.close()
            try:
                client = self._dask.Client(
                    self._address, timeout=CONNECT_SECONDS, set_as_default=False
                )
            except (OSError, TypeError) as error:  # the latter for TLS without certificates
                raise WorkersFailed(
                    f"Cannot reach a Dask scheduler at {self._address} ({error}). Is "
                    "`dask scheduler` running there?"
                ) from None
            client.subscribe_topic(_TOPIC, self._on_event)
            self._client = client
            return client

    def _on_event(self, event: tuple[float, tuple[str, bytes]]) -> None:
        _, (key, news) = event
        if hear := self._listeners.get(key):
            hear(pickle.loads(news))

    def _attempt(
        self, client: Any, packed: bytes, hear: Hear, stop: Future[None], priority: int
    ) -> bytes:
        key, began = f"credit-cycles-{uuid.uuid4().hex}", time.monotonic()
        with self._explained(client):
            future = client.submit(partial(_on_a_worker, key, packed), key=key, priority=priority)
            try:
                self._listeners[key], answered = hear, _started(future.result)
                while True:
                    if time.monotonic() - self._seen >= _POLL_SECONDS:
                        self._watch(client, began)
                    if wait([answered, stop], _POLL_SECONDS, FIRST_COMPLETED).done:
                        break
                if not answered.done():
                    raise Dropped
                return answered.result()
            finally:
                del self._listeners[key]
                future.release()  # which cancels it, if it has not finished

    def _watch(self, client: Any, began: float) -> None:
        self.trouble = "" if self._has_workers(client) else _AWAY.format("has no workers")
        if not self._patient and time.monotonic() - max(self._seen, began) > REPLACEMENT_SECONDS:
            raise WorkersFailed(
                f"The scheduler at {self._address} has lost all its workers, and none has joined "
                f"in {REPLACEMENT_SECONDS:g} seconds."
            )

    def _has_workers(self, client: Any) -> bool:
        if not wait([asked := _started(client.nthreads)], SILENT_SECONDS).done:
            raise WorkersFailed(
                f"The scheduler at {self._address} has been silent for {SILENT_SECONDS:g} seconds."
            )
        if threads := sum(asked.result().values()):
            self.size, self._seen = threads, time.monotonic()
        return bool(threads)

    def _check(self, client: Any) -> None:
        def watched(call: Callable[[], Result]) -> Result:
            asked = _started(call)
            while not wait([asked], _POLL_SECONDS).done:
                self._has_workers(client)
            return asked.result()

        with self._explained(client):
            deadline = time.monotonic() + FIRST_WORKER_SECONDS
            while not self._has_workers(client):
                if time.monotonic() > deadline:
                    raise WorkersFailed(
                        f"The scheduler at {self._address} has no workers. Start one with "
                        f"`dask worker {self._address}`."
                    )
                time.sleep(0.1)
            try:  # it unpacks each task, so it needs the package too
                watched(lambda: client.run_on_scheduler(_engine_version))
            except ImportError as error:
                raise WorkersFailed(
                    f"The scheduler at {self._address} cannot load the engine ({error}). Install "
                    "credit-cycles there too, and restart it."
                ) from None
            versions = watched(lambda: client.run(_engine_version, on_error="return"))
        for worker, version in versions.items():
            if isinstance(version, OSError):  # it has just died, and the scheduler will notice
                continue
            if isinstance(version, Exception):
                raise WorkersFailed(
                    f"The worker at {worker} cannot load the engine ({version}). {SAME_RELEASE}"
                )
            if version != ENGINE_VERSION:
                raise WorkersFailed(
                    f"The worker at {worker} runs engine {version}, and this program "
                    f"{ENGINE_VERSION}. {SAME_RELEASE}"
                )

    @contextlib.contextmanager
    def _explained(self, client: Any) -> Iterator[None]:
        try:
            yield
        except (WorkersFailed, Dropped):
            raise
        except Exception as error:
            if isinstance(error, CancelledError | OSError) or client.status != "running":
                raise WorkersFailed(f"Lost the scheduler at {self._address}.") from None
            raise
