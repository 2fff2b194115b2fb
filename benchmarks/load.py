"""A class at once: many clients move sliders against the real server, on loopback.

    python -m benchmarks.load [--cache FOLDER] [--short] [--clients N] [--seconds S]
                              [--fresh SHARE] [--crowd N]

First a class follows the lessons, and now and then tries a setting of its own. Then a crowd arrives
at once, with a different setting each. docs/development/performance.md has the method. Exits with
status 1 if a limit is missed.
"""

import argparse
import contextlib
import functools
import json
import os
import random
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

import numpy as np
import psutil
from plotly.io.json import to_json_plotly

from benchmarks import crowd
from benchmarks.client import Client, Move, digest
from benchmarks.machines import Watch, family, server
from cache.disk import DiskStore
from cache.results import make_key
from cache.workers import open_executor
from components.drawing.render import render
from components.formats.scenarios import write_query
from engine import solve
from engine.base.arrays import Floats
from engine.experiments.study import Study
from engine.experiments.sweeps.axes import VARIABLES
from pages.lessons import lesson_links
from pages.server.requests import PageRequest
from pages.server.view_routes import EDITION
from pages.server.views import compose
from pages.server.warming import Link, warm

RATIO_LIMIT = 3
MEMORY_LIMIT_MB = 2500
THINK = (1.0, 3.0)  # seconds between an answer and the next move
STOPS_SHARE = 0.15  # of the moves to stored settings; the rest are to a lesson's
IDLE_MOVES = 300
PATIENCE = 3600  # seconds after which a client counts as never answered
PROGRESS_SECONDS = 5

FULL = {"clients": 60, "seconds": 60.0, "crowd": 60}
SHORT = {"clients": 10, "seconds": 10.0, "crowd": 12}

Item = TypeVar("Item")


class Progress:
    """A line for each stage, and one every few seconds within it, on a terminal or in a log."""

    def __init__(self) -> None:
        self._start = self._last = time.monotonic()

    def stage(self, text: str) -> None:
        self._last = time.monotonic()
        print(f"[{self._last - self._start:4.0f} s] {text}", file=sys.stderr, flush=True)

    def step(self, text: str, share: float = 0) -> None:
        if time.monotonic() - self._last >= PROGRESS_SECONDS:
            self.stage(f"  {text}")

    def through(self, text: str, items: Sequence[Item]) -> Iterator[Item]:
        self.stage(text)
        for number, item in enumerate(items, 1):
            self.step(f"{number} of {len(items)}")
            yield item


@dataclass
class Diary:
    """One client's minute. Answers are kept as digests."""

    moves: list[tuple[Move, str]] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)

    def follow(self, client: Client, link: Link) -> None:
        try:
            move = client.move(*link)
            self.moves.append((move, move.answer["digest"]))
            move.answer = {}
        except Exception as error:
            self.errors.append(f"{link}: {error!r}")
            client.close()


@dataclass(frozen=True)
class Habits:
    lessons: list[Link]
    stops: list[Link]
    fresh: float
    grid: str = ""
    """What is added to a link at a new setting."""

    @classmethod
    def of(cls, fresh: float, *, short: bool) -> "Habits":
        """A short run has the first few steps, few stops, and three macro nodes."""
        stops = [("/", write_query({"theta": stop})) for stop in VARIABLES["theta"].stops]
        if not short:
            return cls(lesson_links(), stops, fresh)
        grid = "&n_a=3"
        few = (lesson_links()[:15], stops[::10])
        lessons, stops = ([(path, query + grid) for path, query in links] for links in few)
        return cls(lessons, stops, fresh, grid)

    @property
    def links(self) -> list[Link]:
        return [*self.lessons, *self.stops]

    def stored(self, draws: random.Random) -> Link:
        return draws.choice(self.stops if draws.random() < STOPS_SHARE else self.lessons)

    def any(self, draws: random.Random) -> Link:
        if draws.random() >= self.fresh:
            return self.stored(draws)
        # Two sliders, with 800 stops between them, so nearly every such move needs a solve.
        theta, gamma = draws.randint(1, 20) / 20, draws.randint(1, 40) / 100
        query = write_query({"theta": theta, "gamma": gamma})
        return draws.choice(("/", "/values", "/responses")), query + self.grid


def student(number: int, port: int, habits: Habits, end: float) -> Diary:
    draws, diary = random.Random(number), Diary()
    with contextlib.closing(Client(f"student-{number}", port, patience=PATIENCE)) as client:
        time.sleep(draws.uniform(0, THINK[1]))
        while time.monotonic() < end:
            diary.follow(client, habits.any(draws))
            time.sleep(draws.uniform(*THINK))
    return diary


def newcomer(number: int, port: int, habits: Habits, first: int = 0) -> Diary:
    diary, (path, query) = Diary(), crowd.own_link(first + number)
    with contextlib.closing(Client(f"new-{first + number}", port, patience=PATIENCE)) as client:
        time.sleep(number * crowd.GAP)
        diary.follow(client, (path, query + habits.grid))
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


def remembered(link: Link, disk: DiskStore | None) -> str:
    """As `expected`, but an earlier run of the same source may have computed it."""
    key = f"expected:{make_key(EDITION, link)}"
    if disk and (found := disk.get(key)):
        return found.decode()
    if disk:
        disk.put(key, expected(link).encode())
    return expected(link)


def idle_times(port: int, habits: Habits, pause: float, progress: Progress) -> list[float]:
    """Have the stored links computed; then time one client at the pace of the whole class."""
    client, draws, times = Client("alone", port, patience=PATIENCE), random.Random(0), []
    for link in progress.through("Storing the lessons and the stops of θ", habits.links):
        client.move(*link)
    for _ in progress.through("Timing the idle server", range(IDLE_MOVES)):
        time.sleep(pause)
        times.append(client.move(*habits.stored(draws)).seconds)
    client.close()
    return times


def _processor_seconds(process: psutil.Process) -> Floats:
    """Used so far by the server, by its workers, by this script, and by everything else."""
    machine = psutil.cpu_times()
    used = [sum(one.cpu_times()[:4]) for one in family(process)]
    ours = [used[0], sum(used[1:]), sum(psutil.Process().cpu_times()[:2])]
    busy = machine.user + machine.system + getattr(machine, "nice", 0)  # solves run as "nice"
    return np.array([*ours, busy - sum(ours)])


def _spread(seconds: list[float], unit: float) -> str:
    if not seconds:
        return "none"
    median, high = np.percentile(seconds, [50, 95]) * unit
    return f"{median:.2f}, {high:.2f} ({len(seconds)} moves)"


@dataclass
class Outcome:
    """Of one case, with the peak memory in MB, and the cores as in `_processor_seconds`."""

    diaries: list[Diary]
    memory: float
    cores: Floats

    @classmethod
    def of(
        cls, client: Callable[[int], Diary], count: int, process: psutil.Process, progress: Progress
    ) -> "Outcome":
        start, used = time.monotonic(), _processor_seconds(process)
        with Watch(process) as memory, ThreadPoolExecutor(max(count, 1)) as threads:
            futures = [threads.submit(client, number) for number in range(count)]
            while left := wait(futures, timeout=1).not_done:
                progress.step(f"{count - len(left)} of {count} have finished; {memory.peak:.0f} MB")
        cores = (_processor_seconds(process) - used) / (time.monotonic() - start)
        return cls([future.result() for future in futures], memory.peak, cores)

    @property
    def moves(self) -> list[Move]:
        return [move for diary in self.diaries for move, _ in diary.moves]

    def rows(self) -> dict[str, object]:
        return {
            "Moves; requests": f"{len(self.moves)}; {sum(len(m.replies) for m in self.moves)}",
            "Busy replies": sum(move.busy for move in self.moves),
            "Peak memory, MB": f"{self.memory:.0f}",
            "Busy cores: server, workers, clients, others": ", ".join(
                f"{n:.2f}" for n in self.cores
            ),
        }


def _waits(moves: list[Move]) -> dict[str, object]:
    return {
        "New setting, first chart: median, p95, s": _spread([m.seconds_to_chart for m in moves], 1),
        "New setting, whole page: median, p95, s": _spread([m.seconds for m in moves], 1),
    }


def _table(title: str, rows: dict[str, object]) -> None:
    lines = (f"| {name} | {value} |" for name, value in rows.items())
    print(f"\n| {title} | Value |\n|---|---|", *lines, sep="\n", end="\n\n", flush=True)


def report_class(found: Outcome, habits: Habits, idle: list[float]) -> list[str]:
    """Print the figures, and return the limits that were missed."""
    stored = set(habits.links)
    cached = [move.seconds for move in found.moves if move.link in stored]
    high = np.percentile(cached, 95) if cached else 0.0
    ratio = high / np.percentile(idle, 95)
    rows = found.rows() | {
        "Cached, idle: median, p95, ms": _spread(idle, 1000),
        "Cached, under load: median, p95, ms": _spread(cached, 1000),
        "p95 under load / idle p95": f"{ratio:.1f}",
        "p95 under load / idle median": f"{high / np.median(idle):.1f}",
    }
    _table("A class", rows | _waits([move for move in found.moves if move.link not in stored]))
    return [f"The ratio is {ratio:.1f}."] if ratio > RATIO_LIMIT else []


def report_crowd(found: Outcome) -> list[str]:
    moves = found.moves
    places = [reply.place for move in moves for reply in move.before_the_chart]
    rows = found.rows() | {
        "Answered": f"{len(moves)} of {len(found.diaries)}",
        "The last place in line": max(places, default=0),
        "Served out of turn": crowd.served_out_of_turn(moves),
        "Whole pages before the last first chart had started": crowd.finished_early(moves),
    }
    _table("A crowd", rows | _waits(moves))
    return crowd.faults(moves)


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="Check the server under a class's load.")
    parser.add_argument(
        "--cache",
        type=Path,
        metavar="FOLDER",
        help="keep the lessons and the expected answers here, for the next run of the same source",
    )
    parser.add_argument(
        "--short", action="store_true", help="a quick look: few clients and three macro nodes"
    )
    parser.add_argument("--clients", type=int, help=f"in the class (default: {FULL['clients']})")
    parser.add_argument("--seconds", type=float, help=f"of class (default: {FULL['seconds']:g})")
    parser.add_argument("--fresh", type=float, default=0.1, help="share of moves to new settings")
    parser.add_argument("--crowd", type=int, help=f"its size (default: {FULL['crowd']})")
    parser.set_defaults(**(SHORT if parser.parse_args().short else FULL))
    asked = parser.parse_args()
    if not (1 <= asked.clients <= 400 and asked.seconds >= 5 and 0 <= asked.fresh <= 1):
        parser.error("--clients must be 1 to 400, --seconds at least 5, and --fresh 0 to 1")
    if not 0 <= asked.crowd <= 200:
        parser.error("--crowd must be 0 to 200")
    return asked


def main() -> int:
    asked, progress = _arguments(), Progress()
    habits, disk = Habits.of(asked.fresh, short=asked.short), asked.cache and DiskStore(asked.cache)
    if disk:
        progress.stage(f"Filling {asked.cache}")
        os.environ["CREDIT_CYCLES_CACHE"] = str(asked.cache)
        with contextlib.closing(open_executor(None)) as executor:
            warm(habits.links, disk, executor, progress.step)
    sys.setswitchinterval(0.0002)  # so that the clients do not hold up each other's clocks

    with server(disk) as (process, port, log):
        idle = idle_times(port, habits, min(0.1, sum(THINK) / 2 / asked.clients), progress)
        progress.stage(f"A class of {asked.clients}, for {asked.seconds:g} s")
        end = time.monotonic() + asked.seconds
        pupils = functools.partial(student, port=port, habits=habits, end=end)
        lesson = Outcome.of(pupils, asked.clients, process, progress)
        missed = report_class(lesson, habits, idle)
        progress.stage(f"A crowd of {asked.crowd}, with a different setting each")
        rush = Outcome.of(lambda n: newcomer(n, port, habits), asked.crowd, process, progress)
        missed += report_crowd(rush)
        logged = log.read_text().splitlines()

    diaries = [*lesson.diaries, *rush.diaries]
    answers = sorted({(move.link, found) for diary in diaries for move, found in diary.moves})
    checked = progress.through("Computing every answer again, to compare", answers)
    wrong = [f"Wrong: {link}" for link, found in checked if found != remembered(link, disk)]
    errors = [error for diary in diaries for error in diary.errors] + logged
    if (memory := max(lesson.memory, rush.memory)) > MEMORY_LIMIT_MB:
        missed.append(f"Memory peaked at {memory:.0f} MB.")
    progress.stage("Finished")
    _table("Both", {"Errors, and lines in the log": len(errors), "Wrong answers": len(wrong)})
    print(
        "Limits: no errors or wrong answers, everyone answered in turn, "
        f"{MEMORY_LIMIT_MB} MB, a ratio of {RATIO_LIMIT}."
    )
    faults = [*errors[:10], *wrong[:10], *missed]
    print(*faults, "Not all met." if faults else "All met.", sep="\n")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
