"""Every warning that a result can carry, and the one place where it becomes a sentence.

Calling a `Kind` with facts, as in `PATH_CUT_OFF(edge=0.028)`, makes a `Caveat`. A kind whose words
start in lower case is about one economy, which `Caveat.about` names.
"""

from dataclasses import dataclass, replace
from typing import Any, Literal, Self

Mark = Literal["approximate", "grid_limited", "short_of_target", "other"]

_LEADS = {
    "approximate": "the result is approximate, because ",
    "grid_limited": "the result is limited by the grid, because ",
}


def is_flaw(warning: str) -> bool:
    """Whether a stored warning says that a solution is approximate or limited by the grid."""
    return warning.startswith(tuple(_LEADS.values()))


@dataclass(frozen=True)
class Kind:
    """A kind of warning: its words, with gaps for the facts, and its mark in a sweep."""

    words: str
    mark: Mark = "other"

    def __call__(self, **facts: Any) -> "Caveat":
        """A caveat of this kind, with `facts` to fill the gaps in its words."""
        return Caveat(self, tuple(facts.items()))


@dataclass(frozen=True)
class Caveat:
    """One warning: its kind, its facts and its subject. `str` gives its sentence."""

    kind: Kind
    facts: tuple[tuple[str, Any], ...]
    subject: str = ""
    likewise: str = ""
    """Other economies that have a caveat of this kind, with other facts."""

    def about(self, subject: str) -> Self:
        """The same caveat, said of the economy called `subject`."""
        return replace(self, subject=subject)

    def __str__(self) -> str:
        text = _LEADS.get(self.kind.mark, "") + self.kind.words.format(**dict(self.facts))
        others = f" This happens in other economies here too: {self.likewise}." * bool(
            self.likewise
        )
        return f"{self.subject}: {text}.{others}" if self.subject else text


IN_WORDS = Kind("{text}")
"""What a rule of belief says of itself, or what a stored estimation said."""

# Solutions
NOT_CONVERGED = Kind(
    "firms' choices or their long-run distribution had not converged after {rounds} rounds of the "
    "solver (the last error in a firm's value was {residual:.1e})",
    "approximate",
)
CYCLING = Kind(
    "{mass:.2%} of firms are in states that keep flipping between default and repayment, so "
    "lenders may misprice their debt ({states:,} states)",
    "approximate",
)
AT_TOP_CAPITAL = Kind(
    "{mass:.0%} of firms hold the most capital that it allows, and might choose more",
    "grid_limited",
)
AT_TOP_DEBT = Kind(
    "{mass:.0%} of firms owe the most debt that it allows, and might borrow more", "grid_limited"
)
AT_BOTTOM_CAPITAL = Kind(
    "{mass:.0%} of firms hold the least capital that it allows, and might choose less",
    "grid_limited",
)
COARSE_DEBT = Kind(
    "{mass:.0%} of firms borrow where its levels of debt are far apart", "grid_limited"
)
COARSE_TFP = Kind(
    "its levels of a firm's productivity are too far apart to describe a forecast well "
    "({step:.1f} of the forecast's standard deviations)",
    "grid_limited",
)
COARSE_MACRO = Kind(
    "its levels of the economy's productivity are {step:.1f} shocks apart, where about one is "
    "needed. Raise “Nodes of macro productivity” (n_a) or leave it automatic, or else lower "
    "“Persistence of macro productivity” (rho_a) or “Range of macro productivity” (width_a)",
    "grid_limited",
)
COARSE_CAPITAL = Kind(
    "firms differ so much in size that its levels of capital are {step:.0%} apart. Sizes spread "
    "with “Volatility of firm productivity” (sigma_z), “Persistence of firm productivity” (rho_z) "
    "and the two elasticities (alpha and nu)",
    "grid_limited",
)
DEFAULT_TO_GROW = Kind(
    "{share:.0%} of defaults follow good news for the firm. A firm that defaults may restart with "
    "capital of up to {limit:.3g} at no adjustment cost, so for a smaller firm default is a cheap "
    "way to grow, and not a failure. That limit is “Largest restart” (largest_start)"
)
DEFAULT_DESPITE_GOOD_NEWS = Kind(
    "{share:.0%} of defaults follow good news for the firm. Most of these firms do not grow by "
    "it. The news is just too small to save them from their debt, their costs or a bad year for "
    "the economy. Its size is set by “Volatility of firm productivity” (sigma_z)"
)
NEGATIVE_SURPLUS = Kind(
    "firms use up more than they produce, by {loss:.3g} a year. Real firms would close, but the "
    "model gives them no way to. The usual cause is an “Operating cost” (phi) that is high for "
    "firms of this size, or else “Volatility of firm productivity” (sigma_z) and “Persistence of "
    "firm productivity” (rho_z) so high that firms overinvest after good news"
)
WORTHLESS_DEBT = Kind(
    "the mean issue spread exceeds {limit:.0%}, because some firms sell debt that is almost "
    "worthless: they are sure to default, and “Recovery” (gamma) leaves lenders little. The "
    "rollover spread, on debt that is already owed, is a better guide"
)
UNUSED_SIZES = Kind(
    "These settings apply only to the paper's grid, so they have no effect unless you add "
    "grid=paper: {names}."
)

# Beliefs
RIVAL_BELIEFS = Kind(
    "These beliefs are not the paper's. Their default strengths are illustrative, and were not "
    "estimated."
)
EXPLOSIVE_BELIEFS = Kind(
    "These extrapolators think that shocks to productivity never fade. The paper rules that out "
    "as not stationary (appendix B.6), and the model can be solved only because productivity is "
    "kept within a range."
)

# Shocks and paths
SHOCKS_OFF_GRID = Kind(
    "Some points are missing, because the two shocks together would take productivity beyond the "
    "range that the model allows."
)
PATH_CUT_OFF = Kind(
    "The path of productivity goes beyond the range that the model allows, so it is cut off at "
    "±{edge:.1%}."
)
DATA_CUT_OFF = Kind(
    "Productivity in the data goes beyond the range that the model allows, so it is cut off at "
    "±{edge:.1%}."
)
BENCHMARK_CUT_OFF = Kind(
    "The rational economy allows productivity a narrower range than this path needs, so its path "
    "is cut off."
)
FORECAST_CUT_OFF = Kind(
    "After news this large, forecasts of productivity run into the end of its range, ±{edge:.1%}. "
    "That cuts off much of the bias in beliefs, so its effect is understated here, and can even "
    "be reversed."
)
SOME_YEARS_CUT_OFF = Kind(
    "In {years}, forecasts of productivity run into the end of its range. That cuts off much of "
    "the bias in beliefs, so its effect is understated then."
)
HELD_IN_RANGE = Kind(
    "“{label}” would go beyond the values that it may take, so it is held at {value:g}."
)

# Surprises
NO_SURPRISE = Kind(
    "This surprise changes nothing that firms or lenders act on, so it has no effect. Either the "
    "parameter has that value already, or it belongs to a rule of belief that nobody follows."
)
SHOCKS_TOO_WIDE = Kind(
    "the usual range of {whose} productivity holds only {kept:.0%} of the variance of the new "
    "shocks, so their effect is understated",
    "grid_limited",
)

# Matching spreads
MISNAMED_PERIODS = Kind(
    "The names of the periods are ignored, because there must be exactly one for each spread."
)
OUT_OF_REACH = Kind(
    "The spread in {periods} is out of reach: no productivity that the model allows would give "
    "it. The path shown is the one that comes closest.",
    "short_of_target",
)
TARGET_MISSED = Kind(
    "The likeliest path of productivity misses {what} in {periods}, by up to {miss:.2f} "
    "points. The noise allowed for in each spread is {noise:g} points.",
    "short_of_target",
)
MISSES_ADD_UP = Kind(
    "Each period's target builds on the spread that was reached before, so misses add up. In "
    "{period} the level of the spread is off by {gap:.2f} points.",
    "short_of_target",
)
SOME_YEARS_MISSED = Kind(
    TARGET_MISSED.words + " In so many years, a few such misses are to be expected.",
    "short_of_target",
)
ATTAINABLE = Kind(
    "In {period} the spread would have to be {target:.2%}, but productivity within the model's "
    "range can only make it {low:.2%} to {high:.2%}.",
    "short_of_target",
)

# Market wages
WAGES_NOT_CONVERGED = Kind(
    "the search for the wage that clears the labour market did not converge. The best of {rounds} "
    "rounds misses the clearing wage by {gap:.3%}, where {tolerance:.2%} would do",
    "approximate",
)
SENSITIVE_TO_WAGE_RULE = Kind(
    "a very small change in wages moves investment's response by up to {points:.2f} points",
    "grid_limited",
)

# Simulated histories and firms
CONSTANT_SERIES = Kind("{series} never varies, so it has no correlations and predicts nothing")
NO_LOGARITHM = Kind(
    "{series} is not positive in every year, so its percentage swings are undefined"
)
NOTHING_LENT = Kind("in some years nothing is lent, so there is no return on bonds")
WEAK_SPREAD = Kind(
    "the spread barely predicts its own change (the F statistic is under {limit}), so the "
    "regressions that use the predicted change are unreliable"
)
COLLINEAR = Kind(
    "the predicted change in the spread moves in step with output growth, so their effects cannot "
    "be told apart"
)
NO_DEFAULTS = Kind("No simulated firm defaults, so every bond in the sample is repaid.")
FEW_SURVIVORS = Kind(
    "Too few simulated firms go six years without a default, so some of their statistics are "
    "undefined."
)
NO_OUTPUT = Kind("In some years no firm produces, so output growth is undefined.")
CONSTANT_AMONG_FIRMS = Kind(
    "Some correlations are undefined, because these do not vary among the firms that survive: "
    "{series}."
)
WEAK_FIRST_STAGE = Kind(
    "The first stage is weak: investment barely predicts forecast errors, if at all. The second "
    "stage relies on that prediction, so its coefficients mean nothing."
)

# Sweeps
BELIEFS_LEFT_BEHIND = Kind(
    "Some beliefs have been set on their own, so they stay where they are as θ moves ({beliefs})."
)
MARKED_POINTS = Kind(
    "Take care with {marked} of the {points} points ({counts}). Load a point to read its warning "
    "in full."
)
AT_SOME_POINTS = Kind("Some of the points have a warning like this one. {caveat}")

# Estimation
SEARCH_UNFINISHED = Kind(
    "The search had not converged after trying {points:,} points, so a better fit may exist. The "
    "estimate is the best of those points, and the standard errors assume that there is none "
    "better."
)
FLAWED_NEIGHBOURS = Kind(
    "The standard errors may be unreliable. They rest on {solutions} economies near the estimate, "
    "and the solution is approximate or limited by the grid in {flawed} of them."
)
AT_BOUND = Kind(
    "A standard error does not hold for an estimate that lies at one of its bounds, as here: "
    "{names}."
)
UNIDENTIFIED = Kind(
    "These moments cannot pin down every parameter here, so there is no standard error for: "
    "{names}."
)
STEP_MATTERS = Kind(
    "A standard error is unreliable if it changes by over half when slopes are measured over "
    "twice the step, as here: {names}."
)
UNDEFINED_ON_FRESH_DRAWS = Kind(
    "In some fresh samples of simulated firms, a moment is undefined at the estimate, so its fit "
    "could not be checked in full."
)
WORSE_ON_FRESH_DRAWS = Kind(
    "In fresh samples of simulated firms, the estimate fits worse on average than the starting "
    "point. The search has fitted the luck of its own sample."
)
DIAGONAL_WEIGHTS = Kind(
    "Each moment is weighted by its own precision alone, so the standard errors assume that the "
    "moments are uncorrelated."
)

# Companion economies
UNVERIFIED = Kind(
    "These are not results of {source}, because they rest on parameter values that are unverified "
    "or illustrative."
)
HIRING_NOT_CONVERGED = Kind(
    "firms' hiring or their long-run distribution had not converged", "approximate"
)
AT_END_OF_LABOUR = Kind(
    "up to {percent:.2g}% of firms employ the most or the fewest workers that it allows",
    "grid_limited",
)
NOT_UNIQUE = Kind(
    "the long-run distribution of firms is not unique, because they cannot afford to move from "
    "one size on the grid to the next. More sizes of firm would make that step smaller"
)
WORTHLESS_FIRMS = Kind(
    "some firms are truly worth nothing, so a percentage gain in value is undefined"
)
CHEBYSHEV_INACCURATE = Kind(
    "the nonlinear (Chebyshev) solution misses its own optimality condition by {error:.0e} on "
    "average, and {outside:.1%} of simulated histories leave the region that it covers",
    "approximate",
)
CHEBYSHEV_FAILED = Kind(
    "the nonlinear solver found no usable solution, so only the log-linear approximation is "
    "shown, with nothing to check it against. Smaller shocks may help"
)
TEACHING_MODEL = Kind(
    "This is a small model made for teaching, so every value here is illustrative. It is not the "
    "estimated model of Ilut and Saijo (2021), which the dashboard solves separately."
)
UNCERTAINTY_NOT_PRINTED = Kind(
    "The results with ambiguity are not those of Ilut and Saijo (2021), because their size rests "
    "on a value that the paper does not report, and that we have inferred."
)
EXPLODES_IN_TRUTH = Kind(
    "People in this economy expect it to settle down after a shock, but in truth it never does: "
    "some deviations are multiplied by {root:.3f} every quarter."
)
NO_SPREAD_RULE = Kind(
    "The policy that responds to the spread is left out, because the economy has no unique "
    "solution under it."
)
NO_RETURN = Kind(
    "The economy has not returned to normal after {quarters:,} quarters. The shock leaves "
    "uncertainty at {variance:.3g}, where it is usually {usual:.3g}."
)
