"""The simulation of Sindorf and Redkar (2024), and its figure."""
