"""A class at once: many clients move sliders against the real server, on loopback.

    python -m benchmarks.load [--clients N] [--seconds S] [--fresh SHARE]

docs/development/performance.md has the method. Exits with status 1 if a limit is missed.
"""

import argparse
import contextlib
import functools
import json
import os
import random
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import psutil
from plotly.io.json import to_json_plotly

from benchmarks.client import Client, Move, digest
from components.drawing.render import render
from components.formats.scenarios import write_query
from engine import solve
from engine.base.arrays import Floats
from engine.experiments.study import Study
from engine.experiments.sweeps.axes import VARIABLES
from pages.lessons import lesson_links
from pages.server.requests import PageRequest
from pages.server.views import compose
from pages.server.warming import Link

RATIO_LIMIT = 5
MEMORY_LIMIT_MB = 2000
THINK = (1.0, 3.0)  # seconds between an answer and the next move
STOPS_SHARE = 0.15  # of the moves to stored settings; the rest are to a lesson's
IDLE_MOVES = 300


@dataclass
class Diary:
    """One client's minute. Answers are kept as digests."""

    moves: list[tuple[Move, str]] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


@contextlib.contextmanager
def server() -> Iterator[tuple[psutil.Process, int, Path]]:
    """`credit-cycles serve` on an empty cache: its process, its port and its log."""
    command = [
        sys.executable,
        str(Path(__file__).parents[1] / "app.py"),
        "--no-browser",
        "--port=0",
    ]
    with tempfile.TemporaryDirectory() as folder, (log := Path(folder, "log")).open("w") as errors:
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
                process.kill()


@dataclass(frozen=True)
class Habits:
    lessons: list[Link]
    stops: list[Link]
    fresh: float

    def stored(self, draws: random.Random) -> Link:
        return draws.choice(self.stops if draws.random() < STOPS_SHARE else self.lessons)

    def any(self, draws: random.Random) -> Link:
        if draws.random() >= self.fresh:
            return self.stored(draws)
        # Two sliders, with 800 stops between them, so nearly every such move needs a solve.
        theta, gamma = draws.randint(1, 20) / 20, draws.randint(1, 40) / 100
        query = write_query({"theta": theta, "gamma": gamma})
        return draws.choice(("/", "/values", "/responses")), query


def student(number: int, port: int, habits: Habits, end: float) -> Diary:
    draws, diary, client = random.Random(number), Diary(), Client(f"student-{number}", port)
    time.sleep(draws.uniform(0, THINK[1]))
    while time.monotonic() < end:
        link = habits.any(draws)
        try:
            move = client.move(*link)
            diary.moves.append((move, digest(move.answer)))
            move.answer = {}
        except Exception as error:
            diary.errors.append(f"{link}: {error!r}")
            client.close()
        time.sleep(draws.uniform(*THINK))
    client.close()
    return diary


_solve = functools.lru_cache(maxsize=16)(solve)


@functools.cache
def expected(link: Link) -> str:
    """The link's digest, computed here with none of the server's caches, queues or threads."""
    asked = PageRequest.read(*link)
    studies = (Study(case, lambda parameters, _: _solve(parameters)) for case in asked.cases)
    view = asked.view([compose(asked.page, study) for study in studies])
    blocks = json.loads(to_json_plotly([render(block) for block in view.blocks]))
    return digest({"blocks": blocks, "warnings": view.warnings})


def idle_times(port: int, habits: Habits, pause: float) -> list[float]:
    """Have the stored links computed; then time one client at the pace of the whole class."""
    client, draws, times = Client("alone", port), random.Random(0), []
    for link in (*habits.lessons, *habits.stops):
        client.move(*link)
    for _ in range(IDLE_MOVES):
        time.sleep(pause)
        times.append(client.move(*habits.stored(draws)).seconds)
    client.close()
    return times


def _processor_seconds(process: psutil.Process) -> Floats:
    """Used so far by the server, by this script, and by everything else."""
    machine = psutil.cpu_times()
    ours = [sum(one.cpu_times()[:2]) for one in (process, psutil.Process())]
    busy = machine.user + machine.system + getattr(machine, "nice", 0)  # solves run as "nice"
    return np.array([*ours, busy - sum(ours)])


def _spread(seconds: list[float], unit: float) -> str:
    if not seconds:
        return "none"
    median, high = np.percentile(seconds, [50, 95]) * unit
    return f"{median:.2f}, {high:.2f} ({len(seconds)} moves)"


def main() -> int:
    parser = argparse.ArgumentParser(description="Check the server under a class's load.")
    parser.add_argument("--clients", type=int, default=40)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--fresh", type=float, default=0.1, help="share of moves to new settings")
    asked = parser.parse_args()
    if not (1 <= asked.clients <= 400 and asked.seconds >= 5 and 0 <= asked.fresh <= 1):
        parser.error("--clients must be 1 to 400, --seconds at least 5, and --fresh 0 to 1")
    sys.setswitchinterval(0.0002)  # so that the clients do not hold up each other's clocks
    stops = [("/", write_query({"theta": stop})) for stop in VARIABLES["theta"].stops]
    habits = Habits(lesson_links(), stops, asked.fresh)

    with server() as (process, port, log), ThreadPoolExecutor(asked.clients) as threads:
        print("Storing the lessons, and timing the idle server...", file=sys.stderr)
        idle = idle_times(port, habits, pause=min(0.1, sum(THINK) / 2 / asked.clients))
        print(f"{asked.clients} clients for {asked.seconds:g} s...", file=sys.stderr)
        start, used, memory = time.monotonic(), _processor_seconds(process), 0.0
        end = start + asked.seconds
        futures = [threads.submit(student, n, port, habits, end) for n in range(asked.clients)]
        while wait(futures, timeout=0.1).not_done:
            memory = max(memory, process.memory_info().rss / 1e6)
        cores = (_processor_seconds(process) - used) / (time.monotonic() - start)
        logged = log.read_text().splitlines()

    print("Computing every answer again, to compare...", file=sys.stderr)
    diaries = [future.result() for future in futures]
    moves = sorted((entry for diary in diaries for entry in diary.moves), key=lambda e: e[0].link)
    errors = [error for diary in diaries for error in diary.errors] + logged
    wrong = [move.link for move, found in moves if found != expected(move.link)]
    stored = {*habits.lessons, *habits.stops}
    cached = [move.seconds for move, _ in moves if move.link in stored]
    fresh = [move.seconds for move, _ in moves if move.link not in stored]
    ratio = np.percentile(cached, 95) / np.median(idle) if cached else 0.0
    rows = {
        "Moves; requests": f"{len(moves)}; {sum(move.requests for move, _ in moves)}",
        "Errors, and lines in the server's log": len(errors),
        "Wrong answers": len(wrong),
        "Busy replies": sum(move.busy for move, _ in moves),
        "Peak memory, MB": f"{memory:.0f}",
        "Busy cores: server, clients, other programs": ", ".join(f"{n:.2f}" for n in cores),
        "Cached, idle: median, p95, ms": _spread(idle, 1000),
        "Cached, under load: median, p95, ms": _spread(cached, 1000),
        "New settings: median, p95, s": _spread(fresh, 1),
        "p95 under load / idle median": f"{ratio:.1f}" if cached else "none",
    }
    print("| Figure | Value |\n|---|---|", *(f"| {n} | {v} |" for n, v in rows.items()), sep="\n")
    print(*errors[:10], *(f"Wrong: {link}" for link in wrong[:10]), sep="\n")
    failed = bool(errors or wrong or memory > MEMORY_LIMIT_MB or ratio > RATIO_LIMIT)
    print(f"Limits: no errors or wrong answers, {MEMORY_LIMIT_MB} MB, a ratio of {RATIO_LIMIT}.")
    print("Not all met." if failed else "All met.")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
