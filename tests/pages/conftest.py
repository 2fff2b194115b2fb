import pytest

from pages.server.site import PAGES
from pages.server.views import compose
from tests.engine.cases import study_of


@pytest.fixture
def shown(solved):
    """A page's blocks by id, and its warnings. The fine grid has five macro nodes, for speed."""

    def page(path, **values):
        view = compose(PAGES[path], study_of(solved, **{"grid": "fine", "n_a": 5} | values))
        return {block.id: block for block in view.blocks}, view.warnings

    return page


@pytest.fixture
def one_grid(monkeypatch):
    """Booms leaves out its curve on the other grid, which from a small one takes a fine solve."""
    monkeypatch.setattr("engine.experiments.booms.on_both_grids", lambda _: [])
