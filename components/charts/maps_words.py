"""What the number on a map means, where its reasons are shown, and what it rests on."""

from collections.abc import Iterator

from components.charts.origins import BRIEF, origin_name
from components.drawing.blocks import Prose
from components.drawing.wording import spread_label
from components.formats.links import as_text
from engine.base.settings import Choice
from engine.experiments.crisis import CrisisOptions
from engine.experiments.study import Setup
from engine.experiments.summaries import SUMMARY_OPTIONS

_BOOMS = (
    "fragility",
    "after_boom",
    "after_slump",
    "rational_fragility",
    "belief_fragility",
    "defaults_after_boom",
)
_MATCHED = ("share_explained", "crisis_tfp", "crisis_investment", "rational_crisis_spread")

# Each family of numbers: its names, the page that explains it, and its meaning.
_FAMILIES: list[tuple[tuple[str, ...], str, str]] = [
    (
        _BOOMS,
        "/nonlinearity",
        "The economy has a bad year, once after a boom and once after a slump. The extra fall is "
        "how much further investment drops after the boom, so it measures how fragile good times "
        "are. Overreaction can widen it, because a bad year then also ends the boom's optimism. "
        "The change in the default rate is from the boom to that bad year.",
    ),
    (
        ("spread_on_good_news", "spread_after_good_news", "investment_after_good_news"),
        "/",
        "Productivity rises for one year, and then stays where it is. Anyone who overreacts "
        "expects a further rise, and so is disappointed in the second year, when the good news "
        "stops. The spread is the interest that firms are charged above the safe rate.",
    ),
    (
        ("error_slope",),
        "/firms",
        "A forecast error is a firm's profit less what it had expected. A negative slope means "
        "that the firms that invest most go on to be disappointed. Rational errors cannot be "
        "predicted, so their slope is zero.",
    ),
    (
        ("default_rate", "mean_spread", "leverage"),
        "/values",
        "This is an average over all firms, in the long run. Firms borrow because interest saves "
        "tax, and hold back because more debt makes default likelier. That raises the spread, "
        "which is the interest that lenders charge above the safe rate.",
    ),
    (
        ("surplus", "surplus_gain", "rational_surplus_gain", "output_gain"),
        "/policy",
        "Surplus is what firms produce in the long run, less all that they use up. It is not a "
        "household's welfare. A policy's effect is measured against the same economy with no "
        "policy, so it is zero until a lever is moved.",
    ),
    (
        ("output_volatility", "investment_volatility"),
        "/cycles",
        "Volatility is the standard deviation of the percentage gap from trend, in a long "
        "simulated history. The trend is taken out with the Hodrick-Prescott filter.",
    ),
    (
        _MATCHED,
        "/crisis",
        "In each economy, the path of productivity is chosen to fit the credit spreads of the "
        "crisis. The less that spreads respond to productivity, the less of their rise any likely "
        "path can explain.",
    ),
    (
        ("forward_spread", "rational_forward_spread"),
        "/crisis",
        "The model is given US productivity as it was in 2004-09, and nothing is fitted. Any rise "
        "in the spread, the interest that firms are charged above the safe rate, is the model's "
        "own.",
    ),
    (
        ("forecast", "true_mean", "forecast_bias", "equivalent_persistence"),
        "/beliefs",
        "This number comes from one firm's forecast of its own productivity. It depends only on "
        "the firm's beliefs and on how productivity behaves, so other parameters leave it "
        "unchanged.",
    ),
    (
        ("bond_spread", "bond_return"),
        "/beliefs",
        "This simple bond pays nothing if a firm's productivity falls too low. Lenders price it "
        "just after some news, so they gain or lose on average only if they misjudge that risk.",
    ),
]


def meaning(name: str) -> Prose:
    path, words = next((path, words) for names, path, words in _FAMILIES if name in names)
    return Prose(
        id="meaning",
        title="What the result means",
        paragraphs=[words],
        links={"See why, for your economy": path},
    )


def method(setup: Setup, name: str) -> Iterator[Prose]:
    """What the number rests on, including the options that have no control on this page."""
    said = []
    if name in _MATCHED or ("spread" in name and name != "bond_spread"):
        said.append(f"The spread is the {spread_label(setup).lower()}.")
    if name in _MATCHED:
        noise = setup.options(CrisisOptions).spread_noise
        said.append(f"The fit allows for noise of {noise:g} points in each spread.")
    if name in _BOOMS:
        said.append(BRIEF[origin_name(setup)])
    if name.startswith("rational_"):
        kind = "the same" if setup.shared.benchmark == "same" else "the paper's re-estimated"
        said.append(f"The rational economy has {kind} parameters.")
    carried = [
        f"“{setting.label}” is {setting.options[x] if isinstance(setting, Choice) else as_text(x)}"
        for group in SUMMARY_OPTIONS
        for option, setting in group.declared().items()
        if (x := getattr(setup.options(group), option)) != group.defaults()[option]
    ]
    if carried:
        said.append(f"Choices that you made on other pages apply here too: {'; '.join(carried)}.")
    if said:
        title = "What the result rests on"
        yield Prose(id="method", title=title, paragraphs=[" ".join(said)], region="method")
