"""Set up `.venv`, then open the dashboard or run the tests.

    python3 run.py [--host H] [--port P] [--no-browser]
    python3 run.py test [pytest's arguments]

This file needs only the standard library, and old Pythons must get as far as its version check.
"""

import os
import signal
import subprocess
import sys
from pathlib import Path

OLDEST = (3, 11)
ROOT = Path(__file__).resolve().parent
REQUIREMENTS = ROOT / "requirements.txt"
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

INSTALLED = VENV / "installed-requirements.txt"
"""A copy of the requirements, written once they are all installed."""

INSTALLING = VENV / "installing"
"""Left behind by an installation that was cut short, after which no package can be trusted."""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def works(*arguments: str) -> bool:
    """Whether the environment's Python runs `arguments` successfully."""
    try:
        quiet = subprocess.DEVNULL
        return subprocess.call([str(PYTHON), *arguments], stdout=quiet, stderr=quiet) == 0
    except OSError:
        return False


def create_environment() -> None:
    say(f"Creating {VENV}")
    # A broken environment may be the active one, and cannot rebuild itself.
    python = getattr(sys, "_base_executable", sys.executable)
    if subprocess.call([python, "-m", "venv", "--clear", str(VENV)], stdout=sys.stderr):
        sys.exit(f"Could not create {VENV}. On Debian and Ubuntu, install python3-venv first.")


def install_requirements() -> None:
    say("Installing the requirements. The first time, this takes a few minutes.")
    INSTALLED.unlink(missing_ok=True)
    INSTALLING.touch()
    pip = [str(PYTHON), "-m", "pip", "--disable-pip-version-check"]
    status = subprocess.call(
        [*pip, "install", "--quiet", "-r", str(REQUIREMENTS)], stdout=sys.stderr
    )
    if status >= 0:  # pip ended by itself, not by a signal
        INSTALLING.unlink()
    if status:
        sys.exit("Could not install the requirements: see pip's message above, then try again.")
    INSTALLED.write_bytes(REQUIREMENTS.read_bytes())


def prepare() -> None:
    check = f"import sys; sys.exit(sys.version_info < {OLDEST} or sys.prefix == sys.base_prefix)"
    sound = not INSTALLING.exists() and works("-c", check)
    if sound and INSTALLED.exists() and INSTALLED.read_bytes() == REQUIREMENTS.read_bytes():
        return
    if not (sound and works("-m", "pip", "--version")):
        create_environment()
    install_requirements()


def hand_over(*arguments: str) -> None:
    """Become the environment's Python, so that signals and the exit status are its own."""
    command = [str(PYTHON), *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    # Windows cannot replace a process. Its console sends Ctrl-C to the child as well.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    sys.exit(subprocess.call(command))


def main() -> None:
    if sys.version_info < OLDEST:
        sys.exit(
            f"Credit Cycles needs Python {OLDEST[0]}.{OLDEST[1]} or newer, and this is "
            f"{sys.version.split()[0]}. Get one from https://www.python.org/downloads/."
        )
    try:
        prepare()
    except KeyboardInterrupt:
        sys.exit("Set-up was interrupted. Run the same command to try again.")
    except OSError as error:
        sys.exit(f"Could not set up {VENV}: {error}")
    if sys.argv[1:2] == ["test"]:
        os.chdir(ROOT)
        hand_over("-m", "pytest", *sys.argv[2:])
    else:
        hand_over(str(ROOT / "app.py"), *sys.argv[1:])


if __name__ == "__main__":
    main()
