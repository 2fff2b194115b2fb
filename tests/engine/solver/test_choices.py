"""The fine solver's smallest parts, each against plain NumPy."""

import numba
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from engine.model.forms import Outlay
from engine.solver.fine.menu import Menu
from engine.solver.kernels import lanes
from engine.solver.kernels.choices import Capital, along_segments, best_capital


def test_lanes_do_what_numpy_does():
    @numba.njit
    def compute(source, out):
        x, y = lanes.load(source, (0, 3)), lanes.load(source, (1, 0))
        lanes.store(out, (0, 0), (2 * x - y) / (y + 1.5))
        lanes.store(out, (1, 0), lanes.larger(x, y) + lanes.smaller(lanes.root(x), 0.5))
        lanes.store(out, (2, 0), lanes.if_greater(x, y, 7, lanes.all_equal_to(-1)))
        return lanes.greatest(x)

    source = np.random.default_rng(0).random((2, 19), np.float32)
    x, y, out = source[0, 3:], source[1, :16], np.empty((3, 16), np.float32)
    assert compute(source, out) == x.max()
    expected = (
        (2 * x - y) / (y + 1.5),
        np.maximum(x, y) + np.minimum(x**0.5, 0.5),
        np.where(x > y, 7, -1),
    )
    assert_allclose(out, expected, atol=1e-6)


@pytest.mark.parametrize("stiffness", [0, 0.3, 3])
def test_the_search_for_capital_misses_no_better_choice(stiffness):
    """Worth is smooth in half of the lanes, and has several peaks in the rest."""
    random = np.random.default_rng(1)
    k = np.append(0, np.geomspace(0.75, 9, 31))
    scale, ripple = random.uniform(1, 3, 16), np.repeat([0, 0.1], 8)

    def worth(x):
        return scale * (x[:, None] + 1) ** 0.6 + 0.5 * x[:, None] + ripple * np.sin(3 * x[:, None])

    curve = stiffness / np.where(k > 0, k, np.inf)
    level, slope, nodes = 0.1 * k, 1 + 0.2 * curve * k, np.arange(1, 32)
    table = along_segments(k, nodes, Outlay(level, slope, curve))
    capital = Capital(np.float32(k), table, nodes, np.float32(nodes < 31), np.float32([0, 4]))
    best, position = np.empty((2, 32, 16), np.float32)
    best_capital(capital, np.float32(worth(k)), np.empty((3, 32, 16), np.float32), best, position)

    def plainly(choices):
        added = choices[:, None] - k
        outlay = level + (slope + curve * added) * added
        outlay[choices > 4, 0] = np.inf
        return (worth(choices)[:, None] - outlay[..., None]).max(axis=0)

    assert (best > plainly(k[1:]) - 1e-5).all()
    assert_allclose(best[:, :8], plainly(np.linspace(0.75, 9, 3301))[:, :8], atol=1e-3)
    assert np.interp(position[0], np.arange(31), k[1:]).max() <= 4.0001


def test_a_thinned_menu_keeps_what_is_most_wanted_and_nothing_forbidden():
    nodes = np.arange(60)
    allowed = np.array([nodes < 0, nodes <= 45, (nodes < 10) | (nodes > 14)])
    menu = Menu.thinned(allowed, np.tile(0.01 + (np.abs(nodes - 30) < 4), (3, 1)), loans=16)
    assert len(menu.debt) == 16
    assert_array_equal(menu.debt[:, 0], 0)
    for k, ends in ((1, {0, 1, 45}), (2, {0, 1, 9, 15, 59})):
        assert allowed[k, menu.debt[:, k]].all()
        assert ends | set(range(27, 34)) <= set(menu.debt[:, k])
