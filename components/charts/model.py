"""The model in words, boxes and formulas, with the current values in place."""

import re

from components.drawing.blocks import Flow, Formulas, Symbol
from components.drawing.wording import who_believes
from engine.model.holders import held, rules_held
from engine.model.parameters import FIRM_BELIEFS, LENDER_BELIEFS, Parameters

TIMING = Flow(
    id="timing",
    title="A year in the model",
    steps={
        "Firms arrive": "with the capital k and debt b that they chose last year.",
        "TFP is drawn": "for the economy, A, and for each firm, z. What was not predicted is news.",
        "Beliefs form": "about next year. Firms and lenders give the news an extra weight, θ.",
        "Repay or default": "A defaulter loses its capital, and starts afresh next year.",
        "Produce and choose": "next year's k′ and b′, at the price q that lenders set.",
    },
)

CHAIN = Flow(
    id="chain",
    title="The paper's argument, for θ above 0",
    steps={
        "Good news": "TFP beats its forecast.",
        "Beliefs overshoot": "Firms overrate profits, and lenders underrate default.",
        "Cheap credit": "Spreads fall. Firms borrow and invest.",
        "Disappointment": "Ordinary news falls short of those hopes.",
        "Bust": "Spreads jump while debt is high, and investment falls.",
    },
    caption="Bad news runs the same chain in reverse.",
)


def _line(p: Parameters, text: str) -> list[Symbol | str]:
    """A parameter's name in braces becomes its symbol and value; after ^, as an exponent."""

    def symbol(name: str) -> Symbol:
        raised, name = name.startswith("^"), name.lstrip("^")
        setting = p.declared()[name]
        words = {"symbol": setting.symbol, "label": setting.label}
        return Symbol(name=name, value=f"{getattr(p, name):.4g}", raised=raised, **words)

    return [symbol(part) if at % 2 else part for at, part in enumerate(re.split("[{}]", text))]


def _formulas(
    p: Parameters, name: str, title: str, lines: dict[str, str], caption: str
) -> Formulas:
    filled = {label: _line(p, text) for label, text in lines.items()}
    return Formulas(id=name, title=title, lines=filled, caption=caption)


def beliefs(p: Parameters) -> Formulas:
    lines = {
        "Macro TFP": "log A′ = {rho_a} log A + news, whose sd is {sigma_a}",
        "A firm's TFP": "log z′ = {rho_z} log z + news, whose sd is {sigma_z}",
    }
    shared = all(getattr(p, belief) == p.theta for belief in FIRM_BELIEFS + LENDER_BELIEFS)
    for side, pair in (("Firms", FIRM_BELIEFS), ("Lenders", LENDER_BELIEFS)):
        for belief, x, rho in zip(pair, "Az", ("rho_a", "rho_z"), strict=True):
            mean = {
                "diagnostic": f"{{{rho}}} (log {x} + {{{'theta' if shared else belief}}} × news)",
                "rational": f"{{{rho}}} log {x}",
            }.get(held(p, belief).rule if getattr(p, belief) else "diagnostic")
            if mean and set(rules_held(p)) <= {"diagnostic"}:
                lines[f"{side} expect, of {x}"] = f"log {x}′ = {mean}"
    return _formulas(p, "beliefs", "Productivity and beliefs", lines, " ".join(who_believes(p)))


def firm(p: Parameters) -> Formulas:
    lines = {
        "Output": "y = A z k{^alpha} n{^nu}, with labour n hired at the wage {wage}",
        "Investment": "i = k′ − (1 − {delta}) k, which also costs AC = ½ {eta_k} i² / k",
        "Dividend": "d = (1 − {tau}) (y − {wage} n − AC − {phi}) − i + q b′ − b + {tau} ({r} b + "
        "{delta} k)",
        "New equity": "if d < 0, shareholders also pay {eta_f} + {eta_d} |d|",
        "Carrying on": "V = the most, over k′ and b′, of payout + E[V′] / (1 + {r})",
        "Default": "if that is less than E[V′ with no capital or debt] / (1 + {r})",
    }
    caption = "E follows the firm's beliefs. The tax rebate on interest is why it borrows."
    return _formulas(p, "firm", "The firm's problem", lines, caption)


def lender(p: Parameters) -> Formulas:
    lines = {
        "Recovery": "R = min(1, {gamma} (1 − {tau}) (1 − {delta}) k′ / b′)",
        "Price of debt": "q = E[1 − default′ × (1 − R)] / (1 + {r})",
        "Spread": "1 / q − (1 + {r})",
    }
    caption = (
        "Lenders compete, and expect to break even by their beliefs. The issue spread is that on "
        "new debt. The rollover spread reprices the debt already owed, as bond spreads in the data "
        "do. It is usually the larger, since firms choose new debt to be safe after the news is in."
    )
    return _formulas(p, "lender", "The lender's problem", lines, caption)
