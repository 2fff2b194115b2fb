"""The one number that the text gives for general equilibrium, under both readings of the shock."""

from engine.experiments.equilibrium import current_equilibrium
from engine.experiments.nonlinearity import PRIORS
from engine.replication.row import Row, Studies

_CAUSES = {"level": "In this reading TFP itself falls twice as far after the boom."}


def rows(studies: Studies) -> list[Row]:
    found = current_equilibrium(studies(preset="nber2021"))
    warning = "" if found.converged else " The wage rule did not converge."
    return [
        Row(
            source="2021, section 7.2",
            quantity="With market wages, growth of the response after a 1 sd boom "
            f"(“about 40%”), {reading} reading, %",
            preset="nber2021",
            paper=40,
            ours=100 * (curve[PRIORS.index(1)] / curve[PRIORS.index(0)] - 1),
            digits=0,
            cause=(_CAUSES.get(reading, "") + warning).strip(),
        )
        for reading, curve in found.response.items()
    ]
