"""The simulated method of moments (2025 appendix B.4)."""
