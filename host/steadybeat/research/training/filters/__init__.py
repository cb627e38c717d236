"""Fitting the three estimators of Sindorf and Redkar (2024)."""
