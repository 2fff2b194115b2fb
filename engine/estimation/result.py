"""What an estimation found. These names are the keys of the command's output."""

from typing import Any

from engine.estimation.record import Defined, Record


class Estimated(Record):
    """One parameter's estimate, with its bounds and its precision.

    `slopes` is its column of the Jacobian, and `sensitivity` its row of `Precision.sensitivity`.
    """

    estimate: float
    standard_error: Defined
    start: float
    low: float
    high: float
    step: float | None
    """The step over which slopes were measured. σπ has none, since its slope is exact."""
    standard_error_double_step: Defined
    sensitivity: dict[str, Defined]
    slopes: dict[str, Defined]


class Matched(Record):
    """One moment: in the data, and in the model at the estimate and at the starting point."""

    data: float
    standard_error: float
    estimate: Defined
    start: Defined


class Objective(Record):
    """The objective at one point: on the search's own draws, and on each fresh set of draws."""

    same_draws: Defined
    fresh_draws: list[Defined]
    fresh_mean: Defined


class Result(Record):
    """A finished estimation. Its two sizes count the firm-years in the data and the simulation."""

    parameters: dict[str, Estimated]
    objective: Objective
    objective_at_start: Objective
    moments: dict[str, Matched]
    converged: bool
    budget: int
    history: list[tuple[int, Defined]]
    sample_size: int
    simulated_size: int
    economy: dict[str, float | str]
    """Every parameter, with the estimates in place."""
    warnings: list[str]

    @property
    def printed(self) -> dict[str, Any]:
        """The "result" and its "diagnostics", as JSON data."""
        found = self.model_dump(mode="json", exclude={"warnings"})
        return {"result": found, "diagnostics": {"warnings": self.warnings}}

    @property
    def fresh_wins(self) -> int:
        """The number of fresh sets of draws on which the estimate fits better than the start."""
        pairs = zip(self.objective.fresh_draws, self.objective_at_start.fresh_draws, strict=False)
        return sum(ours is not None and (theirs is None or ours < theirs) for ours, theirs in pairs)
