"""Every warning that a result can carry, and the one place where it becomes a sentence.

`PATH_CUT_OFF(edge=0.028)` is a `Caveat`: its kind and its facts. Those whose words start in lower
case are about one economy, which `about` names.
"""

from dataclasses import dataclass, replace
from typing import Any, Literal, Self

Mark = Literal["approximate", "grid_limited", "short_of_target", "other"]

_LEADS = {"approximate": "approximate: ", "grid_limited": "limited by the grid: "}


@dataclass(frozen=True)
class Kind:
    words: str
    mark: Mark = "other"

    def __call__(self, **facts: Any) -> "Caveat":
        return Caveat(self, tuple(facts.items()))


@dataclass(frozen=True)
class Caveat:
    kind: Kind
    facts: tuple[tuple[str, Any], ...]
    subject: str = ""

    def about(self, subject: str) -> Self:
        return replace(self, subject=subject)

    def __str__(self) -> str:
        text = _LEADS.get(self.kind.mark, "") + self.kind.words.format(**dict(self.facts))
        return f"{self.subject}: {text}." if self.subject else text


IN_WORDS = Kind("{text}")
"""What a rule of belief says of itself, or what a stored estimation said."""

# Solutions
NOT_CONVERGED = Kind(
    "firms' choices or their long-run distribution had not converged ({sweeps} sweeps, Bellman "
    "residual {residual:.1e})",
    "approximate",
)
CYCLING = Kind(
    "{states:,} states, holding {mass:.2%} of firms, keep flipping between default and repayment",
    "approximate",
)
AT_TOP_CAPITAL = Kind("{mass:.0%} of firms sit at its largest capital", "grid_limited")
AT_TOP_DEBT = Kind("{mass:.0%} of firms sit at its largest debt", "grid_limited")
AT_BOTTOM_CAPITAL = Kind("{mass:.0%} of firms sit at its smallest capital", "grid_limited")
COARSE_DEBT = Kind("{mass:.0%} of firms sit where its nodes of debt are far apart", "grid_limited")
COARSE_TFP = Kind("its nodes of firm TFP are {step:.1f} sd of a forecast apart", "grid_limited")
WORTHLESS_DEBT = Kind(
    "the mean issue spread exceeds {limit:.0%}, because some firms sell debt that is almost "
    "worthless; the rollover spread is a better guide"
)

# Beliefs
RIVAL_BELIEFS = Kind(
    "Rival beliefs are not the paper's, and their default strengths are illustrative."
)
EXPLOSIVE_BELIEFS = Kind(
    "Extrapolators perceive a persistence of 1 or more, which appendix B.6 rules out as not "
    "stationary. The model can be solved only because TFP stops at the ends of its grid."
)

# Shocks and paths
SHOCKS_OFF_GRID = Kind("Points are missing where the two shocks would take TFP off its grid.")
PATH_CUT_OFF = Kind("The path leaves the grid of TFP, and is cut off at ±{edge:.2%}.")
DATA_CUT_OFF = Kind("The data's TFP leaves the grid, and is cut off at ±{edge:.2%}.")
BENCHMARK_CUT_OFF = Kind("The TFP path leaves the rational model's grid, and is cut off there.")
FORECAST_CUT_OFF = Kind(
    "After news this large, forecasts of productivity (TFP) run into the end of its range, "
    "±{edge:.1%}. That cuts off much of the bias in beliefs, so its effect is understated here, "
    "and can even be reversed."
)
HELD_IN_RANGE = Kind("{label} is held to the end of its range, {value:g}.")

# Matching spreads
MISNAMED_PERIODS = Kind("The names of the periods are ignored: they do not fit the spreads.")
OUT_OF_REACH = Kind(
    "The spread target is out of reach in {periods}: this is the closest path.", "short_of_target"
)
TARGET_MISSED = Kind(
    "The likeliest path of TFP misses the spread in {periods}, by up to {miss:.2f} points. It "
    "allows for noise of s = {noise:g} points.",
    "short_of_target",
)
ATTAINABLE = Kind(
    "In {period} the spread would have to be {target:.2%}, but TFP on the grid can only make it "
    "{low:.2%} to {high:.2%}.",
    "short_of_target",
)

# Market wages
WAGES_NOT_CONVERGED = Kind(
    "the wage rule did not converge. The best of {rounds} rounds misses the clearing wage by "
    "{gap:.3%}, and the tolerance is {tolerance:.2%}",
    "approximate",
)
SENSITIVE_TO_WAGE_RULE = Kind(
    "almost the same wage rule moves investment's response by up to {points:.2f} points",
    "grid_limited",
)

# Simulated histories and firms
CONSTANT_SERIES = Kind("{series} never varies, so it has no correlations and predicts nothing")
NO_LOGARITHM = Kind(
    "{series} is not positive in every year, so statistics of its log are undefined"
)
NOTHING_LENT = Kind("in some years nothing is lent, so there is no return on bonds")
WEAK_SPREAD = Kind(
    "the spread barely predicts its own change (F is under {limit}), so the regressions on the "
    "predicted change are unreliable"
)
COLLINEAR = Kind("the predicted change in the spread cannot be told apart from output growth")
NO_DEFAULTS = Kind("No simulated firm defaults, so every bond in the panel is repaid.")
FEW_SURVIVORS = Kind(
    "Too few simulated firms go six years without a default, so some moments are undefined."
)
NO_OUTPUT = Kind("In some years no firm produces, so output growth is undefined.")
CONSTANT_AMONG_FIRMS = Kind(
    "Among surviving firms these do not vary, so their correlations are undefined: {series}."
)
WEAK_FIRST_STAGE = Kind(
    "The first stage is weak: investment barely predicts forecast errors, if at all, so "
    "second-stage coefficients mean nothing."
)

# Sweeps
BELIEFS_LEFT_BEHIND = Kind("θ does not move the beliefs that are set on their own ({beliefs}).")
MARKED_POINTS = Kind("Marked points: {marked} of {points} ({counts}).")
AT_SOME_POINTS = Kind("At some points: {caveat}")

# Estimation
SEARCH_UNFINISHED = Kind(
    "The search had not converged after {points:,} points. This is the best of them, and the "
    "standard errors treat it as the minimum."
)
FLAWED_NEIGHBOURS = Kind(
    "The standard errors rest on {solutions} solutions. Approximate or limited by the grid: "
    "{flawed} of them."
)
AT_BOUND = Kind("At a bound, where the standard error does not hold: {names}.")
UNIDENTIFIED = Kind("Not identified by these moments here, so without a standard error: {names}.")
STEP_MATTERS = Kind("The standard error changes by over half when the step is doubled: {names}.")
UNDEFINED_ON_FRESH_DRAWS = Kind("On some fresh draws, a moment is undefined at the estimate.")
WORSE_ON_FRESH_DRAWS = Kind(
    "On fresh draws the estimate fits worse, on average, than the starting point."
)
DIAGONAL_WEIGHTS = Kind(
    "The weights are diagonal, so the standard errors take the moments as uncorrelated."
)

# Companion economies
UNVERIFIED = Kind(
    "These are not results of {source}: they rest on unverified or illustrative parameter values."
)
HIRING_NOT_CONVERGED = Kind("hiring or the distribution of firms had not converged", "approximate")
AT_END_OF_LABOUR = Kind("up to {percent:.2g}% of firms sit at an end of it", "grid_limited")
NOT_UNIQUE = Kind(
    "the long-run distribution is not unique, since firms cannot afford one step of the grid; add "
    "labour nodes"
)
WORTHLESS_FIRMS = Kind(
    "some firms are truly worth nothing, so a percentage gain in value is undefined"
)
CHEBYSHEV_INACCURATE = Kind(
    "the Chebyshev solution has a mean Euler error of {error:.0e}, and {outside:.1%} of histories "
    "leave its box",
    "approximate",
)
CHEBYSHEV_FAILED = Kind(
    "the iteration found no usable solution, so only the log-linear one is shown, unchecked. "
    "Smaller shocks may help"
)
TEACHING_MODEL = Kind(
    "This is a reduction made for teaching, not the model of Ilut and Saijo (2021), so every "
    "value here is illustrative. Their estimated model is the experiment “learning”."
)
UNCERTAINTY_NOT_PRINTED = Kind(
    "With ambiguity, these are not results of Ilut and Saijo (2021): their size rests on a value "
    "that the paper leaves out."
)
EXPLODES_IN_TRUTH = Kind("Plans are stable, but the economy is not: it has a root of {root:.3f}.")
NO_SPREAD_RULE = Kind("A rule that responds to the spread has no unique solution, and is left out.")
NO_RETURN = Kind(
    "The economy has not returned after {quarters:,} quarters: the shock leaves uncertainty at "
    "{variance:.3g}, against the usual {usual:.3g}."
)
