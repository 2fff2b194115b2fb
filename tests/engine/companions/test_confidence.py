"""The reduced model of Ilut and Saijo."""

import numpy as np
import pytest
import quantecon
from numpy.testing import assert_allclose
from scipy import optimize

from engine import InvalidInput, run
from engine.companions.confidence.model import Feedback
from engine.companions.confidence.parameters import ConfidenceParameters as Parameters

P = Parameters()


def responses(**settings):
    return run("confidence", **{f"confidence_{n}": v for n, v in settings.items()})["result"][
        "responses"
    ]


def test_the_steady_state_is_the_one_derived_independently():
    found = run("confidence")["result"]
    expected = {"gain": 0.5363, "noise": 0.2797, "worst_case": 0.5422, "root": 0.2326}
    assert {name: found[name] for name in expected} == pytest.approx(expected, abs=5e-5)
    assert found["multiplier"] == pytest.approx(1.166, abs=5e-4)


def test_a_small_shock_has_a_hump_only_with_ambiguity():
    found = {n: 1e4 * np.array(path["log_input"]) for n, path in responses(size=0.01).items()}
    assert_allclose(found["ambiguity"][:4], [0.875, 0.943, 0.921, 0.881], atol=6e-4)
    assert_allclose(found["ambiguity"], found["linear"], rtol=1e-4)
    assert_allclose(found["no_ambiguity"], 0.875 * 0.95 ** np.arange(24))


def test_uncertainty_follows_quantecons_kalman_filter():
    feedback, wedge = Feedback(P), np.random.default_rng(0).normal(0, 0.3, 12)
    path, prior = feedback.path(0 * wedge, wedge), feedback.prior(P.variance)
    for log_input, log_variance in zip(path.log_input, path.log_variance, strict=True):
        noise = np.sqrt(feedback.noise / np.exp(log_input))
        kalman = quantecon.Kalman(
            quantecon.LinearStateSpace(P.rho_z, P.sigma_z, 1, noise), 0, prior
        )
        kalman.prior_to_filtered(0)
        assert P.variance * np.exp(log_variance) == pytest.approx(kalman.Sigma.item())
        kalman.filtered_to_forecast()
        prior = kalman.Sigma.item()


def test_hours_maximise_worst_case_output_less_effort():
    def best_input(productivity):
        def loss(hours):
            return hours ** (1 + P.phi) / (1 + P.phi) - np.exp(productivity) * hours ** (
                1 - P.alpha
            )

        hours = optimize.minimize_scalar(loss, bounds=(0, 5), options={"xatol": 1e-10}).x
        return (1 - P.alpha) * np.log(hours)

    worst_cases = (-P.eta * P.rho_z * np.sqrt(variance) for variance in (0.3, P.variance))
    now, usual = best_input(0.1 + next(worst_cases)), best_input(next(worst_cases))
    assert Feedback(P).quarter(0.3, 0.1)[1] == pytest.approx(now - usual, abs=1e-6)


def test_a_lasting_shock_ends_at_the_multiplier():
    feedback, wedge = Feedback(P), np.full(100, 1e-6)
    log_input = feedback.path(0 * wedge, wedge).log_input
    assert log_input[-1] / log_input[0] == pytest.approx(feedback.multiplier)


def test_technology_also_moves_output_directly():
    technology, wedge = (
        responses(shock=s)["ambiguity"]["log_output"] for s in ("technology", "wedge")
    )
    assert_allclose(np.subtract(technology, wedge), -0.05 * 0.95 ** np.arange(24))


def test_the_refusal_names_the_ambiguity_at_which_the_economy_turns_unstable():
    with pytest.raises(InvalidInput, match=r"no stable solution.*under 7\.91"):
        Feedback(Parameters(eta=9, phi=0.15))
    assert Feedback(Parameters(eta=7.9, phi=0.15)).root == pytest.approx(1, abs=0.005)


def test_an_uncertainty_that_ignorance_cannot_reach_is_refused():
    with pytest.raises(InvalidInput, match=r"no steady state.*only 0\.49"):
        responses(variance=0.5)


def test_a_slump_that_never_ends_is_flagged():
    trap = {"eta": 7.75, "phi": 0.23, "alpha": 0.16, "rho_z": 0.52, "sigma_z": 0.8}
    trap |= {"variance": 0.06, "size": -50}
    report = run("confidence", **{f"confidence_{n}": value for n, value in trap.items()})
    assert "has not returned" in report["diagnostics"]["warnings"][1]
