"""Real servers: several workers on one cache, and a death in the middle of a write."""

import contextlib
import http.client
import os
import re
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from benchmarks.client import Client, digest
from benchmarks.load import expected
from components.formats.links import LONGEST_LINK
from tests.commands.support import HUNG, ROOT, posix_only
from tests.commands.test_serve import serving

SMALL = "n_k=12&n_b=12&n_z=3"

# Whether a server finds time to prepare the neighbouring stops is a matter of luck.
NO_NEIGHBOURS = """
from pages.server import neighbours
neighbours.guesses = lambda *_: ()
"""

# It notes each finished solve in $NOTES. As `sitecustomize`, it does so in every worker too.
WATCHED = """
import os
from cache import solutions

def note(text):
    with open(os.environ["NOTES"], "a") as notes:
        notes.write(f"{text}\\n")

solve = solutions.solve_model
from engine.model.holders import held
sides = ("theta_firm_macro", "theta_lender_macro")
theta = lambda model: "/".join(f"{held(model.parameters, side).strength:g}" for side in sides)
solutions.solve_model = lambda m, *a: (solve(m, *a), note(f"solve {theta(m)}"))[0]
"""

# The real application. It notes each question, with its process.
ASKED = (
    NO_NEIGHBOURS
    + """
import os
from sitecustomize import note
from pages.server import replies
reply = replies.Replies.to
replies.Replies.to = lambda *a: note(f"asked {os.getpid()}") or reply(*a)
from app import server
"""
)

# The real command. Once the file $TRAP exists, a write stops for good at the point $STAGE.
TRAPPED = (
    NO_NEIGHBOURS
    + """
import io, os, threading
import diskcache
import app
from pages.server.dashboard import Dashboard

def stop(stage):
    if stage == os.environ["STAGE"] and os.path.exists(os.environ["TRAP"]):
        print("stopped", flush=True)
        threading.Event().wait()

def halves(chunks):
    content = b"".join(chunks)
    yield content[: len(content) // 2]
    stop("file")
    yield content[len(content) // 2 :]

write, insert = diskcache.Disk._write, diskcache.Cache._row_insert
diskcache.Disk._write = lambda disk, path, chunks, *a: write(disk, path, halves(chunks), *a)
diskcache.Cache._row_insert = lambda *a: (insert(*a), stop("transaction"))
Dashboard.warm = lambda self: None
app.main()
"""
)


def by_side(theta):
    """Firms' θ and lenders', in the biased economies that a main page solves."""
    return [f"{theta}/{theta}", f"{theta}/0", f"0/{theta}"]


def shown(port, link, name="a"):
    with contextlib.closing(Client(name, port)) as client:
        return digest(client.move(*link).answer)


@pytest.fixture
def gunicorn(tmp_path):
    """The port of the command in docs/guide/host.md, with its options, but two processes."""
    command = re.search(r"gunicorn (--.*) app:server", (ROOT / "docs/guide/host.md").read_text())[1]
    (tmp_path / "sitecustomize.py").write_text(WATCHED)
    (tmp_path / "watched.py").write_text(ASKED)
    environment = os.environ | {
        "CREDIT_CYCLES_CACHE": str(tmp_path),
        "CREDIT_CYCLES_PREFIX": "/class",
        "NOTES": str(tmp_path / "notes"),
        "PYTHONPATH": os.pathsep.join([str(tmp_path), str(ROOT)]),
        "CREDIT_CYCLES_WORKERS": "1",
    }
    with socket.create_server(("127.0.0.1", 0)) as listener:
        options = re.sub(r"--bind \S+", f"--bind fd://{listener.fileno()}", command).split()
        with subprocess.Popen(
            [sys.executable, "-m", "gunicorn", *options, "--workers=2", "watched:server"],
            cwd=ROOT,
            env=environment,
            pass_fds=[listener.fileno()],
        ) as process:
            try:
                yield listener.getsockname()[1]
            finally:
                process.terminate()


class Wanderer(Client):
    """Connects anew for each request, so that any worker may get it."""

    def get(self, *request):
        with contextlib.closing(self):
            return super().get(*request)


@posix_only
def test_gunicorns_workers_share_one_cache(gunicorn, tmp_path):
    def notes(kind):
        lines = (tmp_path / "notes").read_text().splitlines()
        return [line.split()[1] for line in lines if line.startswith(kind)]

    def visit(number):
        link = ("/values", f"{SMALL}&theta={1 + number % 3}e-1")
        return link, digest(Wanderer(f"c{number}", gunicorn, "/class/").move(*link).answer)

    with ThreadPoolExecutor(12) as threads:
        for _ in range(200):  # until both workers have answered
            assert all(found == expected(link) for link, found in threads.map(visit, range(12)))
            if len(set(notes("asked"))) > 1:
                break
    assert len(set(notes("asked"))) > 1
    once_each = ["0/0", *(pair for theta in (0.1, 0.2, 0.3, 1.069) for pair in by_side(theta))]
    assert sorted(notes("solve")) == sorted(once_each)  # with the baseline

    with contextlib.closing(http.client.HTTPConnection("127.0.0.1", gunicorn, timeout=HUNG)) as web:
        web.request("GET", "/class/crisis?" + "x" * LONGEST_LINK)
        assert web.getresponse().status == 200


@posix_only
@pytest.mark.parametrize("stage", ["file", "transaction"])
def test_a_server_killed_during_a_write_loses_nothing(stage, tmp_path, monkeypatch):
    trap, notes = tmp_path / "trap", tmp_path / "notes"
    for name, value in {"CREDIT_CYCLES_CACHE": tmp_path, "TRAP": trap, "NOTES": notes}.items():
        monkeypatch.setenv(name, str(value))
    monkeypatch.setenv("STAGE", stage)
    old, new = (("/values", f"{SMALL}&theta={theta}") for theta in (0.5, 0.7))

    with serving(sys.executable, "-c", TRAPPED, "--no-browser") as (process, port):
        assert shown(port, old) == expected(old)
        files = set(tmp_path.rglob("*.val"))
        trap.touch()
        with contextlib.closing(Client("b", port)) as client:
            client.get(f"view/any{new[0]}?{new[1]}")
        assert process.stdout.readline() == "stopped\n"
        process.kill()
    assert len(set(tmp_path.rglob("*.val")) - files) == 1  # so it did die in the act

    trap.unlink()
    with serving(sys.executable, "-c", WATCHED + TRAPPED, "--no-browser") as (process, port):
        assert shown(port, old) == expected(old)
        assert shown(port, new, "b") == expected(new)
        other_page = ("/sandbox", old[1])
        assert shown(port, other_page, "c") == expected(other_page)
        process.terminate()
        assert process.stderr.read() == ""
    assert re.findall("solve (.*)", notes.read_text()) == by_side(0.7)
