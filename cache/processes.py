"""Workers on this machine. Each is a child process that is reached by pipes, and opens no port."""

import contextlib
import itertools
import os
import pickle
import subprocess
import sys
import sysconfig
import threading
from concurrent.futures import Future
from pathlib import Path
from typing import Any

from cache.tasks import (
    KEPT_DYING,
    Channel,
    Dropped,
    Hear,
    Task,
    WorkersFailed,
    carry_out,
    pack,
    unpack,
)
from engine.solver.kernels.threads import thread_count

IDLE_SECONDS = 60.0
"""After which any worker but the last one ends, and so gives its memory back."""

_ATTEMPTS = 3


def _python() -> str:
    """A web server that embeds Python, such as uWSGI, may name itself as the executable."""
    is_python = Path(sys.executable).name.lower().startswith("python")
    return sys.executable if is_python else str(Path(sysconfig.get_path("scripts"), "python3"))


class _Process:
    """This side of the conversation in `worker.py`."""

    def __init__(self) -> None:
        path = os.pathsep.join(str(Path(folder).absolute()) for folder in sys.path)
        self._child = subprocess.Popen(
            [_python(), "-P", "-m", "cache.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ, "PYTHONPATH": path},
            process_group=0,  # out of the reach of Ctrl-C, even while Python starts
        )
        self._numbers, self._lock = itertools.count(), threading.Lock()
        self.retirement = threading.Timer(0, bool)

    def run(self, packed: bytes, hear: Hear, stop: Future[None]) -> bytes | None:
        """The task's answer, or None if the process has died."""
        assert self._child.stdout
        self.retirement.cancel()
        self.send("run", (number := next(self._numbers), packed))
        stop.add_done_callback(lambda _: self.send("stop", number))
        with contextlib.suppress(EOFError, OSError, ValueError, pickle.UnpicklingError):
            while not isinstance(reply := pickle.load(self._child.stdout), bytes):
                hear(reply)
            return reply
        return None

    def send(self, order: str, what: object) -> None:
        assert self._child.stdin
        with self._lock, contextlib.suppress(OSError, ValueError):  # `run` finds that it has died
            pickle.dump((order, what), self._child.stdin)
            self._child.stdin.flush()

    def end(self) -> None:
        """The cache is safe against a process that ends at any moment."""
        self.retirement.cancel()
        with contextlib.suppress(OSError), self._child:
            self._child.kill()


class Processes:
    """A process starts only when all the others are busy. The one that was used last goes first."""

    trouble = ""

    def __init__(self, size: int) -> None:
        self.size, self._lock = size, threading.Lock()
        self._all: set[_Process] = set()
        self._idle: list[_Process] = []

    def run(self, task: Task, hear: Hear, stop: Future[None], priority: int) -> Any:
        for _ in range(_ATTEMPTS):
            with self._lock:
                if stop.done():
                    raise Dropped
                packed, process = pack(task), self._idle.pop() if self._idle else _Process()
                self._all.add(process)
                self._share_cores()
            if (answered := process.run(packed, hear, stop)) is not None:
                self._rest(process)
                return unpack(answered)
            self._end(process)
        raise WorkersFailed(KEPT_DYING)

    def close(self) -> None:
        for process in self._all.copy():
            self._end(process)

    def _rest(self, process: _Process) -> None:
        process.retirement = threading.Timer(IDLE_SECONDS, self._retire, [process])
        process.retirement.daemon = True
        with self._lock:
            process.retirement.start()
            self._idle.append(process)
            self._share_cores()

    def _share_cores(self) -> None:
        busy = self._all.difference(self._idle)
        for process in busy:
            process.send("crowded", len(busy) >= thread_count())

    def _retire(self, process: _Process) -> None:
        with self._lock:
            if process in self._idle and len(self._all) > 1:
                self._idle.remove(process)
                self._end(process)

    def _end(self, process: _Process) -> None:
        self._all.discard(process)
        process.end()


class Threads:
    """Workers within this process, where a debugger can follow them."""

    trouble = ""

    def __init__(self, size: int) -> None:
        self.size = size

    def run(self, task: Task, hear: Hear, stop: Future[None], priority: int) -> Any:
        return carry_out(task, Channel(hear, stop.done))

    def close(self) -> None:
        pass
