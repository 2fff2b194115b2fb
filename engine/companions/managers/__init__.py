"""Hiring by overprecise, overextrapolating managers (Barrero 2022). A period is a quarter."""
