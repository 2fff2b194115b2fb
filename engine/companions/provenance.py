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
        """Of each value as it now stands."""
        values, defaults = self.as_dict(), self.defaults()
        return {
            name: setting.provenance if values[name] == defaults[name] else CHANGED
            for name, setting in self.declared().items()
            if setting.provenance
        }

    def described(self) -> dict[str, dict[str, object]]:
        values = self.as_dict()
        return {n: {"value": values[n]} | found._asdict() for n, found in self.provenance().items()}
