import numpy as np
import pytest

from cache.disk import DiskStore
from cache.solutions import SolutionCache
from engine import Parameters, solve
from engine.base.settings import Count
from engine.experiments.catalogue import EXPERIMENTS
from engine.experiments.study import Study
from engine.model.parameters import BELIEFS, RULE_SETTINGS, STRENGTHS

GRIDS = {"grid": "paper", "n_z": 3, "n_a": 3, "n_k": 8, "n_b": 8}
BASE = Parameters(**GRIDS, **dict.fromkeys(BELIEFS, 1.0))
IDLE = ("theta", "sigma_pi", *STRENGTHS)  # BASE sets all four θ, and holds no rival rule


def ask(cache, parameters):
    """The solution, and whether it had to be solved."""
    rounds = []
    return cache(parameters, lambda number, residual: rounds.append(number)), bool(rounds)


def assert_same(found, expected):
    for name in ("value", "price", "policy"):
        np.testing.assert_array_equal(getattr(found, name), getattr(expected, name), strict=True)
    np.testing.assert_array_equal(found.economy.ergodic, expected.economy.ergodic)
    assert found.diagnostics == expected.diagnostics
    assert found.parameters == found.economy.model.parameters == expected.parameters


@pytest.mark.parametrize("name", [name for name in Parameters.declared() if name != "grid"])
def test_the_key_covers_exactly_the_parameters_that_matter(tmp_path, name):
    cache, setting = SolutionCache(DiskStore(tmp_path)), Parameters.declared()[name]
    step = setting.step if isinstance(setting, Count) else 1e-9
    special = dict.fromkeys(RULE_SETTINGS, "optimistic")
    special |= {"leverage_cap": 1.5, "interest_deduction": 1 - step}
    value = special.get(name) or BASE.in_force(name) + step
    changed = BASE.replace(**{name: value})
    ask(cache, BASE)
    found, was_solved = ask(cache, changed)
    assert was_solved == (name not in IDLE)
    assert_same(found, solve(changed))


def test_each_grid_has_its_own_key(tmp_path):
    cache, rational = SolutionCache(DiskStore(tmp_path)), Parameters(**GRIDS, theta=0)
    economies = (rational, rational.replace(grid="fine"), rational.replace(grid="fine", n_k=9))
    assert [ask(cache, economy)[1] for economy in economies] == [True, True, False]


def test_a_rival_rule_is_keyed_by_its_own_strength_and_read_back(tmp_path):
    rival = BASE.replace(firm_belief="optimistic", lender_belief="overprecise")
    ask(SolutionCache(DiskStore(tmp_path)), rival)
    for name, matters in {"theta_firm_micro": False, "optimism": True, "pessimism": False}.items():
        changed = rival.replace(**{name: 0.5})
        found, was_solved = ask(SolutionCache(DiskStore(tmp_path)), changed)
        assert was_solved == matters
        assert_same(found, solve(changed))


@pytest.mark.parametrize("preset", ["aer2026", "aer2026-rational"])
def test_a_solution_from_disk_is_the_same_to_the_bit(tmp_path, preset):
    parameters = Parameters.preset(preset).replace(**GRIDS)
    ask(SolutionCache(DiskStore(tmp_path)), parameters)
    found, was_solved = ask(SolutionCache(DiskStore(tmp_path)), parameters)
    assert not was_solved
    assert_same(found, solve(parameters))
    assert found.parameters.replace(theta=0.5).theta_lender_macro == 0.5


def test_another_solver_solves_again_but_other_readers_or_experiments_do_not(tmp_path, monkeypatch):
    ask(SolutionCache(DiskStore(tmp_path)), BASE)
    for version, matters in (("results.ENGINE_VERSION", False), ("solutions.SOLVER_VERSION", True)):
        monkeypatch.setattr(f"cache.{version}", "another")
        assert ask(SolutionCache(DiskStore(tmp_path)), BASE)[1] is matters


def test_an_abandoned_solve_stores_nothing(tmp_path):
    def abandon(number, residual):
        if number == 2:
            raise InterruptedError

    cache = SolutionCache(DiskStore(tmp_path))
    with pytest.raises(InterruptedError):
        cache(BASE, abandon)
    found, was_solved = ask(cache, BASE)
    assert was_solved
    assert_same(found, solve(BASE))


@pytest.mark.parametrize("name", ["booms", "values", "moments"])
def test_no_experiment_depends_on_the_cache(tmp_path, name):
    """Between them, these read every part of a solution."""
    report = EXPERIMENTS[name].report
    cold, warm = (report(Study(GRIDS, SolutionCache(DiskStore(tmp_path)))) for _ in range(2))
    assert cold == warm == report(Study(GRIDS))
