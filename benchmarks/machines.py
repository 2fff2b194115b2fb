"""Real processes on loopback, for benchmarks and tests: the server, and a Dask cluster."""

import contextlib
import importlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, Self

import psutil

from cache.disk import DiskStore

ROOT = Path(__file__).parents[1]

_HUNG = 180  # seconds
_SAMPLE_SECONDS = 0.05
_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def until(condition: Callable[[], Any]) -> Any:
    deadline = time.monotonic() + _HUNG
    while not (found := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError
        time.sleep(0.05)
    return found


@contextlib.contextmanager
def server(
    stored: DiskStore | None = None, *words: str
) -> Iterator[tuple[psutil.Process, int, Path]]:
    """`credit-cycles serve`: its process, its port and its log.

    Its cache is empty, or a copy of `stored`, so that new settings are new in every run.
    """
    command = [sys.executable, str(ROOT / "app.py"), "--no-browser", "--port=0", *words]
    with tempfile.TemporaryDirectory() as folder, (log := Path(folder, "log")).open("w") as errors:
        if stored:
            shutil.copytree(stored.folder, DiskStore(Path(folder)).folder)
        environment = os.environ | {"CREDIT_CYCLES_CACHE": folder, "CREDIT_CYCLES_PREFIX": ""}
        with subprocess.Popen(
            command, env=environment, stdout=subprocess.PIPE, stderr=errors, text=True
        ) as process:
            try:
                if not (
                    process.stdout and (port := re.search(r":(\d+)/", next(process.stdout, "")))
                ):
                    sys.exit(f"The server did not start.\n{log.read_text()}")
                yield psutil.Process(process.pid), int(port[1]), log
            finally:
                process.terminate()


def family(process: psutil.Process) -> list[psutil.Process]:
    return [process, *process.children()]


class Watch:
    """The resident memory of a process and its children, in MB, and the most that was sampled.

    On Linux, the libraries that they share are counted once.
    """

    def __init__(self, process: psutil.Process) -> None:
        self._process, self._done = process, threading.Event()
        self.now = self.peak = 0.0

    def __enter__(self) -> Self:
        threading.Thread(target=self._sample, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()

    def _sample(self) -> None:
        while not self._done.is_set():
            with contextlib.suppress(psutil.Error):  # one of them has just ended
                processes = family(self._process)  # which is slow to find, so it is used for long
                for _ in range(10):
                    found = [one.memory_info() for one in processes]
                    shared = [getattr(one, "shared", 0) for one in found]
                    self.now = (sum(one.rss for one in found) - sum(shared) + max(shared)) / 1e6
                    self.peak = max(self.peak, self.now)
                    time.sleep(_SAMPLE_SECONDS)


class Machines(contextlib.ExitStack):
    """A Dask scheduler and its workers, which end with the block."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.folder, self.workers = folder, dict[int, subprocess.Popen[bytes]]()

    def start(self, source: Path = ROOT, port: int = 0) -> Self:
        (file := self.folder / "scheduler.json").unlink(missing_ok=True)
        words = ["scheduler", "--port", str(port), "--scheduler-file", str(file)]
        self.scheduler = self._dask(*words, source=source)
        until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        self.address = json.loads(file.read_text())["address"]
        client = importlib.import_module("distributed").Client(self.address, set_as_default=False)
        self.client = self.enter_context(client)
        return self

    def add_workers(self, count: int, source: Path = ROOT) -> None:
        """Each has one core, and they share their machine's cache. No nanny restarts one."""
        wanted = len(self.client.nthreads()) + count
        words = ["worker", self.address, "--no-nanny", "--nthreads", "1"]
        started = [self._dask(*words, source=source) for _ in range(count)]
        self.workers |= {worker.pid: worker for worker in started}
        until(lambda: len(self.client.nthreads()) == wanted)

    def _dask(self, *words: str, source: Path) -> subprocess.Popen[bytes]:
        environment = {
            "PYTHONPATH": str(source),
            "DASK_TEMPORARY_DIRECTORY": str(self.folder),
            "CREDIT_CYCLES_CACHE": str(self.folder / "cache of the workers"),
            "CREDIT_CYCLES_THREADS": "1",
            "OPENBLAS_NUM_THREADS": "1",
        }
        process = subprocess.Popen(
            [sys.executable, "-m", "dask", *words, *_LOOPBACK],
            cwd=self.folder,
            env=os.environ | environment,
            stderr=subprocess.DEVNULL,
        )
        self.enter_context(process)
        self.callback(process.kill)
        return process
