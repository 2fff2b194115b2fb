"""The model solved accurately: capital is chosen freely, and debt from a close grid.

Start at `solver.py`. docs/model/fine-solver.md explains the method, which has these terms:

- The *shadow price of cash* λ is what one more unit of cash is worth to a firm. The solver tries a
  short list of such prices, the *multipliers* on its budget.
- A firm's *plan* at λ is the capital and loan that give the most of cash + next year's value / λ.
  That maximum is its debt *capacity*. Neither depends on the firm's old debt.
- The *debt limit* is the repayment beyond which a firm would rather default.
- The *menu* lists the loans on offer at each node of capital.
"""
