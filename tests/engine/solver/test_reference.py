"""The full model against `reference.json`, the figures of an independently written solver."""

import json
from pathlib import Path

import pytest

from engine.experiments.catalogue import EXPERIMENTS
from tests.engine.cases import study_of

CASES = json.loads(Path(__file__).with_name("reference.json").read_text(encoding="utf-8"))


@pytest.fixture(params=CASES, ids=lambda case: "+".join([case["preset"], *case["set"]]))
def case(request):
    return request.param


@pytest.fixture
def study(case, solved):
    return study_of(solved, preset=case["preset"], **case["set"])


def result(name, study, **options):
    return EXPERIMENTS[name].report(study.beside({**study.values, **options}))["result"]


def close_to(expected):
    """Within 0.1%. The floor is for figures that are zero but for rounding."""
    return pytest.approx(expected, rel=1e-3, abs=1e-8)


def test_values_and_prices(case, study):
    solution = study.current()
    for probe in case["probes"]:
        index = tuple(probe["index"])
        assert solution.value[index] == pytest.approx(probe["value"], abs=1e-5)
        assert solution.price[index] == pytest.approx(probe["price"], abs=1e-5)


def test_default_set(case, study):
    solution = study.current()
    assert solution.diagnostics.status == "exact"
    assert solution.default.sum() == case["default_states"]


def test_steady_state(case, study):
    found = result("steady", study)
    del found["surplus"]  # which tests/engine/model/test_policy.py checks
    assert found == close_to(case["steady"])


def test_impulse_responses(case, study):
    found = result("girf", study, reading="level")
    for name, expected in case["girf"].items():
        assert found[name][: len(expected)] == close_to(expected), name


def test_nonlinearity(case, study):
    found = result("nonlinearity", study)
    for name, expected in case["nonlinearity"].items():
        assert found[name] == close_to(expected), name


def test_crisis(case, study):
    for found, period in zip(result("crisis", study, spread_noise=0), case["crisis"], strict=True):
        for name, expected in period.items():
            assert found[name] == close_to(expected), (found["period"], name)
