"""The peak memory of the real server and its workers, on a tour of pages at new settings.

    python -m benchmarks.memory [--views N] [--pause SECONDS]

One client visits the pages in turn, on loopback, at the dashboard's default grid. It pauses after
each, as a reader would, so that the server also guesses what comes next. Exits with status 1 if the
peak is over the limit.
"""

import argparse
import itertools
import sys
import time
from collections.abc import Iterator

from benchmarks.client import Client
from benchmarks.machines import Watch, server
from components.formats.scenarios import write_query
from pages.server.warming import Link

LIMIT_MB = 1600
PATHS = (
    *("/", "/values", "/nonlinearity", "/responses", "/sandbox"),
    *("/crisis", "/surprises", "/cycles", "/firms", "/rivals"),
)


def tour(views: int) -> Iterator[Link]:
    """Each view has a θ of its own, between the slider's stops, so none has been guessed."""
    for number, path in zip(range(views), itertools.cycle(PATHS)):
        theta = round(0.3 + (number * 0.618034 + 0.01) % 1, 5)
        yield path, write_query({"theta": theta})


def main() -> int:
    parser = argparse.ArgumentParser(description="Check the server's memory on a long tour.")
    parser.add_argument("--views", type=int, default=100, help="default: %(default)s")
    parser.add_argument("--pause", type=float, default=2, help="seconds (default: %(default)s)")
    asked = parser.parse_args()
    if not (1 <= asked.views <= 10_000 and 0 <= asked.pause <= 600):
        parser.error("--views must be 1 to 10,000, and --pause 0 to 600")

    print("| View | Page | Seconds | Memory, MB | Peak so far, MB |\n|---|---|---|---|---|")
    with server() as (process, port, log), Watch(process) as watch:
        client = Client("tour", port, patience=600)
        for number, link in enumerate(tour(asked.views), 1):
            seconds = client.move(*link).seconds
            client.close()  # the server would drop a connection that idles through a long pause
            time.sleep(asked.pause)
            row = (
                number,
                f"`{link[0]}`",
                f"{seconds:.1f}",
                f"{watch.now:.0f}",
                f"{watch.peak:.0f}",
            )
            print("|", " | ".join(map(str, row)), "|", flush=True)
        peak, logged = watch.peak, log.read_text()
    print(f"{logged}The peak was {peak:,.0f} MB, and the limit is {LIMIT_MB:,} MB.")
    return int(peak > LIMIT_MB)


if __name__ == "__main__":
    sys.exit(main())
