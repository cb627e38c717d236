"""The files that hold recordings and readings."""
