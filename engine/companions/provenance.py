"""What the companion economies share: every default value says where it comes from."""

from dataclasses import dataclass
from typing import ClassVar

from engine.base.settings import Provenance, Settings

CHANGED = Provenance("illustrative", "Changed from the default.")


@dataclass(frozen=True, kw_only=True)
class Companion(Settings):
    """The parameters of a companion economy. The first is its main slider."""

    SOURCE: ClassVar[str]

    def provenance(self) -> dict[str, Provenance]:
        """Where each parameter's present value comes from. A changed one is illustrative."""
        values, defaults = self.as_dict(), self.defaults()
        return {
            name: setting.provenance if values[name] == defaults[name] else CHANGED
            for name, setting in self.declared().items()
            if setting.provenance
        }

    def described(self) -> dict[str, dict[str, object]]:
        """Each parameter's value, with the status and the note of its provenance, as JSON data."""
        values = self.as_dict()
        return {n: {"value": values[n]} | found._asdict() for n, found in self.provenance().items()}
