"""A checkpoint in a file of the user's choosing. Nothing else is ever overwritten."""

import contextlib
import itertools
import os
from collections.abc import Iterator
from pathlib import Path

import filelock

from engine.base.errors import InvalidInput, quoted
from engine.estimation.checkpoint import LARGEST_CHECKPOINT, Checkpoint
from engine.estimation.problem import Problem

_PARTS = {
    "economy": "starting point",
    "bounds": "estimated parameters or bounds",
    "targets": "moments or weights",
    "firms": "number of firms",
    "seed": "draws",
}


def write_whole(path: Path, content: bytes) -> None:
    """A kill at any instant leaves the old content or the new."""
    draft = path.with_name(f"{path.name}.part")
    try:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        with contextlib.suppress(OSError):
            draft.unlink()
        raise InvalidInput(f"Cannot write {quoted(path, 200)}: {error.strerror}.") from None


def writable(name: str) -> Path:
    """Refuse now what would otherwise fail after the work is done."""
    path = Path(os.path.realpath(name))
    try:
        if path.exists() and not path.is_file():
            fault = "it is not a file"
        elif not (path.parent.is_dir() and os.access(path.parent, os.W_OK)):
            fault = "its folder is missing or read-only"
        else:
            return path
    except OSError as error:
        fault = str(error.strerror)
    raise InvalidInput(f"Cannot write {quoted(name, 200)}: {fault}.")


class CheckpointFile:
    """With no name, nothing is read or kept."""

    def __init__(self, name: str | None) -> None:
        self.path = None if name is None else writable(name)
        self._name = quoted(name, 200)

    @contextlib.contextmanager
    def opened(self) -> Iterator[Checkpoint | None]:
        """What the file holds, for this process alone."""
        if self.path is None:
            yield None
            return
        lock = filelock.FileLock(f"{self.path}.lock", blocking=False)
        try:
            lock.acquire()
        except filelock.Timeout:
            raise InvalidInput(f"Another run is using the checkpoint {self._name}.") from None
        except OSError as error:
            raise InvalidInput(f"Cannot lock {self._name}: {error.strerror}.") from None
        try:
            yield self._read(self.path)
        finally:
            lock.release()

    def _read(self, path: Path) -> Checkpoint | None:
        try:
            with path.open("rb") as file:
                content = file.read(min(path.stat().st_size, LARGEST_CHECKPOINT) + 1)
            return Checkpoint.read(content) if content else None
        except FileNotFoundError:
            return None
        except OSError as error:
            raise InvalidInput(f"Cannot read {self._name}: {error.strerror}.") from None
        except InvalidInput as fault:
            raise InvalidInput(f"{self._name} was left as it is. {fault}") from None

    def check(self, stored: Problem, wanted: Problem) -> None:
        """Refuse to resume a checkpoint that was made for another problem."""
        if other := [text for n, text in _PARTS.items() if vars(stored)[n] != vars(wanted)[n]]:
            raise InvalidInput(
                f"The checkpoint {self._name} belongs to another problem: it differs in its "
                f"{'; '.join(other)}. Name another file, or give --checkpoint alone to resume it."
            )

    def save(self, checkpoint: Checkpoint) -> None:
        if self.path:
            write_whole(self.path, checkpoint.dump())

    def set_aside(self, checkpoint: Checkpoint) -> str:
        """Keep it under a name that is free, and return that."""
        copies = (Path(f"{self.path}.old{number}") for number in itertools.count(1))
        copy = next(path for path in copies if not path.exists())
        write_whole(copy, checkpoint.dump())
        return copy.name
