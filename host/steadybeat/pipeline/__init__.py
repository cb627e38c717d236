"""A recording through the core, or through a baseline."""
