"""Fitting and scoring four other papers' methods, for comparison with the device's own."""
