"""One user's question: an economy, its rational benchmark, and the solutions that it needs."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from engine.diagnostics import Diagnostics
from engine.holders import decisive, explosive, provisos, without
from engine.iteration import TOLERANCE, OnSweep
from engine.model import Model
from engine.parameters import BELIEFS, DEFAULT_PRESET, ESTIMATES, PRESET, Parameters
from engine.settings import Choice, Settings, declare
from engine.solution import Solution
from engine.solver import solve_model

Solver = Callable[[Parameters, OnSweep], Solution]
Report = Callable[[str, float], None]
"""Told what is being done and the share of it that is finished. May raise to abandon the work."""

Group = TypeVar("Group", bound=Settings)

CURRENT = "Current economy"

_ABSURD_SPREAD = 1.0


@dataclass(frozen=True, kw_only=True)
class Frame(Settings):
    """The choices that all experiments share."""

    preset: str = declare(DEFAULT_PRESET, PRESET)
    benchmark: str = declare(
        "same",
        Choice(
            label="Rational benchmark",
            meaning="The same parameters with rational beliefs, or the paper's re-estimated "
            "rational model, which ignores changes to the estimated parameters.",
            options={"same": "Same, θ = 0", "estimated": "Re-estimated"},
        ),
    )
    spread: str = declare(
        "rollover",
        Choice(
            label="Spread",
            meaning="Rollover: what lenders would charge today on the debt that a firm already "
            "has. Issue: what it pays on new debt, as in the paper.",
            options={"rollover": "Rollover", "issue": "Issue"},
        ),
    )

    @property
    def spread_name(self) -> str:
        """The chosen spread, as named among the aggregates."""
        return f"{self.spread}_spread"

    @property
    def benchmark_label(self) -> str:
        kind = "same parameters" if self.benchmark == "same" else "re-estimated"
        return f"Rational ({kind})"


def parameters_of(values: Mapping[str, object]) -> Parameters:
    """The preset named in `values`, with the parameters among them applied."""
    changes = {name: values[name] for name in Parameters.declared() if name in values}
    return Parameters.preset(Frame.pick(values).preset).replace(**changes)


def _solve_afresh(parameters: Parameters, on_sweep: OnSweep) -> Solution:
    return solve_model(Model.build(parameters), on_sweep)


class Study:
    """Solves what an experiment asks for, once each, and keeps the diagnostics by label."""

    def __init__(
        self,
        values: Mapping[str, object],
        solver: Solver = _solve_afresh,
        report: Report = lambda task, share: None,
    ) -> None:
        self.values, self.report, self.solver = values, report, solver
        self.frame, self.parameters = Frame.pick(values), parameters_of(values)
        self.diagnostics: dict[str, Diagnostics] = {}
        self.caveats: list[str] = []  # experiments add what a reader of their result must know
        self.checks: dict[str, object] = {}  # how well a companion economy was solved
        self._solved: dict[tuple[object, ...], Solution] = {}
        self._shortcomings: dict[tuple[object, ...], tuple[str, list[str]]] = {}

    def options(self, group: type[Group]) -> Group:
        return group.pick(self.values)

    def solve(self, parameters: Parameters, label: str, *, keep: bool = True) -> Solution:
        """`keep=False` lets go of a solution that will not be asked for again."""
        key = tuple(decisive(parameters).values())
        solution = self._solved.get(key) or self.solver(parameters, self.follow(label))
        if keep:
            self._solved[key] = solution
        self.diagnostics[label] = solution.diagnostics
        self.caveats += provisos(parameters) + explosive(parameters)
        if key not in self._shortcomings or label == CURRENT:
            self._shortcomings[key] = (label, self._warnings_about(solution))
        return solution

    def _warnings_about(self, solution: Solution) -> list[str]:
        found, economy = solution.diagnostics.warnings, solution.economy
        if (
            self.frame.spread == "issue"
            and economy.long_run_mean(economy.outcomes["issue_spread"]) > _ABSURD_SPREAD
        ):
            found.append(
                f"the mean issue spread exceeds {_ABSURD_SPREAD:.0%}, because some firms sell "
                "debt that is almost worthless; the rollover spread is a better guide"
            )
        return found

    def follow(self, label: str) -> OnSweep:
        """Report a solve's progress. Its length is not known ahead, so the share is a guide."""

        def on_sweep(sweeps: int, residual: float) -> None:
            share = 1.0 if residual < TOLERANCE else 1 - math.exp(-sweeps / 10)
            self.report(f"Solving: {label}, sweep {sweeps}", share)

        return on_sweep

    def current(self) -> Solution:
        return self.solve(self.parameters, CURRENT)

    @property
    def rational(self) -> Parameters:
        parameters = without(self.parameters, *BELIEFS)
        if self.frame.benchmark == "same":
            return parameters
        estimated = Parameters.preset(self.frame.preset.removesuffix("-rational") + "-rational")
        return parameters.replace(**{name: getattr(estimated, name) for name in ESTIMATES})

    def benchmark(self) -> Solution:
        return self.solve(self.rational, self.frame.benchmark_label)

    @property
    def warnings(self) -> list[str]:
        """A sentence for each shortcoming of the results so far.

        A solution with several labels is named once: as the current economy, or by its first.
        """
        by_warning: dict[str, list[str]] = {}
        for label, warnings in self._shortcomings.values():
            for warning in warnings:
                by_warning.setdefault(warning, []).append(label)
        found = [f"{'; '.join(labels)}: {warning}." for warning, labels in by_warning.items()]
        return found + list(dict.fromkeys(self.caveats))
