from types import SimpleNamespace

import pytest

from engine.replication import headline


@pytest.mark.parametrize("converged", [True, False])
def test_the_market_wage_row_compares_a_boom_with_normal_times(monkeypatch, converged):
    def curve(growth):
        return [-4 * (1 + growth * prior) for prior in headline.PRIORS]

    response = {"change": curve(0.5), "level": curve(1.9), "innovation": curve(0.1)}
    found = SimpleNamespace(response=response, converged=converged)
    monkeypatch.setattr(headline, "current_equilibrium", lambda study: found)
    row = headline._wages(lambda **settings: None)
    assert row.ours == pytest.approx(50)
    assert "level reading gives 190" in row.cause
    assert ("did not converge" in row.cause) is not converged
