"""Credit Cycles: the command line, and `app:server` for a WSGI host."""

import functools
import os
import signal
import sys
from typing import Any


def main() -> None:
    # Ctrl-C ends the process at once. As an exception, Numba's compiler could swallow it.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Its idle threads spin, and take the cores from the solver's. No matrix here is large.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from commands.dispatch import dispatch

    sys.exit(dispatch(sys.argv[1:]))


@functools.cache
def _server() -> Any:
    from pages.server.dashboard import Dashboard

    return Dashboard().server


def __getattr__(name: str) -> Any:
    """Build `server` on first use, so that the command line can do without Dash."""
    if name == "server":
        return _server()
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


if __name__ == "__main__":
    main()
