"""Samples and readings as values, and how readings are scored."""
