"""One user's question: an economy, its rational benchmark, and the solutions that it needs.

A `Study` is made from settings by name, as a link or the command line gives them. Experiments ask
it for solutions, and tell it their caveats, so that a page or a command can show them all at once.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

from engine.base import caveats
from engine.base.caveats import Caveat, Kind
from engine.base.settings import Settings, choice, declare
from engine.experiments.memory import Memory
from engine.model.economics import Economics
from engine.model.grids import PAPER
from engine.model.holders import belief_caveats, explosive, made_rational, solution_key
from engine.model.parameters import BELIEFS, DEFAULT_PRESET, ESTIMATES, PRESET, Parameters
from engine.model.primitives import Model
from engine.solver.diagnostics import Diagnostics, OnRound
from engine.solver.methods import solve_model
from engine.solver.solution import Solution

Solver = Callable[[Parameters, OnRound], Solution]
Report = Callable[[str, float], None]
"""A function that is told the task under way and the fraction done. It may raise to stop work."""

Group = TypeVar("Group", bound=Settings)

CURRENT = "Current economy"

_ABSURD_SPREAD = 1.0


@dataclass(frozen=True, kw_only=True)
class SharedOptions(Settings):
    """The choices that all experiments share."""

    preset: str = declare(DEFAULT_PRESET, PRESET)
    benchmark: str = choice(
        "same",
        "Rational benchmark",
        "The same parameters with rational beliefs, or the paper's re-estimated "
        "rational model, which ignores changes to the estimated parameters.",
        {"same": "Same, θ = 0", "estimated": "Re-estimated"},
    )
    spread: str = choice(
        "rollover",
        "Spread",
        "The rollover spread is what lenders would charge today on the debt that a "
        "firm already has. The issue spread is what it pays on new debt, as in the paper.",
        {"rollover": "Rollover", "issue": "Issue"},
    )

    @property
    def spread_name(self) -> str:
        """The chosen spread, as named among the aggregates."""
        return f"{self.spread}_spread"

    @property
    def benchmark_label(self) -> str:
        """The benchmark's name on a chart, which says which of the two kinds it is."""
        kind = "same parameters" if self.benchmark == "same" else "re-estimated"
        return f"Rational ({kind})"


def parameters_of(values: Mapping[str, object]) -> Parameters:
    """The preset named in `values`, with the parameters among them applied."""
    changes = {name: values[name] for name in Parameters.declared() if name in values}
    return Parameters.preset(SharedOptions.pick(values).preset).replace(**changes)


def _solve_afresh(parameters: Parameters, on_round: OnRound) -> Solution:
    return solve_model(Model.build(parameters), on_round)


class Setup:
    """The settings of one question. It cannot solve anything, so it is what a page is given.

    `values` are the settings by name, and `parameters` are those of the current economy.
    """

    def __init__(
        self, values: Mapping[str, object], economics: type[Economics] = Economics
    ) -> None:
        self.values, self.shared = values, SharedOptions.pick(values)
        self.parameters = parameters_of(values).replace(economics=economics)

    def options(self, group: type[Group]) -> Group:
        """One group of options, filled from these settings and the group's defaults."""
        return group.pick(self.values)

    @property
    def rational(self) -> Parameters:
        """The benchmark's parameters: the current ones with every belief made rational.

        If the re-estimated benchmark is chosen, the estimated parameters take that preset's values.
        """
        parameters = made_rational(self.parameters, *BELIEFS)
        if self.shared.benchmark == "same":
            return parameters
        estimated = Parameters.preset(self.shared.preset.removesuffix("-rational") + "-rational")
        return parameters.replace(**{name: getattr(estimated, name) for name in ESTIMATES})


class Study(Setup):
    """Solves the economies that an experiment asks for, and collects diagnostics and caveats.

    `solver` may be a cache, and `report` is told of progress. `diagnostics` has an entry for each
    economy that was solved, by its label. Studies that are given one `memory` share what their
    experiments have measured.
    """

    def __init__(
        self,
        values: Mapping[str, object],
        solver: Solver = _solve_afresh,
        report: Report = lambda task, share: None,
        economics: type[Economics] = Economics,
    ) -> None:
        super().__init__(values, economics)
        self.report, self.solver, self.memory = report, solver, Memory()
        self.diagnostics: dict[str, Diagnostics] = {}
        self._added: list[Caveat] = []
        self._explained: set[Kind] = set()
        self.checks: dict[str, object] = {}  # how well a companion economy was solved
        self._solved: dict[tuple[object, ...], Solution] = {}
        self._shortcomings: dict[tuple[object, ...], tuple[str, list[Caveat]]] = {}

    def beside(self, values: Mapping[str, object]) -> "Study":
        """A study of other settings, which keeps its warnings apart."""
        other = Study(values, self.solver, self.report, self.parameters.economics)
        other.memory = self.memory
        return other

    def solve(self, parameters: Parameters, label: str, *, keep: bool = True) -> Solution:
        """The solution at `parameters`, which reports and warnings call `label`.

        The study keeps the solution for later calls. With `keep=False` it does not, to save memory.
        """
        key = tuple(solution_key(parameters).values())
        solution = self._solved.get(key) or self.solver(parameters, self.follow(label))
        if keep:
            self._solved[key] = solution
        self.diagnostics[label] = solution.diagnostics
        self.warn(*belief_caveats(parameters), *explosive(parameters))
        if key not in self._shortcomings or label == CURRENT:
            self._shortcomings[key] = (label, self._caveats_of(solution))
        return solution

    def recalled(self, label: str, diagnostics: Diagnostics, found: list[Caveat]) -> None:
        """Take in an economy that another study solved, as if this one had solved it as `label`."""
        self.diagnostics[label] = diagnostics
        self._shortcomings[(label,)] = (label, [one.about("") for one in found if one.subject])
        self.warn(*(one for one in found if not one.subject))

    def _caveats_of(self, solution: Solution) -> list[Caveat]:
        found, economy = solution.diagnostics.caveats, solution.economy
        # Results list this spread even if it is not chosen. It is slow to find, and can be absurd
        # only if lenders recover little for the number of defaults.
        risky = 10 * solution.diagnostics.default_rate > solution.parameters.gamma
        in_doubt = risky or self.shared.spread == "issue"
        if in_doubt and economy.aggregate("issue_spread", economy.usual_year) > _ABSURD_SPREAD:
            found.append(caveats.WORTHLESS_DEBT(limit=_ABSURD_SPREAD))
        return found

    def follow(self, label: str) -> OnRound:
        """A function for the solver to call after each round, which reports progress on `label`.

        The number of rounds is not known ahead, so the share that is reported is only a guide.
        """

        def on_round(rounds: int, residual: float) -> None:
            share = 1.0 if residual < PAPER.tolerance else 1 - math.exp(-rounds / 10)
            self.report(f"Solving: {label}, round {rounds}", share)

        return on_round

    def current(self) -> Solution:
        """The solution of the current economy."""
        return self.solve(self.parameters, CURRENT)

    def benchmark(self) -> Solution:
        """The solution of the rational benchmark."""
        return self.solve(self.rational, self.shared.benchmark_label)

    def warn(self, *found: Caveat, about: str = "") -> None:
        """Add caveats that a reader of the result must know. `about` names their economy."""
        self._added += [caveat.about(about) if about else caveat for caveat in found]

    def explain(self, *kinds: Kind) -> None:
        """Leave these kinds of caveat out of the warnings, because the caller explains them."""
        self._explained.update(kinds)

    @property
    def caveats(self) -> list[Caveat]:
        """Each shortcoming of the results so far, without repeats.

        A solution with several labels is named once: as the current economy, or by its first label.
        If the same caveat is true of several solutions, it appears once and names them all. An odd
        behaviour of firms is described for the first economy that has it, and the rest are named.
        """
        alike: dict[str, tuple[Caveat, list[str]]] = {}
        for label, found in self._shortcomings.values():
            for caveat in found:
                alike.setdefault(str(caveat), (caveat, []))[1].append(label)
        by_kind: dict[object, list[Caveat]] = {}
        for words, (caveat, labels) in alike.items():
            group = caveat.kind if caveat.kind.mark == "other" else words
            by_kind.setdefault(group, []).append(caveat.about("; ".join(labels)))
        shared = [
            replace(first, likewise="; ".join(other.subject for other in others))
            for first, *others in by_kind.values()
        ]
        added = {str(caveat): caveat for caveat in self._added}.values()
        return [caveat for caveat in (*shared, *added) if caveat.kind not in self._explained]

    @property
    def warnings(self) -> list[str]:
        """The `caveats`, as sentences."""
        return list(map(str, self.caveats))
