"""The model's parameters and the four published calibrations.

Each parameter is declared once, with its default, label, meaning and range. The dashboard's
controls, the command line and the checks of input all read those declarations.
"""

import functools
import math
from dataclasses import Field, dataclass, field, fields, replace
from typing import Any, Self

from engine.base.errors import InvalidInput
from engine.base.settings import (
    Automatic,
    AutomaticCount,
    Choice,
    Count,
    Limit,
    Provenance,
    Settings,
    declare,
    number,
    unknown_setting,
)
from engine.model import overrides
from engine.model.economics import Economics
from engine.model.grids import FINE, GRIDS, PAPER, FineGrid
from engine.model.rules import RULE_LABELS

MAX_STATES = 6_000_000

FIRM_BELIEFS = ("theta_firm_macro", "theta_firm_micro")
LENDER_BELIEFS = ("theta_lender_macro", "theta_lender_micro")
BELIEFS = FIRM_BELIEFS + LENDER_BELIEFS
RULE_OF = {belief: f"{belief.removeprefix('theta_')}_belief" for belief in BELIEFS}
RULE_SETTINGS = ("firm_belief", "lender_belief", *RULE_OF.values())
STRENGTHS = ("extrapolation", "overprecision", "optimism", "pessimism", "ambiguity")
FOLLOWS = (
    dict.fromkeys(BELIEFS, "theta")
    | {RULE_OF[belief]: "firm_belief" for belief in FIRM_BELIEFS}
    | {RULE_OF[belief]: "lender_belief" for belief in LENDER_BELIEFS}
)
"""The parameters that take another's value unless they are given their own."""

LEVERS = ("leverage_cap", "interest_deduction", "lean")
"""The levers of policy, which this project adds. At their defaults the model is the paper's."""

RANGES = ("largest_start", "smallest_loan", "width_a")
"""The limits that the authors' program sets by the ends of its grids, and that affect results."""

GRID_SIZES = ("n_z", "n_a", "n_k", "n_b")
PAPER_GRID_SIZES = ("n_z", "n_k", "n_b")
"""The sizes that only the paper's grid uses. The fine grids place their own nodes."""

AUTHORS_PROGRAM = {"n_a": 5, "largest_start": PAPER.largest, "smallest_loan": PAPER.smallest}
"""What these parameters are on the paper's grid, unless they are set."""

GRID = Choice(
    label="Grid",
    meaning="Fine: the model solved accurately, with capital chosen freely. Finer: the same on "
    "about twice the nodes, to check a result; it is several times slower. Paper's: the authors' "
    "program, on whose coarse grid results jump as firms move from one node to the next. It "
    "brings their five levels of macro productivity, largest restart and smallest loan with it.",
    options={"fine": "Fine", "finer": "Finer", "paper": "Paper's"},
)

PRESET = Choice(
    label="Preset",
    meaning="A published set of estimates, from which the other controls depart.",
    options={
        "nber2021": "Estimates of the 2021 paper",
        "nber2021-rational": "2021 paper, rational model",
        "aer2026": "Estimates of the 2026 article",
        "aer2026-rational": "2026 article, rational model",
    },
)
DEFAULT_PRESET = "nber2021"

# Columns follow PRESET. 2021: Tables 5 and 6. 2026: the authors' replication package.
ESTIMATES = {
    "theta": (1.069, 0.0, 0.913384728899387, 0.0),
    "rho_z": (0.722, 0.794, 0.670470014748329, 0.92428828059544),
    "sigma_z": (0.127, 0.185, 0.251194290992103, 0.09642701059548),
    "eta_k": (3.732, 3.815, 4.022727572501791, 3.489597117955886),
    "phi": (0.108, 0.070, 0.155165777739315, 0.075000002980232),
    "gamma": (0.087, 0.159, 0.233375106194904, 0.177055818791029),
    "sigma_a": (0.007, 0.007, 0.006377651836837, 0.008002980164964),
    "eta_f": (0.013, 0.013, 0.011605602803207, 0.076392721853193),
    "eta_d": (0.021, 0.041, 0.108761419006566, 0.100000001490116),
    "sigma_pi": (0.714, 0.847, 0.677960774768015, 0.389800274254465),
}
STANDARD_ERRORS = {  # of the `nber2021` estimates, from Table 5
    "theta": 0.116, "rho_z": 0.006, "sigma_z": 0.011, "eta_k": 0.196, "phi": 0.021,
    "gamma": 0.048, "sigma_a": 0.002, "eta_f": 0.011, "eta_d": 0.005, "sigma_pi": 0.068,
}  # fmt: skip


def likely_range(name: str) -> tuple[float, float]:
    """About a 95% range for a `nber2021` estimate: two standard errors each way, cut off at 0."""
    estimate, error = ESTIMATES[name][0], 2 * STANDARD_ERRORS[name]
    return round(max(estimate - error, 0), 6), round(estimate + error, 6)


PLAIN_NAMES = {
    "theta": "How much",
    "gamma": "Lenders recover",
    "eta_k": "To adjust capital",
    "phi": "To operate",
    "eta_f": "To raise equity, fixed",
    "eta_d": "Per unit of equity",
}
"""What the dashboard's main sliders are called, under their headings."""

_NBER2021 = {name: values[0] for name, values in ESTIMATES.items()}


def _nodes(default: int, label: str, meaning: str, low: int, high: int) -> Any:
    return declare(default, Count(label=label, meaning=meaning, low=low, high=high))


def _rule(default: str | None, label: str, about: str) -> Any:
    meaning = f"The rule by which {about}. Only diagnostic beliefs use θ."
    return declare(default, Choice(label=label, meaning=meaning, options=RULE_LABELS))


_THETA = (0, 2, 0.05)
_CHOSEN = Provenance("illustrative", "Chosen for this dashboard, not estimated.")
_AFTER_BARRERO = Provenance(
    "illustrative", "Near what Barrero's (2022) quarterly estimates imply, as recalled unverified."
)


# fmt: off
@dataclass(frozen=True, kw_only=True)
class OwnBeliefs(Settings):
    """The θ and the rule of each of the four beliefs, or None where it follows the common one."""

    theta_firm_macro: float | None = number(
        None, "θ", "Firms, macro news", "Firms' overreaction to news about aggregate "
        "productivity.", _THETA)
    theta_firm_micro: float | None = number(
        None, "θ", "Firms, firm news", "Firms' overreaction to news about their own "
        "productivity.", _THETA)
    theta_lender_macro: float | None = number(
        None, "θ", "Lenders, macro news",
        "Lenders' overreaction to news about aggregate productivity.", _THETA)
    theta_lender_micro: float | None = number(
        None, "θ", "Lenders, firm news",
        "Lenders' overreaction to news about the borrower's productivity.", _THETA)
    firm_macro_belief: str | None = _rule(None, "Firms, on the economy",
        "firms forecast the economy")
    firm_micro_belief: str | None = _rule(None, "Firms, on themselves", "firms forecast themselves")
    lender_macro_belief: str | None = _rule(None, "Lenders, on the economy",
        "lenders forecast the economy")
    lender_micro_belief: str | None = _rule(None, "Lenders, on a firm", "lenders forecast a firm")


@dataclass(frozen=True, kw_only=True, init=False)
class Parameters(Settings):
    """Everything that a solution depends on. The defaults are the `nber2021` preset.

    Firms and lenders each hold a belief about macro news and one about a firm's own. Each of the
    four has the strength `theta`, and the rule `firm_belief` or `lender_belief`, unless it is given
    its own. `largest_start`, `smallest_loan` and `n_a` are None unless they are set, and `in_force`
    gives the value that then applies. Rates and shares are fractions, so `r=0.04` is 4% a year.
    """

    theta: float = number(
        _NBER2021["theta"], "θ", "Overreaction",
        "How far beliefs overshoot the latest news. 0 is rational; 1 counts news twice.", _THETA)
    firm_belief: str = _rule("diagnostic", "Firms' beliefs", "firms forecast productivity")
    lender_belief: str = _rule("diagnostic", "Lenders' beliefs", "lenders forecast productivity")
    extrapolation: float = number(
        0.4, "", "Extrapolation",
        "How far extrapolators move productivity's persistence toward 1. At 1, shocks seem "
        "permanent.",
        (0, 2, 0.05), _AFTER_BARRERO)
    overprecision: float = number(
        0.6, "", "Overprecision",
        "The share by which the overprecise understate the standard deviation of shocks.",
        (0, 0.9, 0.05), _AFTER_BARRERO)
    optimism: float = number(
        0.1, "", "Optimism", "What optimists add to the mean, in standard deviations of a shock.",
        (0, 1, 0.05), _CHOSEN)
    pessimism: float = number(
        0.1, "", "Pessimism",
        "What pessimists take off the mean, in standard deviations of a shock.",
        (0, 1, 0.05), _CHOSEN)
    ambiguity: float = number(
        0.3, "", "Ambiguity",
        "How far below today's level the worst case starts, in standard deviations of a shock.",
        (0, 1, 0.05), _CHOSEN)

    gamma: float = number(
        _NBER2021["gamma"], "γ", "Recovery",
        "The share of a defaulting firm's capital that lenders recover.", (0, 1, 0.01))
    recovery_cycle: float = number(
        0.0, "", "Swing in recovery",
        "The percentage by which lenders recover more of a defaulting firm's capital, for each "
        "percent by which the economy's productivity is above normal. In the paper it is 0.",
        (0, 50, 1))
    lender_premium: float = number(
        0.0, "", "Lenders' premium",
        "The yearly return that lenders ask above the risk-free rate, even on a safe loan. In the "
        "paper it is 0.", (0, 0.05, 0.0025))
    eta_k: float = number(
        _NBER2021["eta_k"], "ηk", "Adjustment cost",
        "The weight of the quadratic cost of investing.", (0, 10, 0.1))
    phi: float = number(
        _NBER2021["phi"], "φ", "Operating cost",
        "The fixed cost of running a firm for a year.", (0, 0.5, 0.005))
    eta_f: float = number(
        _NBER2021["eta_f"], "ηf", "Equity cost, fixed",
        "The fixed cost of raising any money from shareholders.", (0, 0.2, 0.001))
    eta_d: float = number(
        _NBER2021["eta_d"], "ηd", "Equity cost, per unit",
        "The cost of each unit raised from shareholders.", (0, 0.5, 0.005))
    largest_start: float | None = declare(None, Automatic(
        label="Largest restart", meaning="The most capital that a firm may buy when it starts "
        "again after a default. Unless it is set, it is the capital that an average firm would "
        "hold with no frictions, or 7.5 on the paper's grid.", low=0.25, high=20, step=0.25))
    smallest_loan: float | None = declare(None, Automatic(
        label="Smallest loan", meaning="The least that a firm may owe, other than nothing. Unless "
        "it is set, a loan may be as small as a firm likes, or 0.75 on the paper's grid.",
        low=0.01, high=2, step=0.01))

    rho_z: float = number(
        _NBER2021["rho_z"], "ρz", "Persistence of firm productivity",
        "The autocorrelation of a firm's log productivity.", (0, 0.95, 0.01))
    sigma_z: float = number(
        _NBER2021["sigma_z"], "σz", "Volatility of firm productivity",
        "The standard deviation of shocks to a firm's log productivity.", (0.01, 0.4, 0.005))
    rho_a: float = number(
        0.95, "ρA", "Persistence of macro productivity",
        "The autocorrelation of aggregate log productivity.", (0, 0.98, 0.01))
    sigma_a: float = number(
        _NBER2021["sigma_a"], "σA", "Volatility of macro productivity",
        "The standard deviation of shocks to aggregate log productivity.", (0.001, 0.03, 0.0005))
    width_a: float = number(
        1.25, "", "Range of macro productivity",
        "How far aggregate log productivity can go from its mean, in long-run standard deviations. "
        "Forecasts are cut off there too.", (0.75, 2.5, 0.05))
    sigma_pi: float = number(
        _NBER2021["sigma_pi"], "σπ", "Noise in measured profit",
        "Measurement error in simulated firms' profits. It changes no decision.", (0, 2, 0.01))
    alpha: float = number(
        0.25, "α", "Capital elasticity",
        "The elasticity of revenue with respect to capital.", (0.1, 0.4, 0.01))
    nu: float = number(
        0.5, "ν", "Labour elasticity",
        "The elasticity of revenue with respect to labour.", (0.3, 0.59, 0.01))
    delta: float = number(
        0.1, "δ", "Depreciation", "The share of capital that wears out each year.",
        (0.02, 0.25, 0.005))
    r: float = number(
        0.04, "r", "Risk-free rate", "The yearly return that lenders and shareholders require.",
        (0.01, 0.1, 0.005))
    tau: float = number(
        0.2, "τ", "Corporate tax", "The tax on profits, net of interest and depreciation.",
        (0, 0.5, 0.01))
    wage: float = number(0.5, "W", "Wage", "The price of labour.", (0.25, 1, 0.01))

    leverage_cap: float | None = declare(None, Limit(
        label="Leverage cap", meaning="The most new debt that a firm may take on for each unit of "
        "next year's capital. Old debt is untouched.", low=0.3, high=1.5, step=0.05))
    interest_deduction: float = number(
        1.0, "", "Interest deduction",
        "The share of interest that a firm may deduct from its taxable profit.", (0, 1, 0.05))
    lean: float = number(
        0.0, "", "Levy on good news",
        "The share of a new loan that is taken as a levy, for each standard deviation of good "
        "news about the economy. It leans against booms, and is nothing in other years.",
        (0, 0.02, 0.0005))

    grid: str = declare("fine", GRID)
    n_z: int = _nodes(
        5, "Nodes of firm productivity", "Points for a firm's productivity, on the paper's "
        "grid.", 2, 15)
    n_a: int | None = declare(None, AutomaticCount(
        label="Nodes of macro productivity", meaning="Points for aggregate productivity, on any "
        "grid; odd. Unless it is set, there are enough for a step to be about one shock, or five "
        "on the paper's grid.", low=3, high=15, step=2, odd=True))
    n_k: int = _nodes(
        30, "Capital nodes", "Points for capital on the paper's grid, counting zero.", 3, 120)
    n_b: int = _nodes(
        30, "Debt nodes", "Points for debt on the paper's grid, counting zero.", 3, 120)

    economics: type[Economics] = field(default=Economics, repr=False)
    """The rules of the firm's problem. Only Python can change them, with a subclass."""

    own_beliefs: OwnBeliefs = OwnBeliefs()
    """The beliefs that were set on their own. Each is given and read by its name, as any other."""
    # fmt: on

    def __init__(self, **values: Any) -> None:
        usual: dict[str, Any] = {one.name: one.default for one in fields(self)}
        for name in values.keys() - usual.keys() - FOLLOWS.keys():
            raise unknown_setting(name, self.declared())
        given = usual | values
        own = OwnBeliefs.pick(given["own_beliefs"].as_dict() | values)
        for name, value in own.as_dict().items():
            given[name] = given[FOLLOWS[name]] if value is None else value
        vars(self).update(given, own_beliefs=own)
        self.__post_init__()

    @classmethod
    @functools.cache
    def _fields(cls) -> dict[str, Field[Any]]:
        every = super()._fields() | OwnBeliefs._fields()
        return {name: every[name] for name in ("theta", *BELIEFS, *RULE_SETTINGS, *every)}

    def __post_init__(self) -> None:
        super().__post_init__()
        if not (isinstance(self.economics, type) and issubclass(self.economics, Economics)):
            raise InvalidInput(
                "The economics must be a subclass of Economics: the class itself, not an instance.",
                "economics",
            )
        overrides.refuse_idle_members(self.economics, self._fields())
        grid = GRIDS[self.grid]
        if isinstance(grid, FineGrid) and self.macro_nodes > grid.most_macro_nodes:
            raise InvalidInput(
                f"The {self.grid} grid takes at most {grid.most_macro_nodes} macro nodes (n_a), "
                f"not {self.n_a}. The paper's grid takes more.",
                "n_a",
                "grid",
            )
        if self.grid == "paper" and self.n_states > MAX_STATES:
            raise InvalidInput(
                f"These grids have {self.n_states:,} states (n_a² × n_z² × n_k × n_b); "
                f"the limit is {MAX_STATES:,}.",
                *GRID_SIZES,
            )

    @classmethod
    def preset(cls, name: str) -> Self:
        """The published estimates called `name`, with every other parameter at its default.

        The names are `nber2021`, `nber2021-rational`, `aer2026` and `aer2026-rational`.
        """
        column = list(PRESET.options).index(PRESET.parse("preset", name))
        estimates: dict[str, Any] = {key: values[column] for key, values in ESTIMATES.items()}
        return cls(**estimates)

    def replace(self, **changes: Any) -> Self:
        """A copy with `changes`, which are checked as new parameters are.

        Set a belief's own θ or rule to None to make it follow the common one again.
        """
        return replace(self, **changes)

    def as_given(self) -> dict[str, Any]:
        """Every parameter's value by its name, with None for one that follows another."""
        return self.as_dict() | self.own_beliefs.as_dict()

    def in_force(self, name: str) -> Any:
        """The value of the parameter `name`, which is worked out here if it is left automatic."""
        grid, given = GRIDS[self.grid], getattr(self, name)
        if given is not None or name not in AUTHORS_PROGRAM:
            return given
        if not isinstance(grid, FineGrid):
            return AUTHORS_PROGRAM[name]
        if name == "n_a":
            return grid.macro_nodes(self.width_a / math.sqrt(1 - self.rho_a**2))
        return self.economics(self).frictionless_capital if name == "largest_start" else 0.0

    @property
    def has_authors_ends(self) -> bool:
        """Whether capital starts at the authors' 0.75: on their grid, or with both their limits."""
        limits = self.largest_start, self.smallest_loan
        return self.grid == "paper" or limits == (PAPER.largest, PAPER.smallest)

    @property
    def macro_nodes(self) -> int:
        """The number of nodes of log A, whether or not `n_a` sets it."""
        return self.in_force("n_a")

    @property
    def policy(self) -> dict[str, float]:
        """The levers of policy that differ from their defaults, with their values."""
        usual = self.defaults()
        return {name: value for name in LEVERS if (value := getattr(self, name)) != usual[name]}

    def without_policy(self) -> Self:
        """A copy with every lever of policy at its default, as in the paper's model."""
        return self.replace(**{name: self.defaults()[name] for name in LEVERS})

    @property
    def grid_size(self) -> float:
        """The number of states, as a multiple of the number that the same solver usually has."""
        grid = GRIDS[self.grid]
        if isinstance(grid, FineGrid):
            ours, fine = (g.micro_nodes**2 * g.capital_nodes * g.loans for g in (grid, FINE))
            return (self.macro_nodes / Parameters().macro_nodes) ** 2 * ours / fine
        return self.n_states / Parameters(grid="paper").n_states

    @property
    def n_states(self) -> int:
        """The number of states (A₋₁, A, z₋₁, z, k, b) on the paper's grid, whatever `grid` is."""
        return self.macro_nodes**2 * self.n_z**2 * self.n_k * self.n_b
