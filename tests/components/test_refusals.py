"""On screen, a refusal calls a setting what its control does."""

import pytest

from components.controls.panel import in_labels
from engine.base.errors import InvalidInput
from pages.server.requests import PageRequest


@pytest.mark.parametrize(
    ("path", "query", "said"),
    [
        ("/", "gamma=7", "“Lenders recover” (recovery) must be a number from 0 to 1, not “7”."),
        ("/", "wage=x (rho_a)", "Wage must be a number"),
        ("/", "wage=x (rho_a)", "not “x (rho_a)”."),
        ("/", "pin1=gamma%3D7", "Pinned scenario 1: “Lenders recover”"),
        ("/", "grid=paper&n_a=15&n_z=15&n_k=100&n_b=100", "states; the limit"),
        ("/crisis", "match=growth&spreads=-1, 2", "all the spreads are above 0"),
        ("/sandbox", "tfp_path=0,5", "from its mean: “0,5” could be one number or two"),
    ],
)
def test_a_refusal_has_labels_and_none_of_the_links_names(path, query, said):
    with pytest.raises(InvalidInput) as refusal:
        PageRequest.read(path, f"{query}&v=4")
    assert said in in_labels(refusal.value)
