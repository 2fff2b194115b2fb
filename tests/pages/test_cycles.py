"""What the business cycle page says."""

import re

import pytest
from hypothesis import given

from engine.experiments.study import Study
from pages.cycles import PAGE
from pages.server.views import compose
from tests.engine.cases import SMALL_GRIDS, small_economies, study_of


def page(solved, **values):
    view = compose(PAGE, study_of(solved, **values))
    return {block.id: block for block in view.blocks}, " ".join(view.warnings)


def test_a_constant_spread_gets_a_sentence(solved):
    blocks, warnings = page(solved, **SMALL_GRIDS, theta=0, tau=0, gamma=1, phi=0, spread="issue")
    assert "spread never varies" in warnings
    assert blocks["history-spread"].title == "The issue spread never moves"
    assert blocks["regressions"].title == "The issue spread never varies, so it predicts nothing"


@pytest.mark.filterwarnings("error")
@given(parameters=small_economies)
def test_any_economy_gives_a_page(parameters):
    view = compose(PAGE, Study(parameters.as_dict() | {"history_years": 50}))
    assert not re.search(r"\b(nan|inf|None)\b", view.model_dump_json())
