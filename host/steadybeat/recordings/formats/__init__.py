"""Telling file formats apart, and opening each as a table."""
