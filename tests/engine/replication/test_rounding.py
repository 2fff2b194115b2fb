"""Ties among loans, against the round that tries every action, and an independent solver."""

import numpy as np
import pytest

from benchmarks.exhaustive import exhaustive_round
from engine import Parameters
from engine.analysis.bond_returns import mean_bond_return
from engine.analysis.history import SEED, simulate
from engine.replication.cycle_tables import SLOPE_YEARS
from engine.replication.rounding import band, rounded_spreads
from engine.solver.economy import Economy
from engine.solver.kernels.bellman import TIE
from engine.solver.kernels.expectation import expect
from tests.engine.cases import SMALL


def mean(economy, name):
    return economy.long_run_mean(economy.outcomes[name])


def test_ties_move_the_mean_spread_and_nothing_real(solved):
    s = solved(Parameters(grid="paper"))
    _, policy = exhaustive_round(
        s.model, expect(s.model.firm, s.solved_value), s.solved_price, -TIE
    )
    smallest, largest = s.economy, Economy.on_nodes(s.model, policy, s.solved_price)
    spreads = [mean(economy, "issue_spread") for economy in (smallest, largest)]
    assert spreads == pytest.approx([0.0060, 0.064], rel=0.01)
    assert mean(largest, "default") == pytest.approx(mean(smallest, "default"))
    low, high = band([*map(smallest.long_run_mean, rounded_spreads(s))])
    assert spreads[0] < low < 0.012 < 0.028 < high < 0.035  # another solver's band lies within


def test_no_loans_tie_in_the_economy_of_table_a2(solved):
    assert list(rounded_spreads(solved(Parameters(grid="paper", theta=0)))) == []


def test_rational_lenders_earn_the_risk_free_rate_on_the_mean_bond(solved):
    economy = solved(SMALL.replace(theta_lender_macro=0, theta_lender_micro=0)).economy
    returns = mean_bond_return(economy, SLOPE_YEARS, SEED)
    assert abs(returns.mean()) < 3 * returns.std() / np.sqrt(returns.size)
    assert np.corrcoef(returns, simulate(economy, SLOPE_YEARS).bond_return)[0, 1] > 0.7
