"""Fitting and scoring the paper's estimators and the beat timer."""
