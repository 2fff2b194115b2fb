"""The scorecard's rows for Tables 8, 9 and A2."""

from collections import Counter
from functools import partial

import numpy as np
import pytest

from engine import Parameters
from engine.replication import cycles
from engine.replication.cycle_ties import tied_spreads
from engine.replication.ties import tie_rules
from tests.engine.cases import study_of


@pytest.fixture(scope="module")
def rows(solved):
    return cycles.rows(partial(study_of, solved))


def test_every_published_number_has_its_rows(rows):
    """A panel of moments has 6 real numbers and 4 on spreads; one of Table 9 has 8 on spreads."""
    counts = Counter(row.source for row in rows)
    assert counts == {"2021, Table 8": 28, "2021, Table 9": 32, "2021, Table A2": 14}
    assert len({(row.source, row.preset, row.quantity) for row in rows}) == len(rows)
    assert not any(row.verdict == "undefined" for row in rows)


def test_real_moments_agree_and_the_other_gaps_have_a_cause(rows):
    for row in rows:
        if row.source != "2021, Table A2":
            assert row.cause if "spread)" in row.quantity else row.verdict != "differs"
        if row.quantity.startswith("Correlation") and "spread" not in row.quantity:
            assert abs(row.gap) < 0.08


def test_ties_alone_can_turn_the_sign_of_the_rational_spreads_correlation(solved):
    ranges = cycles.tie_ranges(solved(Parameters.preset("nber2021-rational")).economy)
    low, high = ranges["Correlation of output and spread"]
    assert low < -0.3
    assert high > 0.3


def test_random_ties_average_between_the_rules_found_by_trying_every_action(solved):
    solution = solved(Parameters.preset("nber2021-rational"))
    smallest, _, largest = (rule.issue_spread for rule in tie_rules(solution))
    means = [solution.economy.long_run_mean(x) for x in tied_spreads(solution.economy, 10)]
    assert smallest < min(means) < max(means) < largest


def test_no_loans_tie_in_the_economy_of_table_a2(solved):
    economy = solved(Parameters.preset("nber2021").replace(theta=0)).economy
    moved = np.abs(next(tied_spreads(economy, 1)) - economy.outcomes["issue_spread"])
    assert economy.long_run_mean(moved) < 1e-12
