"""Keep compiled kernels on disk, so that only the first start has to compile them.

This extends Numba's own cache, which would keep stale code after an edit to a kernel's callee, and
would fail on a damaged or full disk.
"""

import contextlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile

from engine.base.fingerprint import fingerprint

_SOURCE = fingerprint(Path(__file__).parent)


class _LabelledFiles(IndexDataCacheFile):
    """Machine code that says what it was compiled from.

    Numba writes its index first, and reuses file names. If the second write fails, as on a full
    disk, the index points to an older kernel's code.
    """

    def _label(self, key: Any) -> Any:
        return key, self._source_stamp, self._version

    def save(self, key: Any, data: Any) -> None:
        super().save(key, (self._label(key), data))

    def load(self, key: Any) -> Any:
        found = super().load(key)
        return found[1] if found and found[0] == self._label(key) else None


class MachineCodeCache(FunctionCache):
    """Numba's disk cache, made to notice edits to any kernel and to survive a bad disk."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = _LabelledFiles(
            self._cache_path, self._impl.filename_base, self._impl.locator.get_source_stamp()
        )

    def _index_key(self, sig: Any, codegen: Any) -> Any:
        return (*super()._index_key(sig, codegen), _SOURCE)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """The saved machine code for these argument types, or None if it is missing or damaged."""
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # a damaged file can raise anything; compiling afresh mends it
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        """Save the machine code for these argument types, if the disk allows it."""
        # Saving first reads the index, which stays damaged where the disk cannot be written.
        with contextlib.suppress(Exception):
            super().save_overload(sig, data)
