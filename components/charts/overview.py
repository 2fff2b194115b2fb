"""The idea in a few lines, and the long-run averages."""

from collections.abc import Mapping

from components.drawing.blocks import KeyNumber, KeyNumbers, Prose
from components.drawing.wording import number, spread_label, who_believes
from engine.experiments.study import Study
from engine.model.holders import rules_held
from engine.model.parameters import Parameters

_IDEA = Prose(
    id="idea",
    title="Good times breed busts",
    equation="forecast = ρ (today + θ × news)",
    paragraphs=[
        "With θ above 0, firms and lenders overreact to news about productivity (TFP). After a "
        "good year they expect too much, so credit is cheap and firms borrow to expand.",
        "When the news stops being good, beliefs fall back. Spreads jump just as debt is high, "
        "and a mild shock does real damage.",
        "Move θ, and the whole model is solved again. At θ = 0 everybody is rational.",
    ],
    width="third",
)


def idea(p: Parameters) -> Prose:
    """Under rival beliefs, say so in place of the invitation to move θ."""
    if set(rules_held(p)) <= {"diagnostic"}:
        return _IDEA
    now = " ".join(["The chart has other beliefs.", *who_believes(p)])
    return _IDEA.model_copy(update={"paragraphs": [*_IDEA.paragraphs[:-1], now]})


def key_numbers(
    study: Study, current: Mapping[str, float], rational: Mapping[str, float]
) -> KeyNumbers:
    """`current` and `rational` are long-run averages."""

    def percent(label: str, name: str, per: str | None = None, digits: int = 2) -> KeyNumber:
        now, benchmark = (
            number(100 * sums[name] / (sums[per] if per else 1), digits, "%")
            for sums in (current, rational)
        )
        return KeyNumber(
            label=label, value=now, note=f"{study.shared.benchmark_label}: {benchmark}"
        )

    return KeyNumbers(
        id="averages",
        numbers=[
            percent("Yearly default rate", "default"),
            percent(f"Mean {spread_label(study).lower()}", study.shared.spread_name),
            percent("Debt over capital", "debt", "capital", 1),
            percent("Profit over capital", "profit", "capital", 1),
        ],
    )
