"""A `Mapper` on a Dask cluster. Dask itself gives a lost worker's tasks to the others."""

import contextlib
import functools
import importlib
import logging
import re
import threading
import time
import uuid
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Future, wait
from typing import Any

from cache.mappers import in_order
from engine.base.errors import InvalidInput, quoted
from engine.base.mapping import Item, Mapper, Result
from engine.version import ENGINE_VERSION

CONNECT_SECONDS = 5.0
SILENT_SECONDS = 5.0
"""How long a scheduler may leave a simple question unanswered."""
FIRST_WORKER_SECONDS = 5.0
REPLACEMENT_SECONDS = 60.0
"""How long a job that has lost all its workers waits for another."""

_POLL_SECONDS = 1.0
_AHEAD = 3  # tasks for each of the cluster's threads
_ADDRESS = re.compile(r"((tcp|tls)://)?([\w.-]+|\[[0-9a-fA-F:.]+\]):(?P<port>[0-9]{1,5})")
_REMEDY = "Install the same release of credit-cycles on every machine, and restart the workers."


def _engine_version() -> str:
    return ENGINE_VERSION


def _checked(version: str, function: Callable[[Item], Result], item: Item) -> Result:
    """Runs on a worker, which may have joined after the first check."""
    if version != ENGINE_VERSION:
        raise InvalidInput(
            f"A worker runs engine {ENGINE_VERSION}, and this machine {version}. {_REMEDY}"
        )
    return function(item)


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


class _Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address, self._threads = client, address, 1

    def __call__(
        self, function: Callable[[Item], Result], items: Iterable[Item], /
    ) -> Iterator[Result]:
        def submit(item: Item) -> Any:
            # Dask would search plain arguments for its own keys and tasks.
            task = functools.partial(_checked, ENGINE_VERSION, function, item)
            with self._explained():
                return self._client.submit(task, key=f"credit-cycles-{uuid.uuid4().hex}")

        return in_order(submit, self._collect, items, lambda: _AHEAD * self._threads)

    def check(self) -> None:
        with self._explained():
            deadline = time.monotonic() + FIRST_WORKER_SECONDS
            while not self._has_workers():
                if time.monotonic() > deadline:
                    raise InvalidInput(
                        f"The scheduler at {self._address} has no workers. Start one with "
                        f"`dask worker {self._address}`."
                    )
                time.sleep(0.1)
            try:  # it unpacks each task, so it needs the package too
                self._watched(lambda: self._client.run_on_scheduler(_engine_version))
            except ImportError as error:
                raise InvalidInput(
                    f"The scheduler at {self._address} cannot load the engine ({error}). Install "
                    "credit-cycles there too, and restart it."
                ) from None
            versions = self._watched(lambda: self._client.run(_engine_version, on_error="return"))
        for worker, version in versions.items():
            if isinstance(version, OSError):  # it has just died, and the scheduler will notice
                continue
            if isinstance(version, Exception):
                raise InvalidInput(
                    f"The worker at {worker} cannot load the engine ({version}). {_REMEDY}"
                )
            if version != ENGINE_VERSION:
                raise InvalidInput(
                    f"The worker at {worker} runs engine {version}, and this machine "
                    f"{ENGINE_VERSION}. {_REMEDY}"
                )

    def _has_workers(self) -> bool:
        if not wait([asked := _started(self._client.nthreads)], SILENT_SECONDS).done:
            raise InvalidInput(
                f"The scheduler at {self._address} has been silent for {SILENT_SECONDS:g} seconds."
            )
        threads = sum(asked.result().values())
        self._threads = max(threads, 1)
        return bool(threads)

    def _watched(self, call: Callable[[], Result]) -> Result:
        """The result of `call`, for which we wait as long as the scheduler shows signs of life."""
        asked = _started(call)
        while not wait([asked], _POLL_SECONDS).done:
            self._has_workers()
        return asked.result()

    def _collect(self, future: Any) -> Any:
        with self._explained():
            last_seen = time.monotonic()
            while not future.done():
                with contextlib.suppress(TimeoutError):
                    future.exception(timeout=_POLL_SECONDS)  # waits, and fetches no result
                if self._has_workers():
                    last_seen = time.monotonic()
                elif time.monotonic() - last_seen > REPLACEMENT_SECONDS:
                    raise InvalidInput(
                        f"The scheduler at {self._address} has lost all its workers, and none "
                        f"has joined in {REPLACEMENT_SECONDS:g} seconds."
                    )
            return self._watched(future.result)

    @contextlib.contextmanager
    def _explained(self) -> Iterator[None]:
        from distributed import KilledWorker
        from distributed.comm.core import CommClosedError

        try:
            yield
        except InvalidInput:
            raise
        except KilledWorker:
            raise InvalidInput(
                "Several workers in turn died on the same task. They may be short of memory."
            ) from None
        except Exception as error:
            if isinstance(error, CancelledError | CommClosedError) or (
                self._client.status != "running"
            ):
                raise InvalidInput(f"Lost the scheduler at {self._address}.") from None
            raise


@contextlib.contextmanager
def dask_cluster(address: str) -> Iterator[Mapper]:
    """Raises InvalidInput unless the scheduler answers, and has workers with this engine."""
    if not (found := _ADDRESS.fullmatch(address)) or not 0 < int(found["port"]) < 2**16:
        raise InvalidInput(
            f"A scheduler's address looks like tcp://HOST:8786, not {quoted(address)}."
        )
    try:
        dask = importlib.import_module("distributed")
    except ImportError:
        raise InvalidInput(
            "--scheduler needs Dask, which is not installed. It is this package's extra `dask`: "
            'in the project\'s folder, run `pip install ".[dask]"`.'
        ) from None
    # Dask logs a traceback for each failure that is explained here in a sentence.
    logging.getLogger("distributed").setLevel(logging.CRITICAL + 1)
    try:
        client = dask.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, TypeError) as error:  # the latter for TLS without certificates
        raise InvalidInput(
            f"Cannot reach a Dask scheduler at {address} ({error}). Is `dask scheduler` running "
            "there?"
        ) from None
    try:
        cluster = _Cluster(client, address)
        cluster.check()
        yield cluster
    finally:
        wait([_started(lambda: client.close(timeout=_POLL_SECONDS))], SILENT_SECONDS)
