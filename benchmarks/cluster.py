"""A live server on a Dask cluster: what a second worker adds, and what a lost one costs.

    python -m benchmarks.cluster [--pages N] [--crowd N]

The same number of new settings is answered by one worker and then by two, each on one core. Then
the crowd of `benchmarks.load` arrives, and one of the two is killed while it waits for its first
charts. Exits with status 1 if a limit is missed, or anybody's answer is missing or wrong.
"""

import argparse
import functools
import sys
import tempfile
import threading
import time
from pathlib import Path

from benchmarks.load import Habits, Outcome, Progress, expected, newcomer, report_crowd
from benchmarks.machines import Machines, server

GAIN_LIMIT = 1.7


def main() -> int:
    parser = argparse.ArgumentParser(description="Check the server on a Dask cluster.")
    parser.add_argument("--pages", type=int, default=32, help="to time (default: %(default)s)")
    parser.add_argument("--crowd", type=int, default=60, help="its size (default: %(default)s)")
    asked, progress = parser.parse_args(), Progress()
    if not (2 <= asked.pages <= 40 and 4 <= asked.crowd <= 100):
        parser.error("--pages must be 2 to 40, and --crowd 4 to 100")

    with tempfile.TemporaryDirectory() as folder, Machines(Path(folder)) as machines:
        machines.start().add_workers(1)
        with server(None, "--scheduler", machines.address) as (process, port, log):
            visit = functools.partial(newcomer, port=port, habits=Habits([], [], 0))
            found: list[Outcome] = []

            def seconds_for(count: int) -> float:
                """Each call has settings that no earlier one had."""
                first, start = sum(len(one.diaries) for one in found), time.monotonic()
                found.append(Outcome.of(lambda n: visit(n, first=first), count, process, progress))
                return time.monotonic() - start

            times = []
            for workers in (1, 2):
                progress.stage(f"{asked.pages} new settings, on {workers} of the workers")
                machines.add_workers(workers - 1)
                seconds_for(workers)  # in which a new worker loads the engine
                times.append(seconds_for(asked.pages))
            progress.stage(f"A crowd of {asked.crowd}, and a worker is killed")
            victim = next(iter(machines.workers.values()))
            threading.Timer(times[1] / asked.pages * asked.crowd / 8, victim.kill).start()
            seconds_for(asked.crowd)
            faults = [] if victim.poll() else ["No worker was killed."]
            faults += log.read_text().splitlines()

    report_crowd(found[-1])  # the page whose worker is killed may be overtaken
    faults += [error for one in found for diary in one.diaries for error in diary.errors]
    answers = [(move.link, shown) for diary in found[-1].diaries for move, shown in diary.moves]
    checked = progress.through("Computing the crowd's answers again, to compare", answers)
    faults += [f"Wrong: {link}" for link, shown in checked if shown != expected(link)]
    gain = times[0] / times[1]
    print(f"One worker took {times[0]:.1f} s, and two {times[1]:.1f} s: a gain of {gain:.2f}.")
    faults += [f"The gain is under {GAIN_LIMIT}."] * (gain < GAIN_LIMIT)
    print(*faults[:20], "Not all met." if faults else "All met.", sep="\n")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
