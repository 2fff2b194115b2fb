"""True values and the four facts, against the plain model's dense arrays."""

import numpy as np
import pytest

from engine.analysis.true_value import worth
from engine.experiments.rivals import predictability, rivals, verdict
from engine.model.holders import holding, made_rational
from engine.model.parameters import BELIEFS, LENDER_BELIEFS
from tests.engine.cases import SMALL, SMALL_GRIDS, study_of
from tests.engine.plain import PlainModel

BIASED = [SMALL, SMALL.replace(firm_belief="optimistic", lender_belief="overprecise")]


class Followed:
    """A solution's policy, played out in the plain model."""

    def __init__(self, solution):
        self.plain = plain = PlainModel(solution.parameters)
        self.policy, self.price = plain.flat(solution.policy), plain.flat(solution.price)
        s, k, b = np.indices(plain.shape)
        self.chosen = (s, *np.divmod(self.policy, plain.p.n_b))
        paid = plain.equations.payout(self.price)[s, k, b, *self.chosen[1:]]
        self.payout = np.where(self.policy == 0, 0, paid)
        seized = plain.p.gamma * (1 - plain.p.tau) * (1 - plain.p.delta) * plain.k[k]
        self.repaid = np.where(self.policy == 0, np.minimum(plain.b[b], seized), plain.b[b])
        self.lent = self.price[self.chosen] * plain.b[self.chosen[2]]

    def ahead(self, outcome):
        return np.tensordot(self.plain.truth, outcome, 1)[self.chosen]

    def new_firms_value(self, flow):
        value = np.zeros_like(flow)
        for _ in range(700):
            value = flow + self.ahead(value) / (1 + self.plain.p.r)
        return np.linalg.matrix_power(self.plain.truth, 5000)[0] @ value[:, 0, 0]


@pytest.mark.parametrize("parameters", BIASED)
def test_true_values_are_those_of_plain_iteration(solved, parameters):
    found, followed = worth(solved(parameters)), Followed(solved(parameters))
    assert found.equity == pytest.approx(followed.new_firms_value(followed.payout))
    assert found.credit == pytest.approx(followed.new_firms_value(followed.repaid - followed.lent))
    assert abs(found.perceived - found.equity) > 0.1


def test_rational_firms_know_their_value_and_rational_lenders_break_even(solved):
    rational = worth(solved(made_rational(SMALL, *BELIEFS)))
    assert rational.equity == pytest.approx(rational.perceived)
    assert worth(solved(made_rational(SMALL, *LENDER_BELIEFS))).credit == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(("rule", "sign"), [("optimistic", 1), ("pessimistic", -1)])
def test_optimists_overvalue_their_firm_and_pessimists_undervalue_it(solved, rule, sign):
    found = worth(solved(holding(SMALL, rule, *BELIEFS)))
    assert sign * (found.perceived - found.equity) > 0.1


@pytest.mark.parametrize("parameters", BIASED)
def test_the_slopes_are_least_squares_over_the_plain_distribution(solved, parameters):
    followed = Followed(solved(parameters))
    firm, mu = (
        followed.plain.outcomes(followed.policy, followed.price),
        followed.plain.ergodic(followed.policy),
    )
    kept = (firm["capital"] > 0) & ~firm["default"] & (mu > 0)
    rate = firm["investment"][kept] / firm["capital"][kept]
    error = (followed.ahead(firm["profit"]) - firm["forecast"])[kept] / firm["capital"][kept]
    lent = followed.lent[kept]
    gross = followed.ahead(followed.repaid)[kept] / np.where(lent > 0, lent, 1)
    assert predictability(solved(parameters).economy) == pytest.approx(
        {
            "forecast_errors": np.polyfit(rate, error, 1, w=np.sqrt(mu[kept]))[0],
            "bond_returns": np.polyfit(rate, gross, 1, w=np.sqrt(mu[kept] * lent))[0],
        }
    )


def test_at_the_estimate_diagnostic_beliefs_deliver_all_and_rational_ones_nothing(solved):
    found = dict(rivals(study_of(solved)))
    assert set(found["diagnostic"].delivers.values()) == {"yes"}
    assert set(found["rational"].delivers.values()) == {"no"}
    assert found["rational"].facts["forecast_errors"] == pytest.approx(0, abs=1e-9)
    assert found["extrapolative"].facts["forecast_errors"] < -0.1
    assert all(rival.cost > 0 for name, rival in found.items() if name != "rational")


@pytest.mark.parametrize(
    ("holders", "absent"), [("firms", "bond_returns"), ("lenders", "forecast_errors")]
)
def test_the_rational_side_makes_no_predictable_errors(solved, holders, absent):
    found = dict(rivals(study_of(solved, holders=holders, **SMALL_GRIDS)))
    assert found.pop("current").facts[absent] != pytest.approx(0, abs=1e-9)
    assert [rival.facts[absent] for rival in found.values()] == pytest.approx([0] * 7, abs=1e-9)


def test_a_fact_of_the_wrong_sign_is_not_delivered():
    shares = (-3, 0.05, 0.2, 0.6, np.nan)
    assert [verdict(share) for share in shares] == ["no", "no", "partly", "yes", "undefined"]
