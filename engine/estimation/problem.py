"""Everything that an estimate depends on, apart from the budget."""

from collections.abc import Mapping
from typing import Self

from pydantic import Field, model_validator

from engine.base.errors import InvalidInput
from engine.base.settings import AUTOMATIC
from engine.estimation.bounds import ESTIMABLE, Bounds
from engine.estimation.record import Record
from engine.estimation.targets import YEARS, Targets
from engine.experiments.moments import PanelOptions
from engine.experiments.study import parameters_of
from engine.model.economics import Economics
from engine.model.holders import require_effect
from engine.model.parameters import AUTHORS_PROGRAM, BELIEFS, FOLLOWS, LEVERS, RANGES, Parameters

NOISE = "sigma_pi"

Point = tuple[float, ...]
"""A value for each of a problem's `searched` parameters."""


class Problem(Record):
    """What to estimate and within which bounds, the targets, and the panel to simulate."""

    economy: dict[str, float | str]
    """The starting point, as checkpoints store it. `settings` says what is left out."""
    bounds: Bounds = Field(min_length=1)
    targets: Targets
    firms: int
    seed: int
    """The seed of the firms' draws, and of the optimiser."""
    economics: type[Economics] = Field(default=Economics, exclude=True)
    """The rules of the model. Only a script can change them, and it keeps no checkpoint."""

    @classmethod
    def pose(cls, values: Mapping[str, object], bounds: Bounds, targets: Targets) -> Self:
        """The problem that starts from the settings `values`, as a link gives them.

        A problem is refused if a parameter has no effect, or if there are too few moments.
        """
        start = parameters_of(values)
        economy = {n: v for n, v in start.as_dict().items() if n in values or n not in FOLLOWS}
        economy["n_a"] = start.macro_nodes  # which must hold still while the search moves
        # One problem has one spelling, which leaves out whatever is as in the authors' program.
        for name in ("grid", *RANGES, *LEVERS, "recovery_cycle", "lender_premium"):
            if start.in_force(name) == Parameters(grid="paper").in_force(name):
                del economy[name]
            elif economy[name] is None:
                economy[name] = AUTOMATIC
        require_effect(start, bounds)
        if "theta" in bounds and all(name in economy or name in bounds for name in BELIEFS):
            raise InvalidInput(
                "θ cannot be estimated while all four beliefs are set on their own, since it "
                "then changes nothing."
            )
        if len(bounds) > len(targets.data):
            raise InvalidInput(
                f"{len(bounds)} parameters need at least as many moments, not {len(targets.data)}."
            )
        panel = PanelOptions.pick(values)
        firms, seed = panel.panel_firms, panel.panel_seed
        return cls(economy=economy, bounds=bounds, targets=targets, firms=firms, seed=seed)

    @model_validator(mode="after")
    def _is_usable(self) -> Self:
        PanelOptions(panel_firms=self.firms, panel_seed=self.seed)
        Parameters().replace(**self.settings)
        for name, (low, high) in self.bounds.items():
            valid = ESTIMABLE.get(name)
            if not (valid and valid.low <= low < high <= valid.high):
                raise ValueError("it has bounds that no parameter can take")
        return self

    @property
    def searched(self) -> list[str]:
        """The parameters that need a solve. σπ is found in closed form for each of their values."""
        return [name for name in self.bounds if name != NOISE]

    @property
    def settings(self) -> dict[str, float | str]:
        """The starting point, as a link gives it. What `economy` leaves out is the authors'."""
        return {
            **(AUTHORS_PROGRAM if "grid" in self.economy else {"grid": "paper"}),
            **self.economy,
        }

    @property
    def start(self) -> Parameters:
        """The parameters from which the search starts."""
        return Parameters(economics=self.economics).replace(**self.settings)

    @property
    def starting_point(self) -> Point:
        """The starting values of the `searched` parameters."""
        start = self.start
        return tuple(getattr(start, name) for name in self.searched)

    @property
    def simulated_size(self) -> int:
        """The number of firm-years in the simulated sample."""
        return self.firms * YEARS[self.targets.measured_as]

    def at(self, point: Point) -> Parameters:
        """The starting parameters, with the `searched` ones moved to `point`."""
        return self.start.replace(**dict(zip(self.searched, point, strict=True)))
