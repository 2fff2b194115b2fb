"""The commands, as Python functions. None uses the cache.

Each takes the settings of its command by name. Every economy that it solves follows the rules of
`economics`. What they need is imported late, so that `import engine` stays quick.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from engine.base.errors import InvalidInput
from engine.base.settings import Choice, Count
from engine.base.tables import table_rows
from engine.model.economics import Economics

if TYPE_CHECKING:
    import pandas

_YEARS = Count(label="The number of years", meaning="", low=1, high=1000)


def _frame(rows: Iterable[Mapping[str, Any]]) -> "pandas.DataFrame":
    import pandas

    return pandas.DataFrame(
        [{name: math.nan if cell is None else cell for name, cell in row.items()} for row in rows]
    )


def _one_of(names: Iterable[str], label: str) -> Choice:
    return Choice(label=label, meaning="", options={name: name for name in names})


def _listed(given: str | Sequence[str]) -> list[str]:
    return [given] if isinstance(given, str) else list(given)


def run(
    experiment: str, /, *, economics: type[Economics] = Economics, **settings: object
) -> dict[str, Any]:
    """What `credit-cycles run` prints, as `{"result": ..., "diagnostics": ...}`."""
    from engine.experiments.catalogue import EXPERIMENTS
    from engine.experiments.study import Study

    if experiment not in EXPERIMENTS:
        raise InvalidInput(f"The experiments are {', '.join(EXPERIMENTS)}, not {experiment!r}.")
    EXPERIMENTS[experiment].check(settings)
    if EXPERIMENTS[experiment].companion and economics is not Economics:
        raise InvalidInput(f"{experiment} has a model of its own, so it takes no economics.")
    return EXPERIMENTS[experiment].report(Study(settings, economics=economics))


def table(
    experiment: str, /, *, economics: type[Economics] = Economics, **settings: object
) -> "pandas.DataFrame":
    """The rows of `credit-cycles run --format csv`. A number that is undefined is NaN."""
    from engine.experiments.catalogue import EXPERIMENTS

    found = run(experiment, economics=economics, **settings)
    rows = EXPERIMENTS[experiment].rows(found["result"])
    return _frame(table_rows(rows, found["diagnostics"]["warnings"]))


def sweep(
    numbers: str | Sequence[str],
    vary: str | Sequence[str],
    *,
    economics: type[Economics] = Economics,
    **settings: object,
) -> "pandas.DataFrame":
    """The rows of `credit-cycles sweep`, as in `sweep("fragility", "theta=0:1.5:4")`.

    Each row has its own warnings. Those of the whole sweep are in the table's `attrs["warnings"]`.
    """
    from engine.experiments.summaries import SUMMARIES
    from engine.experiments.sweeps.axes import Axis
    from engine.experiments.sweeps.sweep import measure_afresh, sweep_of, with_text

    known = _one_of(SUMMARIES, "A number to sweep")
    names = [known.parse("numbers", name) for name in _listed(numbers)]
    if not (names and vary):
        raise InvalidInput("A sweep needs a number to measure, and a parameter to vary.")
    grid = sweep_of([*map(Axis.read, _listed(vary))], settings)
    points = [measure_afresh(names, grid.settings_at(at), economics) for at in grid.places]
    frame = _frame(map(with_text, grid.rows(points)))
    frame.attrs["warnings"] = [*map(str, grid.caveats(points))]
    return frame


def estimate(
    free: str | Sequence[str] = (),
    *,
    moments: str = "aer2026",
    data: Mapping[str, tuple[float, float | None]] | None = None,
    budget: int | None = None,
    economics: type[Economics] = Economics,
    **settings: object,
) -> dict[str, Any]:
    """What `credit-cycles estimate` prints, as in `estimate(["theta", "gamma=0:0.4"])`.

    It matches the published `moments`, or else `data`: the value and the standard error of some of
    them, by name. As the command does, it uses the paper's grid unless another is set.
    """
    from engine.estimation import estimator, moment_file, posing, targets
    from engine.estimation.ledger import Ledger

    measured_as = _one_of(targets.YEARS, "The set of moments").parse("moments", moments)
    wanted = targets.published(measured_as)
    if data is not None:
        wanted = targets.own(measured_as, moment_file.checked(data.items(), measured_as))
    problem = posing.posed(settings, _listed(free), wanted)
    ledger = Ledger(problem.model_copy(update={"economics": economics}))
    return estimator.estimate(ledger, posing.budget_of(problem, budget)).printed


def simulate(
    years: int = 250, *, economics: type[Economics] = Economics, **settings: object
) -> "pandas.DataFrame":
    """The simulated firms behind `run("moments")`, with a row for each firm and year."""
    import pandas

    from engine.analysis.firms import accounts, panel
    from engine.experiments.moments import PanelOptions, check_panel_settings
    from engine.experiments.study import Study

    check_panel_settings(settings)
    options, study = PanelOptions.pick(settings), Study(settings, economics=economics)
    draws = panel.draw(options.panel_firms, _YEARS.parse("years", years), options.panel_seed)
    firms = panel.simulate(study.current().economy, draws)
    frame = pandas.DataFrame(accounts.by_firm_and_year(firms, study.parameters.sigma_pi))
    said = " ".join(study.warnings)
    return frame.assign(warnings=said).astype({"warnings": "category"}) if said else frame
