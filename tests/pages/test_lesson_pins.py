"""A pinned economy could give a lesson's answer away."""

import pytest

from engine.experiments.study import Study
from pages.server.requests import PageRequest
from pages.server.views import compose


@pytest.mark.parametrize(("place", "drawn"), [("theta=0", False), ("theta=1&guess=1", True)])
def test_a_pin_is_drawn_only_once_the_answer_is(place, drawn):
    query = f"lesson=overreaction&{place}&pin1=name%3DMine%26theta%3D0.9&v=4"
    asked = PageRequest.read("/lessons", query)
    view = asked.view([compose(asked.page, Study(case)) for case in asked.cases])
    assert ("pin 1" in {series.role for series in view.blocks[1].series}) == drawn
    assert ("Mine" in view.model_dump_json()) == drawn
