"""The report: one page that holds all it needs, and runs no script."""
