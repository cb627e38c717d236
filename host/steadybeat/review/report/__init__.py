"""The report: one page that holds all it needs, and is complete without its script."""
