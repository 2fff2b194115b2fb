"""Each change in a crisis, split between the TFP path, firms' beliefs and lenders' beliefs."""

from collections.abc import Mapping, Sequence

from components.blocks import Chart, Prose, Series
from components.charts.crisis import MANY, PANELS, chart_width, steepest_step
from components.theme import Role
from components.wording import signed, spread_label
from engine.experiments.crisis import Episode
from engine.study import Study

_PARTS: dict[str, tuple[str, Role]] = {
    "tfp": ("TFP path", "rational"),
    "firms": ("Firms' beliefs", "good"),
    "lenders": ("Lenders' beliefs", "current"),
}


def split_charts(
    study: Study, found: Episode, split: Mapping[str, Mapping[str, Sequence[float]]]
) -> list[Chart]:
    periods, at = found.options.period_names[1:], steepest_step(found)
    many = len(periods) > MANY  # too many for bars and dots

    def chart(name: str, parts: Mapping[str, Sequence[float]]) -> Chart:
        label, unit = (PANELS[name][0], "%") if name in PANELS else (spread_label(study), " points")
        tfp, firms, lenders, total = (parts[part][at] for part in (*_PARTS, "total"))
        bars = [
            Series(name=text, role=role, x=periods, y=parts[part], form="line" if many else "bars")
            for part, (text, role) in _PARTS.items()
        ]
        return Chart(
            id=f"split-{name}",
            title=f"{label}: {signed(firms + lenders, 2, unit)} from beliefs in {periods[at]}",
            caption=f"Of {signed(total, 2, unit)}, the TFP path gives {signed(tfp)}, firms' "
            f"beliefs {signed(firms)} and lenders' {signed(lenders)}. The last two share an "
            f"interaction of {signed(parts['interaction'][at])}.",
            source="Solved live.",
            compared="Total",
            x_label="Period",
            y_label="Growth, %" if unit == "%" else "Change, points",
            series=[
                *bars,
                Series(
                    name="Total",
                    role="data",
                    x=periods,
                    y=parts["total"],
                    form="line" if many else "dots",
                ),
            ],
            width=chart_width(found),
        )

    return [chart(name, parts) for name, parts in split.items()]


def split_note(found: Episode) -> Prose:
    return Prose(
        id="split",
        title="How each change is split",
        paragraphs=[
            "The TFP path is fed to four economies with the current parameters, in which nobody, "
            "only firms, only lenders or both hold their current beliefs. The first is the part "
            "due to TFP.",
            "Each side's beliefs get the mean of their effect when added first and when added "
            "last, so the two share their interaction equally and the parts add up to the total.",
        ],
        width=chart_width(found),
    )
