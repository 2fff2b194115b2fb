"""Economies and helpers that several test files use."""

from hypothesis import strategies as st

from engine import Parameters
from engine.base.settings import Number
from engine.experiments.catalogue import EXPERIMENTS, stages_of
from engine.experiments.study import Study
from engine.model.parameters import BELIEFS, RULE_SETTINGS
from engine.model.rules import RULES

PAPER = Parameters(grid="paper")
SMALL_GRIDS = {"grid": "paper", "n_a": 3, "n_z": 3, "n_k": 12, "n_b": 10}
SMALL = Parameters.preset("aer2026").replace(grid="paper", n_a=3, n_z=4, n_k=12, n_b=10)
"""Quick to solve, and some of its firms do default."""


NUMBERS = {n: s for n, s in Parameters.declared().items() if isinstance(s, Number)}


def study_of(solved, **values):
    """A study, on the paper's grid unless it names another, that shares its solutions."""
    return Study({"grid": "paper"} | values, lambda parameters, on_round: solved(parameters))


def printed(name, study):
    """The whole result of an experiment, laid out as its command prints it."""
    *_, whole = stages_of(EXPERIMENTS[name].run, study)
    return EXPERIMENTS[name].printed(whole)


def _anywhere_in_range(name):
    setting = Parameters.declared()[name]
    low = 0.75 if name == "largest_start" else setting.low  # the paper's least capital
    return st.floats(low, setting.high, allow_subnormal=False)


small_economies = st.builds(
    Parameters,
    grid=st.just("paper"),
    n_a=st.sampled_from([3, 5]),
    n_z=st.integers(2, 4),
    n_k=st.integers(3, 10),
    n_b=st.integers(3, 10),
    **{name: st.just("diagnostic") | st.sampled_from(list(RULES)) for name in RULE_SETTINGS[2:]},
    **{name: st.just(0.0) | _anywhere_in_range(name) for name in BELIEFS},
    **{name: _anywhere_in_range(name) for name in NUMBERS if not name.startswith(("n_", "theta"))},
)
"""Any valid parameters, on small grids."""
