"""Fitting models and parameters to recordings."""
