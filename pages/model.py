"""Section 4: the argument, the timing, and the problems of firms and lenders."""

import re

from components.drawing.blocks import Flow, Formulas, Symbol
from components.drawing.naming import biased_sides, who_believes
from components.page import Blocks, Page
from engine.experiments.study import Setup
from engine.model.holders import held, rules_held
from engine.model.parameters import FIRM_BELIEFS, LENDER_BELIEFS, Parameters

TIMING = Flow(
    id="timing",
    title="Each year, five things happen in turn",
    steps={
        "Firms arrive": "Each has the capital k and the debt b that it chose last year.",
        "Productivity is drawn": "It has a part A for the whole economy, and a part z for each "
        "firm. Whatever comes as a surprise is called news.",
        "Forecasts are made": "Firms and lenders form their beliefs about next year.",
        "Firms repay or default": "A firm that defaults loses its capital, and starts afresh next "
        "year.",
        "Firms produce and plan": "They choose next year's capital k′ and debt b′. Lenders pay q "
        "for each unit that they are promised.",
    },
)

_OWN_SYMBOLS = {
    "leverage_cap": "Lcap",
    "interest_deduction": "sded",
    "lean": "tlevy",
    "recovery_cycle": "c",
    "lender_premium": "rprem",
}


def _standing(setup: Setup) -> str:
    """How much of the argument applies to this economy."""
    if not set(rules_held(setup.parameters)) <= {"diagnostic"}:
        return "You have chosen other beliefs than the paper's, so this chain need not hold."
    match biased_sides(setup):
        case []:
            return "In your economy nobody overreacts, so the chain stops at its first step."
        case [biased]:
            rational = "lenders" if biased == "firms" else "firms"
            return (
                f"In your economy only {biased} overreact. The {rational} see the risks as they "
                "are, so only part of this chain is at work."
            )
    return "In your economy both firms and lenders overreact. Bad news runs the chain in reverse."


def chain(setup: Setup) -> Flow:
    """The paper's argument in five boxes, with how much of it applies to this economy."""
    return Flow(
        id="chain",
        title="The paper argues that overreaction to good news sets up the next bust",
        steps={
            "Good news arrives": "Productivity turns out higher than it was expected to be.",
            "Beliefs overshoot": "Firms overrate their future profits, and lenders underrate the "
            "risk of default.",
            "Credit gets cheap": "Lenders charge less for risk, and firms borrow and invest more.",
            "Hopes are disappointed": "Next year's news is ordinary, which is less than everyone "
            "was counting on.",
            "The boom ends": "Credit gets dear while the debt is still owed, and investment falls.",
        },
        caption=_standing(setup),
    )


def _line(p: Parameters, text: str) -> list[Symbol | str]:
    """A parameter's name in braces becomes its symbol and value; after ^, as an exponent."""

    def symbol(name: str) -> Symbol:
        raised, name = name.startswith("^"), name.lstrip("^")
        setting = p.declared()[name]
        words = {"symbol": setting.symbol or _OWN_SYMBOLS[name], "label": setting.label}
        return Symbol(name=name, value=f"{getattr(p, name):.4g}", raised=raised, **words)

    return [symbol(part) if at % 2 else part for at, part in enumerate(re.split("[{}]", text))]


def _formulas(p: Parameters, id: str, title: str, lines: dict[str, str], caption: str) -> Formulas:
    filled = {label: _line(p, text) for label, text in lines.items()}
    return Formulas(id=id, title=title, lines=filled, caption=caption)


def beliefs(p: Parameters) -> Formulas:
    """The true laws of productivity, and each side's forecast, with the current values."""
    lines = {
        "The economy": "log A′ = {rho_a} log A + news, with standard deviation {sigma_a}",
        "Each firm": "log z′ = {rho_z} log z + news, with standard deviation {sigma_z}",
    }
    shared = all(getattr(p, belief) == p.theta for belief in FIRM_BELIEFS + LENDER_BELIEFS)
    for side, pair in (("Firms", FIRM_BELIEFS), ("Lenders", LENDER_BELIEFS)):
        for belief, x, rho in zip(pair, "Az", ("rho_a", "rho_z"), strict=True):
            mean = {
                "diagnostic": f"{{{rho}}} (log {x} + {{{'theta' if shared else belief}}} × news)",
                "rational": f"{{{rho}}} log {x}",
            }.get(held(p, belief).rule if getattr(p, belief) else "diagnostic")
            if mean and set(rules_held(p)) <= {"diagnostic"}:
                lines[f"{side}, about {x}"] = f"log {x}′ = {mean}"
    caption = (
        "A prime (′) marks next year. Each parameter shows its value, and a click on it leads to "
        "its control. A rational forecast uses today's productivity alone, and a diagnostic one "
        "overreacts by counting today's news again. " + " ".join(who_believes(p))
    )
    title = "Productivity is uncertain, so it must be forecast"
    return _formulas(p, "beliefs", title, lines, caption)


def firm(p: Parameters) -> Formulas:
    """The firm's problem, with the current values and any policy that is set."""
    raised = "(1 − {lean} × good news / {sigma_a}) q b′" if p.lean else "q b′"
    interest = "{interest_deduction} × {r} b" if "interest_deduction" in p.policy else "{r} b"
    lines = {
        "Output": "y = A z k{^alpha} n{^nu}, with labour n hired at the wage {wage}",
        "Investment": "i = k′ − (1 − {delta}) k, with an adjustment cost AC = ½ {eta_k} i² / k",
        "Dividend": "d = (1 − {tau}) (y − {wage} n − AC − {phi}) − i + "
        + f"{raised} − b + {{tau}} ({interest} + {{delta}} k)",
        "Payout": "d, less a cost of {eta_f} + {eta_d} |d| if d is negative",
        "Carrying on": "V = the highest payout + E[V′] / (1 + {r}) that any k′ and b′ give",
        "Defaulting": "V = E[V′ with no capital or debt] / (1 + {r})",
    }
    if p.leverage_cap is not None:
        lines["Carrying on"] += ", if b′ ≤ {leverage_cap} k′"
    caption = (
        "The dividend is profit after tax, less investment, plus net borrowing and a tax rebate on "
        "interest and depreciation. A negative dividend means raising money from shareholders, "
        "which is costly. The firm defaults when defaulting is worth more than carrying on. E is "
        "an expectation under the firm's own beliefs, which is how a mistaken forecast reaches "
        "investment."
    )
    title = "Each firm invests and borrows to be worth as much as it can"
    return _formulas(p, "firm", title, lines, caption)


def lender(p: Parameters) -> Formulas:
    """The price of debt, with the current values."""
    seized = "min(1, {gamma} A′{^recovery_cycle})" if p.recovery_cycle else "{gamma}"
    asked = "1 + {r} + {lender_premium}" if p.lender_premium else "1 + {r}"
    lines = {
        "Share recovered": "R = min(1, " + seized + " (1 − {tau}) (1 − {delta}) k′ / b′)",
        "Price of debt": f"q = [1 − chance of default × (1 − R)] / ({asked})",
        "Spread": "1 / q − (1 + {r})",
    }
    caption = (
        "Lenders compete, so the spread, which is the interest above the safe rate, just covers "
        f"the losses that they expect{' and their premium' * bool(p.lender_premium)}. "
        "The chance of default is theirs to judge, which is how a "
        "mistaken forecast reaches credit. The issue spread is charged on new debt. The rollover "
        "spread is what lenders would charge today on the debt already owed, like the spread on a "
        "traded bond."
    )
    title = "Lenders charge for the defaults that they expect"
    return _formulas(p, "lender", title, lines, caption)


def draw(setup: Setup, _: None) -> Blocks:
    p = setup.parameters
    return [chain(setup), TIMING, beliefs(p), firm(p), lender(p)]


PAGE = Page(
    path="/model",
    name="The model",
    summary="What do firms and lenders know, and what do they choose?",
    draw=draw,
    instant=True,
)
