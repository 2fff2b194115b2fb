"""The pages that present the paper, by section."""

from pages import (
    beliefs,
    crisis,
    cycles,
    equilibrium,
    firms,
    fragility,
    nonlinearity,
    pairs,
    replication,
    responses,
    values,
)

TOPICS = {
    "Mechanism": (beliefs.PAGE, values.PAGE, responses.PAGE),
    "Booms": (nonlinearity.PAGE, fragility.PAGE, pairs.PAGE, equilibrium.PAGE),
    "2007-09": (crisis.PAGE,),
    "Evidence": (cycles.PAGE, firms.PAGE, replication.PAGE),
}
