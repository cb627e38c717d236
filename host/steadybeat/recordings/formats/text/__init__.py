"""Recordings written as text, from tidy CSV to a board's serial log."""
