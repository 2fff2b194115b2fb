import contextlib
import errno
import http.client
import os
import re
import signal
import socket
import subprocess
import sys
import threading

import psutil
import pytest

from benchmarks.machines import until
from commands import serve
from commands.dispatch import dispatch
from tests.commands.support import APP, HUNG, ROOT, posix_only

# The real command, with a browser that prints and a dashboard whose worker never ends.
STAND_IN = """
import sys, threading, types, webbrowser
import app

class Dashboard:
    def __init__(self, prefix, scheduler):
        pass

    def server(self, environ, start_response):
        start_response("200 OK", [])
        return [b"stand-in"]

    def warm(self):
        threading.Thread(target=threading.Event().wait).start()
        print("warm", flush=True)

    def close(self):
        print("closed", flush=True)

sys.modules["pages.server.dashboard"] = types.SimpleNamespace(Dashboard=Dashboard)
webbrowser.open = lambda url: print("opened", url, flush=True)
app.main()
"""


@contextlib.contextmanager
def serving(*command):
    """The process, and the port that it announces."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "process_group": 0}
    with subprocess.Popen([*command, "--port", "0"], cwd=ROOT, text=True, **pipes) as process:
        watchdog = threading.Timer(HUNG, process.kill)
        watchdog.start()
        try:
            address = re.search(r"http://127\.0\.0\.1:(\d+)/", process.stdout.readline())
            assert address
            yield process, int(address[1])
        finally:
            watchdog.cancel()
            process.kill()


def get(port):
    with contextlib.closing(http.client.HTTPConnection("127.0.0.1", port, timeout=HUNG)) as client:
        client.request("GET", "/")
        response = client.getresponse()
        return response.status, response.getheader("Server"), response.read()


@posix_only
def test_the_dashboard_is_served_by_waitress_and_stops_cleanly(monkeypatch):
    monkeypatch.delenv("CREDIT_CYCLES_WORKERS")
    with serving(*APP, "--no-browser") as (process, port):
        status, server, body = get(port)
        assert (status, server) == (200, "waitress")
        assert b"Credit Cycles" in body
        until(psutil.Process(process.pid).children)
        os.killpg(process.pid, signal.SIGINT)  # as a terminal does
        assert (process.stdout.read(), process.stderr.read(), process.wait()) == ("", "", 0)


@posix_only
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_the_browser_opens_and_a_signal_does_not_wait_for_a_stuck_worker(number):
    with serving(sys.executable, "-c", STAND_IN) as (process, port):
        assert process.stdout.readline() == "warm\n"
        assert process.stdout.readline() == f"opened http://127.0.0.1:{port}/\n"
        assert get(port) == (200, "waitress", b"stand-in")
        process.send_signal(number)
        assert (process.stdout.read(), process.stderr.read(), process.wait()) == ("closed\n", "", 0)


def test_with_no_arguments_it_serves_on_loopback(monkeypatch):
    seen = []
    monkeypatch.setattr(serve, "execute", seen.append)
    assert dispatch([]) == 0
    assert [(one.host, one.port, one.no_browser) for one in seen] == [("127.0.0.1", "8050", False)]


def test_a_taken_port_is_named(refusal):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        message = refusal("--port", str(port), "--no-browser")
    assert f"port {port} " in message
    assert "already in use" in message


@pytest.mark.parametrize("port", ["-1", "65536", "80.5", "http", ""])
def test_a_bad_port_is_named(refusal, port):
    assert "(--port) must be a whole number from 0 to 65535" in refusal("serve", "--port", port)


@pytest.mark.parametrize("host", ["", " ", "two..dots"])
def test_a_malformed_host_is_named(refusal, monkeypatch, host):
    monkeypatch.setattr(socket, "create_server", lambda *_, **__: pytest.fail("began to listen"))
    assert "(--host) must be" in refusal("--host", host)


@pytest.mark.parametrize(
    ("step", "error", "named"),
    [
        ("getaddrinfo", socket.gaierror(), "(--host) must be"),
        ("create_server", OSError(errno.EADDRNOTAVAIL, "Not ours"), "(--host) must be"),
        ("create_server", OSError(errno.EACCES, "Permission denied"), "Permission denied"),
    ],
)
def test_the_systems_refusal_is_explained(refusal, monkeypatch, step, error, named):
    def refuse(*_, **__):
        raise error

    monkeypatch.setattr(socket, step, refuse)
    assert named in refusal("serve")


@pytest.mark.parametrize(
    ("address", "url"), [("0.0.0.0", "http://127.0.0.1:1/"), ("::", "http://[::1]:1/")]
)
def test_every_interface_is_reached_by_loopback(address, url):
    assert serve.browser_url(address, 1) == url


def test_the_wsgi_application_is_built_once_and_answers():
    script = (
        "import app; assert app.server is app.server; assert not hasattr(app, 'other');"
        "print(app.server.test_client().get('/').status_code)"
    )
    out = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True, timeout=HUNG)
    assert out == "200\n"
