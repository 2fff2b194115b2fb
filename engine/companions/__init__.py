"""The economies of three other papers, each with a bias of its own.

They stand beside the credit model for comparison. `learning` and its small reduction `confidence`
follow Ilut and Saijo (2021), `extrapolation` follows Hirshleifer, Li and Yu (2015), and `managers`
follows Barrero (2022). In all of them a period is a quarter.
"""
