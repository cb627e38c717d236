"""A general POMDP solver. Equation numbers are those of Sindorf and Redkar (2024)."""
