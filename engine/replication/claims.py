"""The paper's claims, in the order of its argument. Each row of the scorecard bears on one."""

ERRORS = "Firms' forecast errors are predictable"
FIRMS = "Defaults are rare, and firms' profits and investment are as volatile as stated"
DEBT = "Firms' debt and spreads vary as stated"
RETURNS = "Predictable errors move bond returns, spreads and investment"
REAL_CYCLE = "Output, debt and investment move together"
SPREADS = "The spread averages about 2%, and is countercyclical only with overreaction"
PREDICTION = "Low spreads predict downturns"
FRAGILITY = "The same fall in TFP hurts more after a boom"
LENDERS = "Lenders' overreaction accounts for about half of that"
CRISIS = "A fall in TFP of 1.5% gives the spreads of 2008-09"
WAGES = "With market wages, a boom adds about 40% to the response"
PUBLISHED = "The published version's fit, and its equivalent persistence"

CLAIMS = (
    *(ERRORS, FIRMS, DEBT, RETURNS, REAL_CYCLE, SPREADS, PREDICTION),
    *(FRAGILITY, LENDERS, CRISIS, WAGES, PUBLISHED),
)
