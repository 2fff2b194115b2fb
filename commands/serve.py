"""`credit-cycles serve`: the dashboard, behind waitress."""

import argparse
import contextlib
import errno
import gc
import logging
import os
import signal
import socket
import sys
import threading
import webbrowser

from commands.workers import add_scheduler_option
from engine.base.errors import InvalidInput, quoted
from engine.base.settings import Count
from pages.server.prefix import VARIABLE, browser_prefix, url_prefix

SUMMARY = "open the dashboard (the default)"

_THREADS = 64
_CONNECTIONS = 500  # a browser keeps up to six open, and Windows can watch 512
_PORT = Count(label="The port", meaning="", low=0, high=65535)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = "Serve the dashboard until Ctrl-C."
    parser.add_argument(
        "--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)"
    )
    parser.add_argument("--port", default="8050", help="0 picks a free one (default: %(default)s)")
    parser.add_argument(
        "--prefix", metavar="PATH", help=f"serve under this path (default: {VARIABLE}, or /)"
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    add_scheduler_option(parser)


def execute(arguments: argparse.Namespace) -> None:
    prefix = url_prefix(arguments.prefix)
    listener = _listen(arguments.host, _PORT.parse("--port", arguments.port))

    # Imported late: other commands do without them, and a taken port is reported sooner.
    import waitress

    from pages.server.dashboard import Dashboard
    from pages.server.hosting import LARGEST_REQUEST

    dashboard = Dashboard(prefix, arguments.scheduler)
    gc.freeze()  # what is loaded stays, and every request would wait while it was searched again
    _allow_open_files(2 * _CONNECTIONS)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a short queue is no fault
    server = waitress.create_server(
        dashboard.server,
        sockets=[listener],
        threads=_THREADS,
        connection_limit=_CONNECTIONS,
        max_request_body_size=LARGEST_REQUEST,
    )
    received: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda number, frame: received.append(number))
    serving = threading.Thread(target=server.run, daemon=True)
    serving.start()
    try:
        address, port = listener.getsockname()[:2]
        url = browser_url(address, port, browser_prefix(prefix))
        print(f"Credit Cycles is running at {url} (Ctrl-C stops it)", flush=True)
        dashboard.warm()
        if not arguments.no_browser:
            # Some browsers do not return until they are closed.
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        while serving.is_alive() and not received:
            serving.join(0.1)
    finally:
        dashboard.close()
    # An ordinary exit would wait for threads. The cache is safe against an end at any moment.
    os._exit(0 if received else 1)


def browser_url(address: str, port: int, prefix: str = "/") -> str:
    """Where a browser on this machine finds a server that listens on `address`."""
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(address, address)
    return f"http://[{host}]:{port}{prefix}" if ":" in host else f"http://{host}:{port}{prefix}"


def _allow_open_files(count: int) -> None:
    """macOS allows a process 256 unless it asks for more, and each connection is one."""
    if sys.platform != "win32":
        import resource

        allowed, ceiling = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= allowed < count:
            with contextlib.suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (count, ceiling))


def _listen(host: str, port: int) -> socket.socket:
    unknown = InvalidInput(
        f"The host (--host) must be a name or address of this machine, not {quoted(host)}."
    )
    if not host.strip():  # which the system would take to mean every interface
        raise unknown
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        family, *_, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
        return socket.create_server(address, family=family)
    except (socket.gaierror, ValueError):
        raise unknown from None
    except OSError as error:
        if error.errno == errno.EADDRNOTAVAIL:
            raise unknown from None
        cause = "it is already in use" if error.errno == errno.EADDRINUSE else error.strerror
        raise InvalidInput(
            f"Cannot listen on port {port} of {host}: {cause}. "
            "Choose another with --port; --port 0 picks a free one."
        ) from None
