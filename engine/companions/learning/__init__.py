"""Ilut and Saijo (2021): the estimated economy, in which firms learn by producing."""
