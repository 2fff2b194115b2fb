"""The paper's claims, in the order of its argument. Each row of the scorecard bears on one."""

ERRORS = "Firms' forecast errors are predictable"
FIRMS = "Defaults are rare, and firms' profits and investment vary as the paper reports"
DEBT = "Firms' debt and spreads vary as the paper reports"
RETURNS = "Predictable errors move bond returns, spreads and investment"
REAL_CYCLE = "Output, debt and investment move together"
SPREADS = "The spread averages about 2%, and rises in recessions only with overreaction"
PREDICTION = "Low spreads predict downturns"
FRAGILITY = "The same fall in productivity hurts more after a boom"
LENDERS = "Lenders' overreaction causes about half of that extra fall"
CRISIS = "A fall in productivity of 1.5% gives the spreads of 2008-09"
WAGES = "With market wages, a boom adds about 40% to the fall in investment"
PUBLISHED = "The 2026 estimates fit the data, and imply the persistence, that the authors report"

CLAIMS = (
    *(ERRORS, FIRMS, DEBT, RETURNS, REAL_CYCLE, SPREADS, PREDICTION),
    *(FRAGILITY, LENDERS, CRISIS, WAGES, PUBLISHED),
)
