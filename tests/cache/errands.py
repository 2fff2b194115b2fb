"""Small tasks, in a module that a worker can import."""

import os
import time
from pathlib import Path

from cache.tasks import News
from engine.solver.kernels.threads import run_in_threads


def process_id(channel=None):
    print("What a task prints is no reply.", flush=True)
    return os.getpid()


def until_stopped(channel):
    """It never reports. It only starts kernels."""
    channel.tell(News("Begun", draft=(os.getpid(),)))
    while True:
        run_in_threads(lambda start, stop: time.sleep(0.005), 1, 10**6)


def telling_if_crowded(channel):
    while not channel.is_stopped():
        channel.tell(News(f"Crowded: {channel.is_crowded()}"))
        time.sleep(0.01)


def dying(times, notes, channel):
    """Its first attempts end their worker."""
    with Path(notes).open("a") as file:
        file.write(".")
    if len(Path(notes).read_text()) <= times:
        os._exit(1)
    return "survived"


def raising(error, channel):
    raise error


def begun(job):
    """The process in which `until_stopped` runs."""
    job.wait(120, until=lambda: job.news)
    return job.news.draft[0]
