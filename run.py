"""Set up `.venv`, then open the dashboard or run the tests.

    python3 run.py [--host H] [--port P] [--no-browser]
    python3 run.py test [-m quick] [pytest's other arguments]

This file needs only the standard library, and old Pythons must get as far as its version check.
"""

import os
import platform
import signal
import subprocess
import sys
from pathlib import Path

OLDEST, NEWEST = (3, 11), (3, 14)
ROOT = Path(__file__).resolve().parent
REQUIREMENTS = ROOT / "requirements.txt"
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

THE_REST = "# The rest:"
"""The dashboard needs only the requirements above this line."""

INSTALLED = VENV / "installed-requirements.txt"
"""A copy of the requirements that are installed."""

COMPILED = VENV / "compiled"
"""The requirements, and the state of the kernels' files, when the engine was last compiled."""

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


def check_machine() -> None:
    """Trying again cannot help where the pinned Numba has no wheel."""
    if sys.platform == "darwin" and platform.machine() == "x86_64":
        sys.exit(
            "Numba, which compiles the engine, has no wheel for Python on an Intel Mac, so Credit "
            "Cycles cannot be installed here. If this Mac has Apple silicon, get the universal "
            "Python from https://www.python.org/downloads/ and run it without Rosetta. Otherwise "
            "use a published site, which needs only a browser, or run this in Linux, such as in "
            "a Docker container. docs/guide/publish.md shows how to get a site from GitHub."
        )


def install(wanted: str) -> None:
    say("Installing the requirements. The first time, this takes a minute or two.")
    INSTALLED.unlink(missing_ok=True)
    INSTALLING.write_text(wanted, "utf-8")
    pip = [str(PYTHON), "-m", "pip", "--disable-pip-version-check", "install", "--quiet"]
    # These would fail with a compiler's log where they have no wheel.
    wheels = ["--only-binary", "llvmlite,numba,numpy,pandas,pydantic-core,scipy,statsmodels"]
    status = subprocess.call(
        [*pip, *wheels, "--no-compile", "-r", str(INSTALLING)], stdout=sys.stderr
    )
    if status > 0:  # pip ended by itself, not by a signal
        INSTALLING.unlink()
    if status:
        sys.exit("Could not install the requirements: see pip's message above, then try again.")
    INSTALLING.replace(INSTALLED)


def compile_engine(pins: str) -> None:
    """If this fails, the engine is compiled when it is first used."""
    kernels = sorted(ROOT.glob("engine/**/kernels/*.py")) + sorted(
        ROOT.glob("engine/**/kernels.py")
    )
    state = pins + str([path.stat().st_mtime_ns for path in kernels])
    if not COMPILED.exists() or COMPILED.read_text("utf-8") != state:
        subprocess.call([str(PYTHON), "-m", "commands.precompile"], cwd=ROOT, stdout=sys.stderr)
        COMPILED.write_text(state, "utf-8")


def prepare(everything: bool) -> None:
    pins = REQUIREMENTS.read_text("utf-8")
    wanted = pins if everything else pins.split(THE_REST)[0]
    check = f"import sys; sys.exit(sys.version_info < {OLDEST} or sys.prefix == sys.base_prefix)"
    sound = not INSTALLING.exists() and works("-c", check)
    if not (sound and INSTALLED.exists() and INSTALLED.read_text("utf-8") in (wanted, pins)):
        check_machine()
        if not (sound and works("-m", "pip", "--version")):
            create_environment()
        install(wanted)
    compile_engine(pins)


def hand_over(*arguments: str) -> None:
    """Become the environment's Python, so that signals and the exit status are its own."""
    command = [str(PYTHON), *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    # Windows cannot replace a process. Its console sends Ctrl-C to the child as well.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    sys.exit(subprocess.call(command))


def main() -> None:
    if not OLDEST <= sys.version_info[:2] <= NEWEST:
        sys.exit(
            f"Credit Cycles needs Python {OLDEST[0]}.{OLDEST[1]} to {NEWEST[0]}.{NEWEST[1]}, not "
            f"{sys.version.split()[0]}: get one from https://www.python.org/downloads/."
        )
    # Packages are installed without bytecode, so Python must keep that of the few it imports.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    testing = sys.argv[1:2] == ["test"]
    try:
        prepare(everything=testing or any(word.startswith("--scheduler") for word in sys.argv))
    except KeyboardInterrupt:
        sys.exit("Set-up was interrupted. Run the same command to try again.")
    except OSError as error:
        sys.exit(f"Could not set up {VENV}: {error}")
    if testing:
        os.chdir(ROOT)
        hand_over("-m", "pytest", *sys.argv[2:])
    else:
        hand_over(str(ROOT / "app.py"), *sys.argv[1:])


if __name__ == "__main__":
    main()
